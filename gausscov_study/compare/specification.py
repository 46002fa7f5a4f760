"""Check a study file before anything runs, and expand its grids."""

import hashlib
import inspect
import math
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_study.compare import components, origins, r_method
from gausscov_study.compare.metrics import METRICS
from gausscov_study.datasets import prepared
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.errors import InputError, Unavailable, why_missing
from gausscov_study.storage.fingerprints import digest
from gausscov_study.storage.folder import check_folder
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.settings import check_against, check_names, read_yaml

DEFAULTS = {"title": "Comparison study", "seed": 0, "replicates": 20, "folds": 5, "timeout": 300}
_MIN_ROWS = 15
_MAX_GRID, _MAX_ROWS, _MAX_DRAWN_CELLS = 10_000, 10_000_000, 250_000_000


def table_study(name: str) -> dict[str, Any]:
    """The short form: the usual methods on one table."""
    return read_yaml(CONFIG / "studies" / "one_table.yaml") | {
        "title": f"Selection methods on {name}",
        "datasets": [{"name": name, "file": name}],
    }


def check_study(
    document: Any, path: Path, read: Callable[[dict[str, Any]], Dataset], out: Path
) -> dict[str, Any]:
    """The study as the workflow takes it. Users' tables are read, and stored under `out`."""
    check_against(document, "study", str(path))
    check_folder(out, is_study=True)
    study: dict[str, Any] = DEFAULTS | {key: document[key] for key in DEFAULTS if key in document}
    study |= {key: document[key] for key in ("aims", "measures", "curves") if key in document}
    study["folder"] = str(path.resolve().parent)
    components.look_in(study["folder"])
    try:
        study["methods"] = list(expand(document, "method", components.METHODS, path.parent))
        study["cells"] = list(expand(document, "design", components.DESIGNS))
        study["cells"] += list(_datasets(document, read, out))
        if not study["cells"]:
            raise InputError("designs, datasets: give at least one of either")
        n_rows = len(study["methods"]) * len(study["cells"]) * study["replicates"]
        if n_rows > _MAX_ROWS:
            raise InputError(
                f"replicates: that makes {n_rows:,} fits, and the limit is {_MAX_ROWS:,}"
            )
        for key, listed in (("methods", "methods"), ("cells", "designs, datasets")):
            label, count = Counter(entry["label"] for entry in study[key]).most_common(1)[0]
            if count > 1:
                raise InputError(f"{listed}: {label!r} occurs twice. Give each a different name")
        check_names(study.get("measures", []), METRICS, "measures")
        varied = {name for e in study["methods"] + study["cells"] for name in e.get("varied", ())}
        check_names(study.get("curves", []), sorted(varied), "curves")
    except InputError as error:
        raise InputError(f"{path}, at {error}") from None
    return study


def expand(
    document: dict[str, Any], kind: str, built_in: dict[str, str], folder: Path = Path()
) -> Iterator[dict[str, Any]]:
    for position, entry in enumerate(document.get(f"{kind}s", [])):
        entry = {kind: entry} if isinstance(entry, str) else entry
        key, grid = f"{kind}s.{position}", entry.get("grid", {})
        name, source = _source(entry[kind], built_in, f"{key}.{kind}")
        name = entry.get("name", name)
        if (size := math.prod(map(len, grid.values()))) > _MAX_GRID:
            raise InputError(f"{key}.grid: it has {size:,} cells, and the limit is {_MAX_GRID:,}")
        for values in product(*grid.values()):
            varied = dict(zip(grid, values, strict=True))
            parameters = entry.get("parameters", {}) | varied
            label = ", ".join([name, *(f"{option} = {value}" for option, value in varied.items())])
            component = {"label": label, **source, "parameters": parameters}
            component |= {"name": name, "varied": varied}
            if kind == "design" and "dataset" in parameters:
                check_names([parameters["dataset"]], _catalogue(), f"{key}.parameters.dataset")
                component["dataset"] = parameters["dataset"]
            if "r" in source:
                yield component | _try_out_r(folder / source["r"], parameters, key)
            else:
                yield component | _try_out(source["class"], parameters, kind, key)


def _source(given: Any, built_in: dict[str, str], key: str) -> tuple[str, dict[str, str]]:
    """Its default name, and its import path or its script."""
    if isinstance(given, dict):
        return Path(given["r"]).stem, given
    if "." not in given and ":" not in given:
        check_names([given], built_in, key)
    return given.replace(":", ".").rpartition(".")[2], {"class": built_in.get(given, given)}


def _try_out_r(script: Path, parameters: dict[str, Any], key: str) -> dict[str, Any]:
    if not script.is_file():
        raise InputError(f"{key}.method.r: there is no file {script}")
    about = {"about": f"The R script {script.name}."}
    try:
        r_method.encoded(parameters)
        return origins.describe_r(script) | about
    except Unavailable as reason:
        return {"unavailable": str(reason)} | about
    except (RuntimeError, ValueError) as error:
        raise InputError(f"{key}: cannot use {script.name}: {error}") from None


def _try_out(path: str, parameters: dict[str, Any], kind: str, key: str) -> dict[str, Any]:
    """Build the component once, and say which code it runs or why it cannot run here."""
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
    is_drawn = path in map(components.DESIGNS.get, ("linear", "noise", "hastie"))
    if is_drawn and component.n * component.q > _MAX_DRAWN_CELLS:
        raise InputError(f"{key}: n times q is beyond the limit of {_MAX_DRAWN_CELLS:,} cells")
    needed = ("select", "get_support") if kind == "method" else ("draw",)
    if not any(hasattr(component, name) for name in needed):
        raise InputError(f"{key}.{kind}: {path} has no {' or '.join(needed)} method")
    first_paragraph = inspect.cleandoc(type(component).__doc__ or path).partition("\n\n")[0]
    return origin | {"about": " ".join(first_paragraph.replace("`", "").split())}


def _datasets(
    document: dict[str, Any], read: Callable[[dict[str, Any]], Dataset], out: Path
) -> Iterator[dict[str, Any]]:
    for position, entry in enumerate(document.get("datasets", [])):
        if isinstance(entry, str):
            check_names([entry], _catalogue(), f"datasets.{position}")
            yield {"label": entry, "dataset": entry, "about": "A built-in dataset."}
            continue
        try:
            dataset = read(entry)
        except InputError as error:
            raise InputError(f"datasets.{position}: {error}") from None
        if len(dataset.y) < _MIN_ROWS or dataset.X.shape[1] < 2 or np.ptp(dataset.y) == 0:
            raise InputError(
                f"datasets.{position}: a comparison needs {_MIN_ROWS} rows, two covariates "
                "and a target that varies"
            )
        if (folds := document.get("folds", DEFAULTS["folds"])) > len(dataset.y):
            raise InputError(
                f"folds: {folds} are too many for the {len(dataset.y)} rows of datasets.{position}"
            )
        checksum = hashlib.sha256(dataset.X.tobytes() + dataset.y.tobytes()).hexdigest()
        stored = Path("work") / "tables" / f"{checksum[:16]}.npz"
        prepared.save(out / stored, dataset, {})
        yield {
            "label": entry.get("name", Path(entry["file"]).name),
            "table": stored.as_posix(),
            "about": f"A table of {len(dataset.y):,} rows and {dataset.X.shape[1]:,} covariates.",
        }


def _catalogue() -> list[str]:
    return [name for name in read_yaml(CONFIG / "datasets.yaml")["datasets"] if name != "births"]
