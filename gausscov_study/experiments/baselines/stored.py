"""Selections as a baseline stores them for its experiment."""

from collections.abc import Iterable

from gausscov_study.experiments.trial import Measurements, indices_of, numbers


def stored(name: str, indices: Iterable[int], seconds: float | None) -> Measurements:
    """A fit that was sped up has no time, since times are set beside those of plain glmnet."""
    return {
        f"{name}.columns": numbers(indices),
        f"{name}.seconds": [] if seconds is None else [seconds],
    }


def selections(record: Measurements) -> dict[str, tuple[list[int], list[float]]]:
    """The columns and the seconds of each stored selection, by its name."""
    names = [key.removesuffix(".columns") for key in record if key.endswith(".columns")]
    return {
        name: (indices_of(record[f"{name}.columns"]), record[f"{name}.seconds"]) for name in names
    }
