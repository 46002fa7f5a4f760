"""The lasso as R's cv.glmnet runs it, on glmnet's own Fortran.

The binding's cross-validation scores by R² or accuracy and weights folds equally, so the folds are
run here: each on its own path, read at the penalties of the full path.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from glmnet import ElasticNet, LogitNet
from scipy.special import expit

from gausscov_core.engine.arrays import Floats, Ints
from gausscov_study.methods.base import Selection, check_choice

GRID_SIZE = 100
N_FOLDS = 10
# A path may be cut once this many penalties past the minimum have been seen, and the rise of the
# error, paired by fold, exceeds this many standard errors.
_POINTS_PAST_MINIMUM, _RISE = 4, 2.0


class Path(NamedTuple):
    penalties: Floats
    coefficients: Floats
    intercepts: Floats
    is_cut: bool


class CrossValidated(NamedTuple):
    path: Path
    errors: Floats
    standard_errors: Floats
    fold_errors: Floats

    def position(self, penalty: str) -> int:
        best = int(np.argmin(self.errors))
        if penalty == "min":
            return best
        return int(np.argmax(self.errors <= self.errors[best] + self.standard_errors[best]))

    def has_clearly_risen(self) -> bool:
        best = self.position("min")
        rises = self.fold_errors[:, -1] - self.fold_errors[:, best]
        is_clear = rises.mean() > _RISE * rises.std(ddof=1) / np.sqrt(len(rises))
        return bool(is_clear) and best + _POINTS_PAST_MINIMUM < len(self.errors)


def lasso_path(X: Floats, y: Floats, family: str = "gaussian", depth: float = 0.0) -> Path:
    """glmnet's default grid, down to `depth` times the largest penalty. glmnet may stop sooner."""
    last = 0.01 if X.shape[0] < X.shape[1] else 1e-4
    step = last ** (1 / (GRID_SIZE - 1))
    length = min(GRID_SIZE, 1 + math.ceil(math.log(max(depth, last), step)))
    solver = LogitNet if family == "binomial" else ElasticNet
    fit = solver(n_splits=0, n_lambda=length, min_lambda_ratio=step ** (length - 1)).fit(X, y)
    coefficients = fit.coef_path_.reshape(X.shape[1], -1)
    is_cut = fit.n_lambda_ == length < GRID_SIZE
    return Path(fit.lambda_path_, coefficients, fit.intercept_path_.ravel(), is_cut)


def draw_folds(rng: np.random.Generator, n: int) -> Ints:
    return rng.permutation(np.arange(n) % N_FOLDS)


def cross_validate(
    X: Floats, y: Floats, folds: Ints, family: str = "gaussian", cut: bool = True
) -> CrossValidated:
    """With `cut`, the grid grows only until the error has clearly passed its minimum."""
    columns = np.ascontiguousarray(X.T)
    n, q = X.shape
    # In other shapes the end of the path is cheap, and the minimum is often there.
    depth = 0.16 if cut and n >= 150 and 100 <= q <= 20 * n else 0.0
    while True:
        result = _cross_validate(columns, y, folds, family, depth)
        if not result.path.is_cut or result.has_clearly_risen():
            return result
        depth *= 0.3 if result.position("min") >= len(result.errors) - 2 else 0.6


def _cross_validate(
    columns: Floats, y: Floats, folds: Ints, family: str, depth: float
) -> CrossValidated:
    full = lasso_path(columns.T, y, family, depth)
    if not full.is_cut:
        depth = 0.0
    usable, errors = np.ones(len(full.penalties), dtype=bool), []
    labels, sizes = np.unique(folds, return_counts=True)
    for fold in labels:
        held = folds == fold
        path = lasso_path(columns.compress(~held, axis=1).T, y[~held], family, depth)
        if path.is_cut:
            usable &= full.penalties >= path.penalties[-1]
        active = np.flatnonzero(path.coefficients.any(axis=1))
        eta = columns[active][:, held].T @ path.coefficients[active] + path.intercepts
        shares = [
            np.interp(-full.penalties, -path.penalties, unit) for unit in np.eye(eta.shape[1])
        ]
        errors.append(_deviances(y[held, None], eta @ shares, family).mean(axis=0))
    mean = np.average(errors, axis=0, weights=sizes)
    variance = np.average((errors - mean) ** 2, axis=0, weights=sizes) / (len(labels) - 1)
    usable[0] = True
    return CrossValidated(
        full, mean[usable], np.sqrt(variance[usable]), np.array(errors)[:, usable]
    )


def _deviances(y: Floats, eta: Floats, family: str) -> Floats:
    if family == "gaussian":
        return (y - eta) ** 2
    p = np.clip(expit(eta), 1e-5, 1 - 1e-5)
    return -2 * (y * np.log(p) + (1 - y) * np.log1p(-p))


@dataclass(frozen=True)
class Lasso:
    """Ten-fold cross-validated lasso, at `lambda.1se` or `lambda.min`."""

    penalty: str = "1se"
    family: str = "gaussian"

    def __post_init__(self) -> None:
        check_choice(self.penalty, "penalty", "1se", "min")
        check_choice(self.family, "family", "gaussian", "binomial")

    def coefficients(self, X: Floats, y: Floats, rng: np.random.Generator) -> tuple[Floats, float]:
        result = cross_validate(X, y, draw_folds(rng, len(y)), self.family)
        position = result.position(self.penalty)
        return result.path.coefficients[:, position], float(result.path.intercepts[position])

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        coefficients, intercept = self.coefficients(X, y, rng)
        indices = np.flatnonzero(coefficients)
        if self.family == "binomial":  # log-odds are no predictions of y
            return Selection(indices)
        return Selection(indices, coefficients[indices], intercept)


def neighbourhood(X: Floats, node: int, rng: np.random.Generator) -> Ints:
    """The columns that the lasso selects for column `node` from all others."""
    selected = Lasso().select(np.delete(X.T, node, axis=0).T, X[:, node], rng).indices
    return selected + (selected >= node)
