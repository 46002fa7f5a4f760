"""Selection as the authors' programs may have done it, where that departs from their text."""

from dataclasses import dataclass

import numpy as np
from scipy import special

import gausscov_core as gc
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.experiments.trial import Measurements
from gausscov_study.methods import unguarded
from gausscov_study.values import Floats

_LARGEST_PREDICTOR = 18.5
# E psi(Z)² for Huber's psi with c = 1 and standard normal Z.
_CONSISTENCY_FACTOR = 1 - np.sqrt(2 / np.pi) * np.exp(-0.5)
_NEWTON_STEPS, _SETTLED = 40, 1e-7
# Abramowitz and Stegun 26.2.16: the scale of the argument, and the polynomial from its constant on.
_TAIL_SCALE, _TAIL_POLYNOMIAL = 0.33267, (0.0, 0.4361836, -0.1201676, 0.9372980)


@dataclass
class _HuberAtScale(gc.Loss):
    """Huber's loss with c = 1, at a scale that no step renews."""

    scale: float

    def value(self, y: Floats, eta: Floats) -> Floats:
        return gc.Huber().rho((y - eta) / self.scale)

    def derivatives(self, y: Floats, eta: Floats) -> tuple[Floats, Floats]:
        u = (y - eta) / self.scale
        return -gc.Huber().psi(u) / self.scale, gc.Huber().psi_prime(u) / self.scale**2


def huber_scale_rule(dataset: Dataset, spoil_first_with: float | None = None) -> Measurements:
    """The first scale is 1, and the fit is not renewed when the scale changes."""
    X, y = dataset.X, dataset.y.copy()
    if spoil_first_with is not None:
        y[0] = spoil_first_with
    (n, q), loss = X.shape, _HuberAtScale(1.0)
    fit = unguarded.stepwise(X, y, max_covariates=0, loss=loss)
    measured: Measurements = {}
    for k in range(1, 6):
        before = fit.predict(X)
        fit = unguarded.stepwise(X, y, alpha=1, max_covariates=k, include=fit.indices, loss=loss)
        after = fit.predict(X)
        slope, curvature = loss.derivatives(y, before)
        decrease = loss.value(y, before).sum() - loss.value(y, after).sum()
        statistic = 2 * decrease * curvature.sum() / (slope @ slope)
        measured |= {f"column{k}": fit.indices[-1] + 1} | _p_values(k, statistic, q - k + 1)
        outliers = gc.hampel_outliers(y, after)
        for row, outlyingness in zip(outliers.indices, outliers.outlyingness, strict=True):
            measured[f"row{row + 1}_after{k}"] = outlyingness
        measured[f"wrong{k}"] = gc.misclassifications(y, after)
        squares = (gc.Huber().psi((y - after) / loss.scale) ** 2).sum()
        loss = _HuberAtScale(loss.scale * np.sqrt(squares / ((n - k - 1) * _CONSISTENCY_FACTOR)))
    return measured


def inverted_factor(dataset: Dataset) -> Measurements:
    """The factor of (23) is upside down, and a fit whose probabilities saturate is passed over."""
    X, y = dataset.X, dataset.y
    eta = np.full(len(y), special.logit(y.mean()))
    chosen: list[int] = []
    measured: Measurements = {}
    for k in range(1, 4):
        others = np.setdiff1d(range(X.shape[1]), chosen)
        fits = _logistic_fits(X[:, chosen], X[:, others], y, eta)
        is_saturated = np.abs(fits).max(axis=1) > _LARGEST_PREDICTOR
        best = int(np.argmin(np.where(is_saturated, np.inf, _discrepancy(y, fits))))
        p = special.expit(eta)
        decrease = _discrepancy(y, eta) - _discrepancy(y, fits[best])
        statistic = 2 * decrease * ((p - y) ** 2).sum() / (p * (1 - p)).sum()
        chosen, eta = [*chosen, int(others[best])], fits[best]
        measured |= {f"column{k}": chosen[-1] + 1} | _p_values(k, float(statistic), len(others))
    return measured


def cancelling_p_value(dataset: Dataset) -> Measurements:
    """The first P-value as 1 minus a power of a number near 1."""
    (n, q), fit = dataset.X.shape, unguarded.stepwise(dataset.X, dataset.y)
    single = special.betainc((n - 2) / 2, 0.5, fit.rss[0] / fit.initial_rss)
    return {"p": 1 - (1 - single) ** q}


def _discrepancy(y: Floats, eta: Floats) -> Floats:
    return (np.logaddexp(0, eta) - y * eta).sum(axis=-1)


def _logistic_fits(given: Floats, candidates: Floats, y: Floats, start: Floats) -> Floats:
    """Return the log-odds of logistic regression on `given` and each candidate, one to a row."""
    n, q = candidates.shape
    shared = np.broadcast_to(np.column_stack([np.ones(n), given]), (q, n, given.shape[1] + 1))
    designs = np.linalg.qr(np.concatenate([shared, candidates.T[:, :, None]], axis=2)).Q
    eta, lengths = np.tile(start, (q, 1)), np.ones(q)
    moving = np.arange(q)
    for _ in range(_NEWTON_STEPS):
        design, p = designs[moving], special.expit(eta[moving])
        hessians = (design.mT * (p * (1 - p))[:, None, :]) @ design
        steps = np.linalg.pinv(hessians, hermitian=True) @ (design.mT @ (y - p)[:, :, None])
        moves = lengths[moving, None] * (design @ steps)[:, :, 0]
        is_better = _discrepancy(y, eta[moving] + moves) <= _discrepancy(y, eta[moving])
        eta[moving[is_better]] += moves[is_better]
        lengths[moving] = np.where(is_better, 1.0, lengths[moving] / 2)
        moving = moving[np.abs(moves).max(axis=1) > _SETTLED]
    return eta


def _p_values(step: int, statistic: float, pool: int) -> Measurements:
    """Return a step's P-value from the exact normal tail, and from a handbook's approximation."""
    density = np.exp(-statistic / 2) / np.sqrt(2 * np.pi)
    t = 1 / (1 + _TAIL_SCALE * np.sqrt(statistic))
    tails = {
        f"p{step}": special.chdtrc(1, statistic),
        f"handbook.p{step}": 2 * density * np.polynomial.polynomial.polyval(t, _TAIL_POLYNOMIAL),
    }
    return {key: -np.expm1(pool * np.log1p(-tail)) for key, tail in tails.items()}
