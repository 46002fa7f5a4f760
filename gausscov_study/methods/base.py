"""The interface of a selection method."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from gausscov_study.values import Floats, Ints


@dataclass(frozen=True, eq=False)
class Selection:
    """0-based columns. Without `coef`, predictions come from least squares on those columns."""

    indices: Ints
    coef: Floats | None = None
    intercept: float = 0.0
    # For each finding, the columns of which one is believed to be true.
    sets: list[Ints] | None = None
    # One value for each column of X: its importance, and the ends of its coefficient's interval.
    scores: Floats | None = None
    lower: Floats | None = None
    upper: Floats | None = None


class Method(Protocol):
    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection: ...


def varying_columns(X: Floats) -> Ints:
    """Return the columns that are not constant. The others cannot be standardised."""
    return np.flatnonzero(np.ptp(X, axis=0) > 0)


def zero_or_one(y: Floats) -> Floats:
    """Return two classes in any coding as 0 and 1, with the larger as 1."""
    classes = np.unique(y)
    if len(classes) != 2:
        raise ValueError(f"family binomial needs a target with two values, not {len(classes)}")
    return (y == classes[1]).astype(float)
