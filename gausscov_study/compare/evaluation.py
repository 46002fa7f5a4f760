"""Score every method on one draw. Scores are kept, so a wider study computes only what is new."""

import logging
from functools import cache, partial
from pathlib import Path
from typing import Any

from gausscov_study.compare import components, origins, scores
from gausscov_study.compare.isolation import Worker
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.errors import Damaged
from gausscov_study.experiments.trial import Measurements, Trial
from gausscov_study.storage.fingerprints import digest
from gausscov_study.storage.records import read_sealed, write_sealed

_INCIDENTAL = ("files", "name", "varied", "about")
_worker = cache(Worker)


def evaluate(
    trial: Trial,
    cell: dict[str, Any],
    methods: list[dict[str, Any]],
    folds: int,
    timeout: float,
    folder: str,
    code: str,
    dataset: Dataset | None = None,
) -> Measurements:
    """Keys are `metric method`. `code` is the fingerprint of the scoring."""
    components.look_in(folder)
    kept = trial.scratch / digest(
        _identity(cell), folds, code, trial.seed, dataset and dataset.checksum()
    )
    sample = None
    measured: Measurements = {}
    for method in methods:
        path = kept / digest(_identity(method)) / f"{trial.replicate}.json"
        if "unavailable" in method:
            found = {"status": "not_run", "message": method["unavailable"]}
        elif (settled := _settled(path, timeout)) is not None:
            found = settled
        else:
            sample = sample or scores.draw(trial, cell, folds, dataset)
            load = partial(origins.load, method)
            found = _worker().run(load, partial(scores.score, method, sample, trial), timeout)
            origins.check_unchanged(code, cell, method)
            write_sealed(path, {"scores": found, "timeout": timeout})
        measured |= {f"{metric} {method['label']}": value for metric, value in found.items()}
    return measured


def _identity(component: dict[str, Any]) -> dict[str, Any]:
    """Without the places of its files, which may move, and without what only the report uses."""
    return {key: value for key, value in component.items() if key not in _INCIDENTAL}


def _settled(path: Path, timeout: float) -> dict[str, Any] | None:
    """Failures are tried again, and so are time-outs under a longer limit."""
    if not path.is_file():
        return None
    try:
        record = read_sealed(path)
    except Damaged as error:
        logging.getLogger("gausscov").warning("%s. It is being rebuilt.", error)
        return None
    status = record["scores"]["status"]
    is_settled = status == "ok" or (status == "timeout" and record["timeout"] >= timeout)
    return record["scores"] if is_settled else None
