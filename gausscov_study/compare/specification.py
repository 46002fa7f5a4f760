"""Check a study file before anything runs."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_study.compare import components, entries
from gausscov_study.compare.paper import PaperStudy
from gausscov_study.datasets import prepared
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.errors import InputError
from gausscov_study.storage.folder import check_folder
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.plan import methods_on
from gausscov_study.storage.settings import check_against, check_names, read_yaml

DEFAULTS = {"title": "Comparison study", "seed": 0, "replicates": 20, "folds": 5, "timeout": 300}
_MIN_ROWS, _MAX_ROWS = 15, 10_000_000
_WITHOUT_COVARIANCE = (None, components.DESIGNS["noise"], components.DESIGNS["planted"])
Read = Callable[[dict[str, Any]], Dataset]


def table_study(name: str) -> dict[str, Any]:
    """The short form: the usual methods on one table."""
    return read_yaml(CONFIG / "studies" / "one_table.yaml") | {
        "title": f"Selection methods on {name}",
        "datasets": [{"name": name, "file": name}],
    }


def check_study(document: Any, path: Path, read: Read, out: Path) -> dict[str, Any]:
    """The study as the workflow takes it. Users' tables are read, and stored under `out`."""
    check_against(document, "study", str(path))
    check_folder(out, is_study=True)
    components.look_in(str(path.resolve().parent))
    try:
        study = _expanded(document, path.parent, read, out)
        _check_whole(study)
    except InputError as error:
        raise InputError(f"{path}, at {error}") from None
    return study


def _expanded(document: dict[str, Any], folder: Path, read: Read, out: Path) -> dict[str, Any]:
    paper = PaperStudy(document) if "paper" in document else None
    if not paper and (lone := document.keys() & {"parameters", "grid", "cases"}):
        raise InputError(f"{lone.pop()}: it changes a paper's design, and needs the key paper")
    study: dict[str, Any] = DEFAULTS | (paper.defaults if paper else {})
    study |= {key: document[key] for key in (*DEFAULTS, "aims", "curves") if key in document}
    study["folder"] = str(folder.resolve())
    if listed := [*(paper.measures if paper else []), *document.get("measures", [])]:
        study["measures"], study["own_measures"] = entries.measures(listed)
    if paper:
        study |= {"cells": paper.cells, "paper": paper.description()}
    else:
        study["cells"] = list(entries.expand(document, "design", components.DESIGNS, folder))
        study["cells"] += list(_datasets(document, read, out))
    own = list(entries.expand(document, "method", components.METHODS, folder, study["cells"]))
    study["methods"] = (paper.methods(study) if paper else []) + own
    if "reference" in document:
        study["reference"] = _method_named(document["reference"], study["methods"])
    return study


def _method_named(name: str, methods: list[dict[str, Any]]) -> str:
    """A table's row `Lasso` may be called `lasso`."""
    labels = [method["label"] for method in methods]
    alike = [label for label in labels if label.lower() == name.lower()]
    if name not in labels and len(alike) == 1:
        return str(alike[0])
    check_names([name], labels, "reference")
    return name


def _check_whole(study: dict[str, Any]) -> None:
    if not study["cells"]:
        raise InputError("designs, datasets: give at least one of either")
    n_rows = len(study["methods"]) * len(study["cells"]) * study["replicates"]
    if n_rows > _MAX_ROWS:
        raise InputError(f"replicates: that makes {n_rows:,} fits, and the limit is {_MAX_ROWS:,}")
    for key, listed in (("methods", "methods"), ("cells", "designs, datasets")):
        label, count = Counter(entry["label"] for entry in study[key]).most_common(1)[0]
        if count > 1:
            raise InputError(f"{listed}: {label!r} occurs twice. Give each a different name")
    varied = {name for e in study["methods"] + study["cells"] for name in e.get("varied", ())}
    check_names(study.get("curves", []), sorted(varied), "curves")
    _check_known_covariance(study)


def _check_known_covariance(study: dict[str, Any]) -> None:
    asking: dict[str, list[str | None]] = {}
    for cell in study["cells"]:
        for method in methods_on(cell, study):
            is_knockoffs = method.get("class") == components.METHODS["knockoffs"]
            if is_knockoffs and method["parameters"].get("known_covariance"):
                asking.setdefault(method["label"], []).append(cell.get("class"))
    for label, designs in asking.items():
        if all(design in _WITHOUT_COVARIANCE for design in designs):
            raise InputError(
                f"methods: known_covariance has no effect in {label!r}, since no design gives one"
            )


def _datasets(document: dict[str, Any], read: Read, out: Path) -> Iterator[dict[str, Any]]:
    for position, entry in enumerate(document.get("datasets", [])):
        if isinstance(entry, str):
            check_names([entry], entries.dataset_names(), f"datasets.{position}")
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
