"""Least squares for many rows and few columns, on a triangular factor of [X y]."""

import numpy as np

from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.stored import Dense
from gausscov_core.engine.arrays import Floats, blocks
from gausscov_core.engine.standardised import standardise
from gausscov_core.scoring.least_squares import LeastSquaresScorer

# The Gram matrix squares the condition number. Past this, the direct path is used.
_MAX_CONDITION = 1e5


class FactoredScorer(LeastSquaresScorer):
    """The factor has the inner products of the centred data, so it selects the same columns."""

    def __init__(self, factor: Floats, means: Floats, dof: int, groups: Groups) -> None:
        source = standardise(Dense(np.ascontiguousarray(factor[:, :-1])), centre=False)
        super().__init__(source, factor[:, -1].copy(), False, groups)
        self._means = means
        self.dof = self._first_dof = dof

    def coefficients(self) -> tuple[Floats, float]:
        slopes, _ = super().coefficients()
        return slopes, float(self._means[-1] - slopes @ self._means[self._span.columns])


def factored_scorer(
    candidates: Candidates, y: Floats, intercept: bool, groups: Groups
) -> FactoredScorer | None:
    """A scorer on the factor, or None where that would be slower or less accurate."""
    n, q = candidates.shape
    if not isinstance(candidates, Dense) or q > 256 or n < 50 * q or n * q < 1_000_000:
        return None
    with np.errstate(all="ignore"):
        means, gram = _centred_gram(candidates, y, intercept)
        norms = np.sqrt(np.diag(gram))
        correlation = gram / norms[:, None] / norms
    if not np.isfinite(correlation).all() or norms.min() < 1e-140:
        return None
    values = np.linalg.eigvalsh(correlation)
    if values[0] * _MAX_CONDITION < values[-1]:
        return None
    return FactoredScorer(np.linalg.cholesky(correlation).T * norms, means, n - intercept, groups)


def _centred_gram(dense: Dense, y: Floats, intercept: bool) -> tuple[Floats, Floats]:
    X, (n, q) = dense.matrix, dense.shape
    means = np.zeros(q + 1)
    if intercept:
        means = np.append(dense.products(np.ones(n)) / n, y.mean())
    centred_y = y - means[-1]
    gram = np.zeros((q + 1, q + 1))
    spread = X[:: max(1, n // 256)].std(axis=0, dtype=np.float64)
    if dense.suits_blas and (np.abs(means[:-1]) <= 5 * spread).all():
        gram[:q, :q] = X.T @ X - n * np.outer(means[:-1], means[:-1])
        gram[q, :q] = gram[:q, q] = dense.products(centred_y) - means[:-1] * centred_y.sum()
        gram[q, q] = centred_y @ centred_y
        return means, gram
    leftover = np.zeros(q + 1)
    for part in blocks(n, q):
        rows = np.column_stack([X[part] - means[:-1], centred_y[part]])
        gram += rows.T @ rows
        leftover += rows.sum(axis=0) * intercept
    return means + leftover / n, gram - np.outer(leftover, leftover) / n
