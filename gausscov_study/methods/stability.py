"""Stability selection with the lasso (Meinshausen and Bühlmann, 2010)."""

from dataclasses import dataclass

import numpy as np

from gausscov_core.engine.arrays import Bools, Floats
from gausscov_study.methods.base import Selection
from gausscov_study.methods.lasso import lasso_path


@dataclass(frozen=True)
class StabilitySelection:
    """Each half-sample lets in as many columns as their bound on `expected_false` allows."""

    threshold: float = 0.6
    expected_false: float = 1.0
    subsamples: int = 100

    def __post_init__(self) -> None:
        if not 0.5 < self.threshold <= 1:
            raise ValueError(f"threshold must be above 0.5 and at most 1, not {self.threshold!r}")

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        n, q = X.shape
        size = max(1, int(np.sqrt((2 * self.threshold - 1) * self.expected_false * q)))
        halves = (rng.permutation(n)[: n // 2] for _ in range(self.subsamples))
        shares = np.mean([_first_to_enter(X[rows], y[rows], size) for rows in halves], axis=0)
        return Selection(np.flatnonzero(shares >= self.threshold))


def _first_to_enter(X: Floats, y: Floats, size: int) -> Bools:
    for depth in (0.3, 0.0):
        entered = np.logical_or.accumulate(lasso_path(X, y, depth=depth).coefficients != 0, axis=1)
        counts = entered.sum(axis=0)
        if counts[-1] > size:
            break
    return entered[:, max(int((counts <= size).sum()) - 1, 0)]
