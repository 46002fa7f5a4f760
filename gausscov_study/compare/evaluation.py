"""Score every method on one draw. Selections are kept, so a wider study fits only what is new."""

import logging
import traceback
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_study.compare import components, draws, fitting, origins, scores
from gausscov_study.compare.isolation import Worker
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.sample import Sample
from gausscov_study.errors import Damaged
from gausscov_study.experiments.trial import Measurements, Trial
from gausscov_study.storage.fingerprints import digest
from gausscov_study.storage.records import read_sealed, write_sealed

# They decide no selection: files may move, and the rest is for the report.
_INCIDENTAL = (
    *("files", "declared", "home", "name", "varied", "about", "caveat"),
    *("stored", "replicates", "is_slow", "changes"),
)
_worker = cache(Worker)
_is_confirmed: dict[str, bool] = {}


def evaluate(
    trial: Trial,
    cell: dict[str, Any],
    methods: list[dict[str, Any]],
    own_measures: list[dict[str, Any]],
    folds: int,
    timeout: float,
    folder: str,
    code: str,
    dataset: Dataset | None = None,
) -> Measurements:
    """Keys are `metric method`. `code` is the fingerprint of the fitting."""
    components.look_in(folder)
    trial = replace(trial, **cell.get("seeded_as", {}))
    draw = _Draw(trial, cell, own_measures, folds, timeout, code, dataset)
    running = [each for each in methods if trial.replicate < each.get("replicates", np.inf)]
    try:
        checksum = draw.checksum
    except Exception as error:  # a user's design may raise anything
        message = f"the design {cell['label']!r}: {error} ({type(error).__name__})"
        failure = {"status": "no_draw", "message": message, "traceback": traceback.format_exc()}
        rows = {method["label"]: failure for method in running}
    else:
        may_reuse = trial.replicate > 0 and _stored_rows_hold(draw, methods)
        rows = {each["label"]: _row(draw, each, may_reuse) | {"draw": checksum} for each in running}
    return {f"{key} {label}": value for label, row in rows.items() for key, value in row.items()}


@dataclass(frozen=True)
class _Draw:
    trial: Trial
    cell: dict[str, Any]
    own_measures: list[dict[str, Any]]
    folds: int
    timeout: float
    code: str
    dataset: Dataset | None

    @cached_property
    def sample(self) -> Sample:
        return draws.draw(self.trial, self.cell, self.folds, self.dataset)

    @cached_property
    def checksum(self) -> str:
        return draws.checksum(self.sample)

    def scores_of(self, method: dict[str, Any]) -> dict[str, Any]:
        if "unavailable" in method:
            return {"status": "not_run", "message": method["unavailable"]}
        record = self._fit(method)
        if record["status"] != "ok":
            return record
        selection = fitting.selection_in(record)
        own, troubles = scores.by_own_measures(self.own_measures, selection, self.sample)
        return {
            "status": "ok",
            "seconds": record["seconds"],
            "message": ". ".join(filter(None, [*troubles, record["message"]])),
            **scores.of(selection, self.sample, self.cell.get("is_graph", False)),
            **own,
        }

    def _fit(self, method: dict[str, Any]) -> dict[str, Any]:
        """The file's name holds the draw's checksum, so a fit is never met with other data."""
        trial = self.trial
        kept = trial.scratch / digest(_identity(self.cell), self.code, trial.seed)
        path = kept / digest(_identity(method)) / f"{trial.replicate}.{self.checksum}.json"
        if (settled := _settled(path, self.timeout)) is not None:
            return settled
        task = partial(fitting.fit, method, self.sample, trial, self.cell.get("is_graph", False))
        record = _worker().run(partial(origins.load, method), task, self.timeout)
        origins.check_unchanged(self.code, self.cell, method, *self.own_measures)
        write_sealed(path, {"fit": record, "timeout": self.timeout})
        return record


def _row(draw: _Draw, method: dict[str, Any], may_reuse: bool) -> dict[str, Any]:
    """A row of the papers comes from the replication, where that has this draw."""
    stored = _stored(method, draw.trial.replicate)
    if stored and (may_reuse or (method.get("is_slow") and draw.trial.replicate == 0)):
        return {"status": "ok", "reused": 1, **stored}
    found = draw.scores_of(method)
    # The replication keeps 11 digits. With as many here, equal scores differ by nothing.
    return {k: float(f"{v:.11g}") if isinstance(v, float) else v for k, v in found.items()}


def _stored(method: dict[str, Any], replicate: int) -> dict[str, float]:
    lists = method.get("stored", {})
    return {name: values[replicate] for name, values in lists.items() if replicate < len(values)}


def _stored_rows_hold(draw: _Draw, methods: list[dict[str, Any]]) -> bool:
    """Refit the first draw. Another NumPy may draw other data than the stored rows are of."""
    checked = [each for each in methods if "stored" in each and not each.get("is_slow")]
    key = digest(draw.cell, checked, draw.trial.seed)
    if key not in _is_confirmed:
        first = replace(draw, trial=replace(draw.trial, replicate=0))
        pairs = [(first.scores_of(each), _stored(each, 0)) for each in checked]
        _is_confirmed[key] = all(
            np.isclose(found[name], value, rtol=1e-3)
            for found, stored in pairs
            if found["status"] == "ok"
            for name, value in stored.items()
        )
    return _is_confirmed[key]


def _identity(component: dict[str, Any]) -> dict[str, Any]:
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
    status = record["fit"]["status"]
    is_settled = status == "ok" or (status == "timeout" and record["timeout"] >= timeout)
    return record["fit"] if is_settled else None
