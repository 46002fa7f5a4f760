"""The lasso as R's cv.glmnet runs it, on glmnet's own Fortran.

The binding's own cross-validation is not used: it scores by R² or accuracy.
"""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
from glmnet import ElasticNet, LogitNet
from scipy.special import expit

from gausscov_study.methods.base import Selection, zero_or_one
from gausscov_study.methods.cross_validation import (
    GRID_SIZE,
    CrossValidated,
    Cut,
    HeldOut,
    draw_folds,
    grid,
    usual_cut,
    validate,
)
from gausscov_study.values import Bools, Floats, Ints, Singles, check_choice

# With more columns than this for each row, most of glmnet's time goes to those never selected.
_WIDE = 20
# How many columns a fold starts with for each row, and gets in each further round.
_LIKELY, _MORE = 4, 2


class Path(NamedTuple):
    penalties: Floats
    coefficients: Floats
    intercepts: Floats
    is_cut: bool


def lasso_path(X: Floats, y: Floats, family: str = "gaussian", depth: float = 0.0) -> Path:
    """glmnet's default grid, down to `depth` times the largest penalty. glmnet may stop sooner."""
    return Paths(X, y, family).whole(depth)


class Paths:
    """The paths of one dataset. Cross-validations on it share the one on all rows.

    With `screen`, glmnet is given only a wide fold's likely columns. Any other that breaks the
    lasso's conditions is added and the fold is fitted again, so the solution is the same.
    `standardise` and `penalties` are glmnet's `standardize` and `lambda`.
    """

    def __init__(
        self,
        X: Floats,
        y: Floats,
        family: str = "gaussian",
        screen: bool = False,
        *,
        standardise: bool = True,
        penalties: Floats | None = None,
    ) -> None:
        self._columns = np.ascontiguousarray(X.T)
        self._y = zero_or_one(y) if family == "binomial" else y
        self._family = family
        self._standardises = standardise
        self._penalties = penalties
        self._screens = screen and X.shape[1] > _WIDE * len(y)
        # glmnet takes a coordinate as converged when it would move by less than this.
        self._slack = np.sqrt(1e-7) * np.std(y) if family == "gaussian" else 0.0
        self._whole: dict[float, Path] = {}

    def cross_validate(self, folds: Ints, cut: Cut | None = None) -> tuple[Path, CrossValidated]:
        cut = cut or usual_cut(*self._columns.T.shape)
        return validate(self.whole, self._without, self._y, folds, self._family, cut)

    def whole(self, depth: float) -> Path:
        if depth not in self._whole:
            self._whole[depth] = self._glmnet(self._columns.T, self._y, depth)
        return self._whole[depth]

    def _glmnet(self, X: Floats, y: Floats, depth: float) -> Path:
        """The grid is that of all columns, also where X holds only some."""
        solver = LogitNet if self._family == "binomial" else ElasticNet
        solver = partial(solver, n_splits=0, standardize=self._standardises)
        if self._penalties is None:
            shares = grid(len(y), len(self._columns), depth)
            fit = solver(n_lambda=len(shares), min_lambda_ratio=shares[-1]).fit(X, y)
            penalties = fit.lambda_path_
            is_cut = len(penalties) == len(shares) < GRID_SIZE
        else:
            wanted = self._penalties[self._penalties >= depth * self._penalties[0]]
            fit = solver(lambda_path=wanted).fit(X, y)
            penalties = wanted[: fit.n_lambda_]
            is_cut = len(penalties) == len(wanted) < len(self._penalties)
        coefficients = fit.coef_path_.reshape(X.shape[1], -1)
        return Path(penalties, coefficients, fit.intercept_path_.ravel(), is_cut)

    def _without(self, held: Bools, depth: float) -> HeldOut:
        offered: Any = self._likely if self._screens else slice(None)
        while True:
            columns = self._columns[offered]
            path = self._glmnet(columns.compress(~held, axis=1).T, self._y[~held], depth)
            eta = _predictors(columns, path)
            if not self._screens:
                break
            pulls = self._pulls(eta, path.penalties + self._slack, held)
            if (np.delete(pulls, offered) <= 1).all():
                break
            pulls[offered] = 0
            offered = np.union1d(offered, np.argsort(-pulls, kind="stable")[: _MORE * len(held)])
        return HeldOut(path.penalties, path.is_cut, eta[held])

    @cached_property
    def _likely(self) -> Ints:
        path = self.whole(0.0)
        pulls = self._pulls(
            _predictors(self._columns, path), path.penalties, np.zeros(len(self._y), bool)
        )
        return np.sort(np.argsort(-pulls, kind="stable")[: _LIKELY * len(self._y)])

    @cached_property
    def _standardised(self) -> Singles:
        result = np.zeros(self._columns.shape, np.float32)
        for unit, column in zip(
            np.array_split(result, 64), np.array_split(self._columns, 64), strict=True
        ):
            deviations = column.std(axis=1, keepdims=True)
            np.divide(
                column - column.mean(axis=1, keepdims=True), deviations, unit, where=deviations > 0
            )
        return result

    def _pulls(self, eta: Floats, penalties: Floats, held: Bools) -> Floats:
        """Each column's largest gradient along the path, as a share of the penalty."""
        Z, n, kept = self._standardised, len(held), int((~held).sum())
        residuals = self._y[:, None] - (expit(eta) if self._family == "binomial" else eta)
        residuals -= residuals[~held].mean(axis=0)
        residuals[held] = 0
        gradients = (residuals / (kept * penalties)).T.astype(np.float32) @ Z.T
        largest = np.maximum(gradients.max(axis=0), -gradients.min(axis=0))
        if not self._standardises:
            return largest * self._columns.std(axis=1)
        outside = Z[:, held].astype(float)
        variances = (n - np.einsum("jh,jh->j", outside, outside)) / kept - (
            outside.sum(axis=1) / kept
        ) ** 2
        # A column that is all but constant without the held rows is left to glmnet to judge.
        return np.where(variances > 1e-4, largest / np.sqrt(np.abs(variances) + 1e-300), np.inf)


def _predictors(columns: Floats, path: Path) -> Floats:
    active = np.flatnonzero(path.coefficients.any(axis=1))
    return columns[active].T @ path.coefficients[active] + path.intercepts


@dataclass(frozen=True)
class Lasso:
    """Ten-fold cross-validated lasso, at `lambda.1se` or `lambda.min`."""

    penalty: str = "1se"
    family: str = "gaussian"

    def __post_init__(self) -> None:
        check_choice(self.penalty, "penalty", "1se", "min")
        check_choice(self.family, "family", "gaussian", "binomial")

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        return self.select_from(Paths(X, y, self.family), draw_folds(rng, len(y)))

    def select_from(self, paths: Paths, folds: Ints) -> Selection:
        path, result = paths.cross_validate(folds)
        position = result.position(self.penalty)
        indices = np.flatnonzero(path.coefficients[:, position])
        if self.family == "binomial":  # log-odds are no predictions of y
            return Selection(indices)
        return Selection(
            indices, path.coefficients[indices, position], float(path.intercepts[position])
        )
