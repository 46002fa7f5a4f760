"""Check the methods, designs and measures that a study file lists, and expand their grids."""

import inspect
import math
import pkgutil
import re
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any

from gausscov_study.compare import components, effects, origins, r_method
from gausscov_study.compare.metrics import METRICS
from gausscov_study.compare.summary import RESERVED
from gausscov_study.errors import InputError, Unavailable, why_missing
from gausscov_study.storage.fingerprints import digest
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.settings import check_names, read_yaml

Component = dict[str, Any]
_MAX_GRID, _MAX_DRAWN_CELLS = 10_000, 250_000_000


def expand(
    document: dict[str, Any],
    kind: str,
    built_in: dict[str, str],
    folder: Path = Path(),
    cells: list[Component] | None = None,
) -> Iterator[Component]:
    """Yield a component for each entry and each point of its grid. `cells` are the designs."""
    for position, entry in enumerate(document.get(f"{kind}s", [])):
        entry, key = {kind: entry} if isinstance(entry, str) else entry, f"{kind}s.{position}"
        name, source = _source(entry[kind], built_in, f"{key}.{kind}")
        shared = source | {"name": entry.get("name", name)} | _declared(entry, folder, key)
        shared |= {"caveat": entry["caveat"]} if "caveat" in entry else {}
        grid = [
            built(shared | point, kind, key, folder) for point in points(entry, shared["name"], key)
        ]
        by_design = _settings_by_design(entry, cells or [], key)
        for component in grid if by_design else ():
            component["by_design"] = {
                label: built(_changed(component, changes), kind, f"{key}.by_design", folder)
                for label, changes in by_design.items()
            }
        _check_effects(entry, grid, by_design, key)
        if kind == "design" and (why := effects.why_alike(grid)):
            raise InputError(f"{key}.grid: {why}")
        yield from grid


def points(entry: dict[str, Any], name: str, key: str) -> Iterator[Component]:
    """Yield the label and the parameters of each point of the entry's grid."""
    fixed, grid = entry.get("parameters", {}), entry.get("grid", {})
    if (size := math.prod(map(len, grid.values()))) > _MAX_GRID:
        raise InputError(f"{key}.grid: it has {size:,} cells, and the limit is {_MAX_GRID:,}")
    if twice := sorted(fixed.keys() & grid.keys()):
        raise InputError(f"{key}.parameters: {twice[0]} has no effect, since the grid sets it")
    for values in product(*grid.values()):
        varied = dict(zip(grid, values, strict=True))
        label = ", ".join([name, *(f"{option} = {value}" for option, value in varied.items())])
        yield {"label": label, "parameters": fixed | varied, "varied": varied}


def dataset_names() -> list[str]:
    return [name for name in read_yaml(CONFIG / "datasets.yaml")["datasets"] if name != "births"]


def measures(listed: list[Any]) -> tuple[list[str], list[Component]]:
    """Return the names of all the measures, and those that are the user's own functions."""
    names, own = [], []
    for position, entry in enumerate(listed):
        entry = "false" if entry is False else entry  # as YAML reads the name without quotes
        if isinstance(entry, str) and not _is_import_path(entry):
            check_names([entry], METRICS, "measures")
            names.append(entry)
            continue
        entry = {"measure": entry} if isinstance(entry, str) else entry
        own.append(_own_measure(entry, f"measures.{position}"))
        if own[-1]["name"] in {*RESERVED, *names}:
            raise InputError(f"measures.{position}: {own[-1]['name']!r} is taken. Give it a name")
        names.append(own[-1]["name"])
    return list(dict.fromkeys(names)), own


def _own_measure(entry: dict[str, Any], key: str) -> Component:
    path = entry["measure"]
    try:
        function = pkgutil.resolve_name(path)
        inspect.signature(function).bind("data", "result")
        origin = origins.describe(path, {})
    except Exception as error:  # a user's module may raise anything
        raise InputError(f"{key}: cannot use {path} as measure(data, result): {error}") from None
    name = entry.get("name", re.split("[.:]", path)[-1])
    title = _first_paragraph(function).rstrip(".") or name
    return origin | {"name": name, "function": path, "title": title, "better": entry.get("better")}


def _is_import_path(name: str) -> bool:
    return "." in name or ":" in name


def _source(given: Any, built_in: dict[str, str], key: str) -> tuple[str, dict[str, str]]:
    """Its default name, and its import path or its script."""
    if isinstance(given, dict):
        return Path(given["r"]).stem, given
    if not _is_import_path(given):
        check_names([given], built_in, key)
    return given.replace(":", ".").rpartition(".")[2], {"class": built_in.get(given, given)}


def _declared(entry: dict[str, Any], folder: Path, key: str) -> Component:
    for name in entry.get("files", []):
        if not (folder / name).exists():
            raise InputError(f"{key}.files: there is no file {folder / name}")
    return origins.describe_declared(entry["files"], folder) if entry.get("files") else {}


def _settings_by_design(
    entry: dict[str, Any], cells: list[Component], key: str
) -> dict[str, dict[str, Any]]:
    """By each design's label. A design's name stands for its whole grid, and a label overrides."""
    wanted = entry.get("by_design", {})
    names = {cell["label"]: cell.get("name", cell["label"]) for cell in cells}
    known = dict.fromkeys([*names.values(), *names])
    check_names(wanted, known, f"{key}.by_design")
    for changes in wanted.values():
        if twice := sorted(changes.keys() & entry.get("grid", {}).keys()):
            raise InputError(f"{key}.by_design: the grid sets {twice[0]}")
    settings = {label: wanted.get(names[label], {}) | wanted.get(label, {}) for label in names}
    return {label: changes for label, changes in settings.items() if changes}


def _changed(component: Component, changes: dict[str, Any]) -> Component:
    plain = {key: value for key, value in component.items() if key != "by_design"}
    return plain | {"parameters": component["parameters"] | changes}


def _check_effects(
    entry: dict[str, Any], grid: list[Component], by_design: dict[str, Any], key: str
) -> None:
    special = [each for component in grid for each in component.get("by_design", {}).values()]
    reasons = [effects.why_idle(grid + special, entry.get("parameters", {}))]
    for label, changes in by_design.items():
        reasons.append(effects.why_idle([each["by_design"][label] for each in grid], changes))
    if why := next(filter(None, reasons), None):
        raise InputError(f"{key}: {why}")


def built(component: Component, kind: str, key: str, folder: Path = Path()) -> Component:
    """Build it once, and add which code it runs, or why it cannot run here."""
    parameters = component["parameters"]
    if kind == "design" and "dataset" in parameters:
        check_names([parameters["dataset"]], dataset_names(), f"{key}.parameters.dataset")
        component = component | {"dataset": parameters["dataset"]}
    if "r" in component:
        return component | _try_out_r(folder / component["r"], parameters, key)
    with components.beside_its_files(component):
        return component | _try_out(component["class"], parameters, kind, key)


def _try_out_r(script: Path, parameters: dict[str, Any], key: str) -> Component:
    if not script.is_file():
        raise InputError(f"{key}.method.r: there is no file {script}")
    about = {"about": f"The R script {script.name}."}
    try:
        r_method.encoded(parameters)
        return origins.describe_r(script, parameters) | about
    except Unavailable as reason:
        return {"unavailable": str(reason)} | about
    except (RuntimeError, ValueError) as error:
        raise InputError(f"{key}: cannot use {script.name}: {error}") from None


def _try_out(path: str, parameters: dict[str, Any], kind: str, key: str) -> Component:
    try:
        digest(parameters)
        components.check_types(path, parameters)
        component = components.build(path, parameters)
        origin = origins.describe(path, parameters)
        getattr(component, "_validate_params", dict)()  # scikit-learn's own check
    except Exception as error:  # a user's module may raise anything
        if kind == "method" and (why := why_missing(error)):
            return {"unavailable": why}
        where = kind if isinstance(error, ImportError | AttributeError) else "parameters"
        raise InputError(f"{key}.{where}: cannot build {path}: {error}") from None
    is_drawn = path.startswith("gausscov_study.designs.") and hasattr(component, "q")
    if is_drawn and component.n * component.q > _MAX_DRAWN_CELLS:
        raise InputError(f"{key}: n times q is beyond the limit of {_MAX_DRAWN_CELLS:,} cells")
    needed = ("select", "get_support") if kind == "method" else ("draw",)
    is_graph = path.startswith("gausscov_study.") and hasattr(component, "edges")
    if not is_graph and not any(hasattr(component, name) for name in needed):
        raise InputError(f"{key}.{kind}: {path} has no {' or '.join(needed)} method")
    is_function = isinstance(component, components.MethodFunction | components.DesignFunction)
    described = component.function if is_function else type(component)
    return origin | {"about": _first_paragraph(described) or path}


def _first_paragraph(described: Any) -> str:
    paragraph = inspect.cleandoc(described.__doc__ or "").partition("\n\n")[0]
    return " ".join(paragraph.replace("`", "").split())
