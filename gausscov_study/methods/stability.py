"""Stability selection with the lasso (Meinshausen and Bühlmann, 2010)."""

import math
from dataclasses import dataclass

import numpy as np

from gausscov_study.methods.base import Selection
from gausscov_study.methods.lasso import lasso_path
from gausscov_study.values import Bools, Floats


@dataclass(frozen=True)
class StabilitySelection:
    """Stability selection with the lasso on half-samples.

    Each lets in as many columns as the authors' bound on `expected_false` allows.
    The threshold and the rounding are those of the authors' R package hdi.
    """

    threshold: float = 0.75
    expected_false: float = 4.0
    subsamples: int = 100

    def __post_init__(self) -> None:
        if not 0.5 < self.threshold <= 1:
            raise ValueError(f"threshold must be above 0.5 and at most 1, not {self.threshold!r}")
        if not self.expected_false > 0 or self.subsamples < 1:
            raise ValueError("expected_false and subsamples must be above 0")

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        n, q = X.shape
        size = math.ceil(math.sqrt((2 * self.threshold - 1) * self.expected_false * q))
        halves = (rng.permutation(n)[: n // 2] for _ in range(self.subsamples))
        shares = np.mean([_largest_model(X[rows], y[rows], size) for rows in halves], axis=0)
        return Selection(np.flatnonzero(shares >= self.threshold))


def _largest_model(X: Floats, y: Floats, size: int) -> Bools:
    """The first of the largest models on the path that have at most `size` columns."""
    if np.ptp(y) == 0:  # a half-sample may hold no rare event
        return np.zeros(X.shape[1], dtype=bool)
    for depth in (0.3, 0.12, 0.0):
        active = lasso_path(X, y, depth=depth).coefficients != 0
        counts = active.sum(axis=0)
        if counts.max() >= size:
            break
    return active[:, np.argmax(np.where(counts <= size, counts, -1))]
