"""Selection by the other losses of `stepwise`, sections 2.2 to 2.4.

A rough fit of every candidate ranks them. statsmodels then fits the best few, and gives every
number. It has no least squares through a link that copes with saturation, so SciPy fits that.
"""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import statsmodels.api as sm
from scipy import optimize, special, stats
from statsmodels.robust.scale import HuberScale

from gausscov_study.values import Floats
from gausscov_study.witness import huber
from gausscov_study.witness.regression import best_of, residuals, with_intercept

_ROUGH_ITERATIONS = 40
_FINALISTS = 5


class Step(NamedTuple):
    column: int
    p_value: float
    fitted: Floats


@dataclass
class _FixedScale(HuberScale):
    scale: float

    def __call__(self, *_: object) -> float:
        return self.scale


@dataclass(frozen=True)
class Loss:
    """`name` is huber, logistic or kl. `eta` is the linear predictor, one fit to a row."""

    name: str
    y: Floats
    scale: float = 1.0

    def fitted(self, eta: Floats) -> Floats:
        return eta if self.name == "huber" else special.expit(eta)

    def total(self, eta: Floats) -> Floats:
        """Equations (10), (17) and (22), without their factor 1 / n."""
        left = self.y - self.fitted(eta)
        if self.name == "huber":
            return special.huber(1, left / self.scale).sum(axis=-1)
        if self.name == "logistic":
            return (left**2).sum(axis=-1)
        return np.where(self.separates(eta), 0, (np.logaddexp(0, eta) - self.y * eta).sum(axis=-1))

    def separates(self, eta: Floats) -> Floats:
        """The discrepancy of such a fit falls to 0 as its coefficients grow."""
        return ((eta > 0) == self.y).all(axis=-1) & (self.name == "kl")

    def factor(self, eta: Floats) -> float:
        """Return what turns a fall in the total into chi-squared: (15), (20) and (23)."""
        p = self.fitted(eta)
        if self.name == "huber":
            return huber.factor((self.y - p) / self.scale)
        if self.name == "logistic":
            return float(((p * (1 - p)) ** 2).sum() / (((self.y - p) * p * (1 - p)) ** 2).sum())
        return float(2 * (p * (1 - p)).sum() / ((self.y - p) ** 2).sum())

    def working(self, eta: Floats) -> tuple[Floats, Floats]:
        """Return the weights and the weighted residuals of one reweighted least-squares step."""
        p = self.fitted(eta)
        left = self.y - p
        if self.name == "huber":
            weights = self.scale / np.maximum(np.abs(left), self.scale)
            return weights, weights * left
        slope = p * (1 - p)
        return (slope**2, slope * left) if self.name == "logistic" else (slope, left)

    def fit(self, design: Floats, start: Floats) -> Floats:
        """Return the linear predictor of the best fit, from the one in `start`."""
        if self.separates(start):
            return start
        first = np.linalg.lstsq(design, start)[0]
        if self.name == "logistic":
            solution = optimize.least_squares(
                lambda slopes: special.expit(design @ slopes) - self.y, first, ftol=1e-14
            )
            return design @ solution.x
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about probabilities near 0 and 1
            if self.name == "kl":
                fit = sm.GLM(self.y, design, sm.families.Binomial()).fit(first, tol=1e-12)
            else:
                model = sm.RLM(self.y, design, sm.robust.norms.HuberT(1))
                fit = model.fit(5000, 1e-11, _FixedScale(self.scale), conv="coefs")
        return design @ fit.params


def steps(X: Floats, y: Floats, name: str) -> Iterator[Step]:
    """Yield one step after another, whatever its P-value, until the classes are separated."""
    loss = Loss(name, y, huber.first_scale(y) if name == "huber" else 1.0)
    selected: list[int] = []
    eta = loss.fit(with_intercept(X, selected), np.zeros(len(y)))
    while not loss.separates(eta):
        others = np.delete(np.arange(X.shape[1]), selected)
        rough = _rough_fits(loss, X, selected, others, eta)
        finalists = np.sort(np.argsort(loss.total(rough), kind="stable")[:_FINALISTS])
        fits = np.array(
            [loss.fit(with_intercept(X, [*selected, others[k]]), rough[k]) for k in finalists]
        )
        totals = loss.total(fits)
        best = int(np.argmax(totals <= totals.min() + 1e-9))
        statistic = loss.factor(eta) * (loss.total(eta) - totals[best])
        selected.append(int(others[finalists[best]]))
        eta = fits[best]
        if name == "huber":
            loss = replace(loss, scale=huber.next_scale(y - eta, loss.scale, len(selected)))
            eta = loss.fit(with_intercept(X, selected), eta)
        yield Step(
            selected[-1], best_of(stats.chi2.sf(statistic, 1), len(others)), loss.fitted(eta)
        )


def logistic_regression(X: Floats, y: Floats, columns: list[int]) -> Floats:
    """Return the fitted probabilities."""
    loss, start = Loss("kl", y), np.zeros(len(y))
    rough = _rough_fits(loss, X, columns[:-1], np.array(columns[-1:]), start)[0]
    return special.expit(loss.fit(with_intercept(X, columns), rough))


def _rough_fits(
    loss: Loss, X: Floats, selected: list[int], others: np.ndarray, start: Floats
) -> Floats:
    """Return the linear predictor with each other column. A step that does harm is halved."""
    shared = np.linalg.qr(with_intercept(X, selected)).Q
    own = residuals(X, X[:, others], selected).T
    own /= np.maximum(np.linalg.norm(own, axis=1, keepdims=True), 1e-8)
    designs = np.dstack([np.broadcast_to(shared, (len(own), *shared.shape)), own])
    ridge = 1e-12 * np.eye(designs.shape[2])
    eta, lengths = np.tile(start, (len(own), 1)), np.ones(len(own))
    totals, moving = loss.total(eta), np.arange(len(own))
    for _ in range(_ROUGH_ITERATIONS):
        design, (weights, pulls) = designs[moving], loss.working(eta[moving])
        curvatures = (design.mT * weights[:, None]) @ design + ridge
        moves = (design @ np.linalg.solve(curvatures, design.mT @ pulls[:, :, None]))[:, :, 0]
        tried = eta[moving] + lengths[moving, None] * moves
        falls = totals[moving] - loss.total(tried)
        eta[moving[falls > 0]] = tried[falls > 0]
        totals[moving] -= np.maximum(falls, 0)
        lengths[moving] = np.where(falls > 0, 1, lengths[moving] / 2)
        moving = moving[np.abs(falls) > 1e-6]
    return eta
