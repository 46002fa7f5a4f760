"""Selections as a baseline stores them for its experiment."""

from collections.abc import Iterable

from gausscov_study.experiments.trial import Measurements, indices_of, numbers
from gausscov_study.methods.cross_validation import CrossValidated

# What is kept of a fit that glmnet has repeated: the columns selected, and the gap in the error.
CHECKS = ("ours", "glmnets", "shared", "error_gap")


def agreement(
    ours: set[int], glmnets: set[int], our_result: CrossValidated, their_result: CrossValidated
) -> Measurements:
    """Return the `CHECKS` of one fit, from the columns that each solver selects and its errors."""
    gap = abs(our_result.errors.min() / their_result.errors.min() - 1)
    return dict(zip(CHECKS, (len(ours), len(glmnets), len(ours & glmnets), gap), strict=True))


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
