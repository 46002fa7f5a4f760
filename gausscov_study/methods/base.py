"""The interface of a selection method."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from gausscov_core.engine.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Selection:
    """0-based columns. Without `coef`, predictions come from least squares on those columns."""

    indices: Ints
    coef: Floats | None = None
    intercept: float = 0.0
    # For each finding, the columns of which one is believed to be true.
    sets: list[Ints] | None = None


class Method(Protocol):
    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection: ...


def check_choice(value: object, argument: str, *choices: str) -> None:
    if value not in choices:
        raise ValueError(f"{argument} must be one of {', '.join(choices)}, not {value!r}")


def varying_columns(X: Floats) -> Ints:
    """A constant column cannot be standardised, and explains nothing."""
    return np.flatnonzero(np.ptp(X, axis=0) > 0)


def zero_or_one(y: Floats) -> Floats:
    """Two classes in any coding, with the larger as 1."""
    classes = np.unique(y)
    if len(classes) != 2:
        raise ValueError(f"family binomial needs a target with two values, not {len(classes)}")
    return (y == classes[1]).astype(float)
