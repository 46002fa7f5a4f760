"""Selections as a baseline stores them for its experiment."""

from collections.abc import Iterable

from gausscov_core.engine.arrays import Floats
from gausscov_study.experiments.trial import Measurements, Trial, indices_of, numbers, timed
from gausscov_study.methods.base import Method


def stored(name: str, indices: Iterable[int], seconds: float) -> Measurements:
    return {f"{name}.columns": numbers(indices), f"{name}.seconds": seconds}


def selections(record: Measurements) -> dict[str, tuple[list[int], float]]:
    """The columns and the seconds of each stored selection, by its name."""
    names = [key.removesuffix(".columns") for key in record if key.endswith(".columns")]
    return {
        name: (indices_of(record[f"{name}.columns"]), record[f"{name}.seconds"]) for name in names
    }


def applied(
    trial: Trial, name: str, method: Method, X: Floats, y: Floats, times: int
) -> Measurements:
    record: Measurements = {}
    for k in range(times):
        selection, seconds = timed(method.select, X, y, trial.rng(f"{name}{k}"))
        record |= stored(f"{name}{k}", selection.indices, seconds)
    return record
