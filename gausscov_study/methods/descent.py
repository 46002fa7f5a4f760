"""Lasso paths by a coordinate descent of our own, with glmnet's grid and stopping rules.

It stands in for glmnet on the tutorials, where single precision makes it several times as fast.
glmnet stays the definition, and repeats a sample of the fits.
"""

import numpy as np
from scipy.special import expit, logit

from gausscov_core import kernel
from gausscov_study.methods.base import zero_or_one
from gausscov_study.methods.cross_validation import (
    GRID_SIZE,
    CrossValidated,
    Cut,
    HeldOut,
    grid,
    usual_cut,
    validate,
)
from gausscov_study.methods.gram_kernels import LEAST_GAIN, MOST_EXPLAINED, TOLERANCE
from gausscov_study.methods.lasso import Path
from gausscov_study.values import Bools, Floats, Ints, Singles

_FEWEST_PENALTIES, _MAX_SWEEPS, _MAX_REWEIGHTINGS = 5, 100_000, 100
_LEAST_VARIANCE = 1e-5


class DescentPaths:
    """The paths of one dataset. It answers as `lasso.Paths` does."""

    def __init__(self, X: Floats, y: Floats, family: str = "gaussian") -> None:
        self._family, self._y = family, zero_or_one(y) if family == "binomial" else y
        self._means = X.mean(axis=0)
        self._deviations = np.where(np.ptp(X, axis=0) > 0, X.std(axis=0), np.inf)
        # The standardised columns, one to a row. The last is the intercept's.
        self._columns = np.ones((X.shape[1] + 1, len(y)), np.float32)
        self._columns[:-1] = ((X - self._means) / self._deviations).T

    def cross_validate(self, folds: Ints, cut: Cut | None = None) -> tuple[Path, CrossValidated]:
        cut = cut or usual_cut(len(self._y), len(self._means))
        return validate(self._whole, self._without, self._y, folds, self._family, cut)

    def _whole(self, depth: float) -> Path:
        penalties, coefficients, _, is_cut = self._solve(np.zeros(len(self._y), bool), depth)
        slopes = coefficients[:, :-1] / self._deviations
        return Path(penalties, slopes.T, coefficients[:, -1] - slopes @ self._means, is_cut)

    def _without(self, held: Bools, depth: float) -> HeldOut:
        penalties, _, predictors, is_cut = self._solve(held, depth)
        return HeldOut(penalties, is_cut, predictors[:, held].T)

    def _solve(self, held: Bools, depth: float) -> tuple[Floats, Floats, Floats, bool]:
        """Return the penalties, each one's coefficients and predictors, and whether it was cut."""
        fit = _Fit(self._columns, self._y, held, self._family)
        penalties = fit.pulls().max() * grid(int((~held).sum()), len(self._means), depth)
        coefficients, predictors, explained = [], [], 0.0
        for before, penalty in zip([penalties[0], *penalties[:-1]], penalties, strict=True):
            fit.move_to(penalty, before)
            coefficients.append(fit.coefficients.copy())
            predictors.append(fit.eta.astype(float))
            earlier, explained = explained, fit.explained()
            least_gain = LEAST_GAIN * (explained if self._family == "gaussian" else 1)
            is_done = explained - earlier < least_gain or explained > MOST_EXPLAINED
            if is_done and len(coefficients) >= _FEWEST_PENALTIES:
                break
        is_cut = len(coefficients) == len(penalties) < GRID_SIZE
        return penalties[: len(coefficients)], np.array(coefficients), np.array(predictors), is_cut


class _Fit:
    """A lasso on the rows that are not held. It starts from the intercept alone."""

    def __init__(self, columns: Singles, y: Floats, held: Bools, family: str) -> None:
        self._columns, self._y, self._is_binomial = columns, y, family == "binomial"
        self._shares = ~held / (~held).sum()
        self._spreads = _spreads_without(columns, held)
        mean = self._shares @ y
        self.coefficients = np.zeros(len(columns))
        self.coefficients[-1] = logit(mean) if self._is_binomial else mean
        self.eta: Singles = np.full(len(y), self.coefficients[-1], np.float32)
        self._null_deviance = self._deviance()
        self._is_member = np.arange(len(columns)) == len(columns) - 1
        self._pulls = self.pulls()

    def pulls(self) -> Floats:
        """Return the penalty below which each column would move from 0."""
        gradients = np.abs(self._columns @ self._working_rows()[0])
        return np.divide(
            gradients, self._spreads, np.zeros(len(gradients)), where=self._spreads > 0
        )

    def explained(self) -> float:
        return 1 - self._deviance() / self._null_deviance

    def move_to(self, penalty: float, before: float) -> None:
        """Solve among the columns that the strong rule expects, and then add any that it missed."""
        joining = self._pulls > 2 * penalty - before
        while True:
            self._is_member |= joining
            self._solve_among(np.flatnonzero(self._is_member), penalty)
            self._pulls = self.pulls()
            joining = (self._pulls > penalty) & ~self._is_member
            if not joining.any():
                return

    def _solve_among(self, members: Ints, penalty: float) -> None:
        limits, tolerance = penalty * self._spreads, TOLERANCE * self._null_deviance
        for _ in range(_MAX_REWEIGHTINGS if self._is_binomial else 1):
            residuals, weights = self._working_rows()
            n_sweeps = _descend(
                self._columns,
                members,
                limits,
                residuals,
                weights,
                self.coefficients,
                self.eta,
                tolerance,
            )
            if n_sweeps == 1:  # the new weights have changed nothing
                return

    def _working_rows(self) -> tuple[Singles, Singles]:
        """Return the weighted residuals and the weights of the quadratic approximation."""
        fitted = expit(self.eta) if self._is_binomial else self.eta
        variances = np.maximum(fitted * (1 - fitted), _LEAST_VARIANCE) if self._is_binomial else 1
        residuals, weights = self._shares * (self._y - fitted), self._shares * variances
        return residuals.astype(np.float32), weights.astype(np.float32)

    def _deviance(self) -> float:
        if self._is_binomial:
            return float(2 * self._shares @ (np.logaddexp(0, self.eta) - self._y * self.eta))
        return float(self._shares @ (self._y - self.eta) ** 2)


def _spreads_without(columns: Singles, held: Bools) -> Floats:
    """Return the standard deviations without the held rows. glmnet penalises in these units."""
    outside, kept = columns[:, held].astype(float), (~held).sum()
    squares = len(held) * columns.any(axis=1) - np.einsum("jh,jh->j", outside, outside)
    variances = squares / kept - (outside.sum(axis=1) / kept) ** 2
    variances[-1] = 0  # the intercept has no penalty
    return np.sqrt(np.where(variances > _LEAST_VARIANCE, variances, 0))


@kernel(allocates=True)
def _descend(
    columns: Singles,
    members: Ints,
    limits: Floats,
    residuals: Singles,
    weights: Singles,
    coefficients: Floats,
    eta: Singles,
    tolerance: float,
) -> int:
    """Minimise the penalised weighted squares over the members. Return the number of sweeps."""
    curvatures = np.empty(len(members))
    for sweep in range(1, _MAX_SWEEPS):
        largest = 0.0
        for place, j in enumerate(members):
            column, gradient, curvature = columns[j], np.float32(0), np.float32(0)
            if sweep == 1:
                for i in range(len(column)):
                    curvature += weights[i] * column[i] * column[i]
                curvatures[place] = curvature
            for i in range(len(column)):
                gradient += column[i] * residuals[i]
            free = gradient + curvatures[place] * coefficients[j]
            shrunk = (free - min(max(free, -limits[j]), limits[j])) / curvatures[place]
            change, coefficients[j] = np.float32(shrunk - coefficients[j]), shrunk
            if change != 0:
                largest = max(largest, curvatures[place] * change * change)
                for i in range(len(column)):
                    eta[i] += change * column[i]
                    residuals[i] -= change * column[i] * weights[i]
        if largest < tolerance:
            return sweep
    return _MAX_SWEEPS
