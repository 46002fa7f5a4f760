"""Least squares for many rows and few columns, on a triangular factor of [X y]."""

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, blocks
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.standardised import rounding_noise, standardise
from gausscov_core.candidates.stored import Dense
from gausscov_core.scoring.least_squares import LeastSquaresScorer, Response

# The Gram matrix squares the condition number. Past this, the direct path is used.
_MAX_CONDITION = 1e5
# A column with less than this share of its own is a combination of those before it.
_DEPENDENT = 1e-10
# In other shapes the factor costs more than the passes that it saves.
_MAX_COLUMNS, _FEWEST_ROWS_FOR_A_COLUMN, _FEWEST_CELLS = 256, 50, 1_000_000


class FactoredScorer(LeastSquaresScorer):
    """The factor has the inner products of the centred data, so it selects the same columns."""

    compresses_rows = True

    def __init__(
        self, factor: Floats, means: Floats, X: Dense, y: Floats, intercept: bool, groups: Groups
    ) -> None:
        """`means` is what was subtracted from [X y]."""
        source = standardise(Dense(np.ascontiguousarray(factor[:, :-1])), centre=False)
        super().__init__(source, Response.of(factor[:, -1].copy(), False), False, groups)
        n = len(y)
        self._means, self._X, self._y = means, X, y
        self._averages = means[:-1] if intercept else X.products(np.ones(n)) / n
        self.dof = self._first_dof = n - intercept
        self._residuals: dict[tuple[int, ...], Floats] = {}

    def coefficients(self) -> tuple[Floats, float]:
        slopes, _ = super().coefficients()
        return slopes, float(self._means[-1] - slopes @ self._means[self._span.columns])

    def source_in_rows(self) -> None:
        return None

    def residual_in_rows(self) -> Floats:
        slopes, intercept = self.coefficients()
        columns = tuple(self._span.columns)
        if columns not in self._residuals:  # only the last is kept
            residual = self._y - intercept - self._fitted(slopes)
            self._residuals = {columns: residual / (np.abs(residual).max() or 1.0)}
        return self._residuals[columns]

    def _fitted(self, slopes: Floats) -> Floats:
        if not self._X.suits_blas:
            return slopes @ self._X.take(self._span.columns)
        padded = np.zeros(self._X.shape[1])  # one pass is quicker than picking columns out of rows
        padded[self._span.columns] = slopes
        return self._X.matrix @ padded

    def averages(self) -> Floats:
        self._span.keep_first(self._n_accepted)
        return self._averages[self._span.columns]


def factored_scorer(
    candidates: Candidates, y: Floats, intercept: bool, groups: Groups
) -> FactoredScorer | None:
    """Return a scorer on the factor, or None where that would be slower or less accurate."""
    n, q = candidates.shape
    is_tall = q <= _MAX_COLUMNS and n >= _FEWEST_ROWS_FOR_A_COLUMN * q and n * q >= _FEWEST_CELLS
    if not isinstance(candidates, Dense) or not is_tall:
        return None
    with np.errstate(all="ignore"):
        constant = _constant_columns(candidates.matrix, intercept)
        means, gram = _centred_gram(candidates, y, intercept, constant)
        varying = np.flatnonzero(np.append(~constant, True))
        norms = np.sqrt(np.diag(gram))[varying]
        correlation = gram[np.ix_(varying, varying)] / norms[:, None] / norms
    if not np.isfinite(correlation).all() or norms.min() < 1e-140:
        return None
    free, weights = _dependencies(correlation)
    values = np.linalg.eigvalsh(correlation[np.ix_(free, free)])
    if not free[-1] or values[0] * _MAX_CONDITION < values[-1]:
        return None
    # The Gram matrix cannot tell an exact dependence from a near one, but a pass can.
    null_vectors = np.zeros(((~free).sum(), q + 1))
    null_vectors[:, varying] = (np.eye(len(free)) - weights)[:, ~free].T / norms
    if not _vanish(
        candidates.matrix, null_vectors[:, :-1], means[:-1], np.sqrt(np.abs(np.diag(gram)[:-1]))
    ):
        return None
    factor = np.zeros((free.sum(), q + 1))
    factor[:, varying] = (
        np.linalg.cholesky(correlation[np.ix_(free, free)]).T @ weights[free] * norms
    )
    return FactoredScorer(factor, means, candidates, y, intercept, groups)


def _constant_columns(X: np.ndarray, intercept: bool) -> Bools:
    """Return which columns are of no use: constant ones, or without an intercept those of zeros."""
    level = X[0] if intercept else np.zeros(X.shape[1])
    constant = (X[:: max(1, len(X) // 256)] == level).all(axis=0) & np.isfinite(level)
    for j in np.flatnonzero(constant):
        constant[j] = (X[:, j] == level[j]).all()
    return constant


def _dependencies(correlation: Floats) -> tuple[Bools, Floats]:
    """Return which columns add a direction to earlier ones, and every column in terms of those."""
    size = len(correlation)
    free = np.ones(size, dtype=bool)
    weights = np.eye(size)
    rest = correlation.copy()
    for j in range(size):
        if rest[j, j] > _DEPENDENT:
            rest -= np.outer(rest[j], rest[j] / rest[j, j])
            continue
        free[j], weights[j, j], members = False, 0.0, np.flatnonzero(free[:j])
        for _ in range(2):  # the second time without the columns that only rounding brought in
            solution = np.linalg.solve(
                correlation[np.ix_(members, members)], correlation[members, j]
            )
            members, solution = members[np.abs(solution) > 1e-9], solution[np.abs(solution) > 1e-9]
        weights[members, j] = solution
    return free, weights


def _vanish(X: np.ndarray, combinations: Floats, means: Floats, norms: Floats) -> bool:
    """Return whether these combinations of the centred columns are zero to within rounding."""
    squares = np.zeros(len(combinations))
    used = np.flatnonzero(combinations.any(axis=0))
    for part in blocks(len(X), len(used)) if len(used) else ():
        values = (X[part, used] - means[used]) @ combinations[:, used].T
        squares += np.einsum("nk,nk->k", values, values)
    noise = rounding_noise(len(X), means, norms)
    return bool((np.sqrt(squares) <= np.abs(combinations[:, used]) @ noise[used]).all())


def _centred_gram(
    dense: Dense, y: Floats, intercept: bool, constant: Bools
) -> tuple[Floats, Floats]:
    X, (n, q) = dense.matrix, dense.shape
    means = np.zeros(q + 1)
    if intercept:
        means = np.append(dense.products(np.ones(n)) / n, y.mean())
    centred_y = y - means[-1]
    gram = np.zeros((q + 1, q + 1))
    spread = X[:: max(1, n // 256)].std(axis=0, dtype=np.float64)
    if dense.suits_blas and (constant | (np.abs(means[:-1]) <= 5 * spread)).all():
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
