"""Selection as the authors' programs seem to have done it, where that departs from their text."""

from typing import NamedTuple

import numpy as np
from scipy import special

import gausscov_core as gc
from gausscov_core.candidates import as_candidates
from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.standardised import standardise
from gausscov_core.losses import KullbackLeibler, Loss
from gausscov_core.scoring.designs import Designs, candidate_designs
from gausscov_core.scoring.solvers import minimise_smooth
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.experiments.trial import Measurements

_LARGEST_PREDICTOR = 18.5


class _Step(NamedTuple):
    column: int
    eta: Floats
    decrease: float


def huber_scale_rule(dataset: Dataset, spoil_first_with: float | None = None) -> Measurements:
    """The first scale is 1, and the fit is not renewed when the scale changes."""
    X, y = dataset.X, dataset.y.copy()
    if spoil_first_with is not None:
        y[0] = spoil_first_with
    (n, q), loss = X.shape, gc.Huber()
    level = Designs(np.full((1, n), n**-0.5), np.empty((1, 0, n)))
    eta = minimise_smooth(loss, y, np.full(n, np.median(y)), level).eta[0]
    chosen: list[int] = []
    measured: Measurements = {}
    for k in range(1, 6):
        slope, curvature = loss.derivatives(y, eta)
        step = _best_step(X, y, chosen, loss, eta)
        chosen, eta = [*chosen, step.column], step.eta
        statistic = 2 * step.decrease * curvature.sum() / (slope @ slope)
        measured |= {f"column{k}": step.column + 1, f"p{k}": _p_value(statistic, q - k + 1)}
        outliers = gc.hampel_outliers(y, eta)
        measured |= {
            f"row{i + 1}_after{k}": v
            for i, v in zip(outliers.indices, outliers.outlyingness, strict=True)
        }
        measured[f"wrong{k}"] = gc.misclassifications(y, eta)
        loss = loss._after_step(y, eta, n - k - 1)
    return measured


def inverted_factor(dataset: Dataset) -> Measurements:
    """The factor of (23) is upside down, and a fit whose probabilities saturate is passed over."""
    X, y, loss = dataset.X, dataset.y, KullbackLeibler()
    eta = np.full(len(y), special.logit(y.mean()))
    chosen: list[int] = []
    measured: Measurements = {}
    for k in range(1, 4):
        slope, curvature = loss.derivatives(y, eta)
        step = _best_step(X, y, chosen, loss, eta, _LARGEST_PREDICTOR)
        chosen, eta = [*chosen, step.column], step.eta
        statistic = 2 * step.decrease * (slope @ slope) / curvature.sum()
        measured |= {
            f"column{k}": step.column + 1,
            f"p{k}": _p_value(statistic, X.shape[1] - k + 1),
        }
    return measured


def cancelling_p_value(dataset: Dataset) -> Measurements:
    """The first P-value as 1 minus a power of a number near 1."""
    (n, q), fit = dataset.X.shape, gc.stepwise(dataset.X, dataset.y)
    single = special.betainc((n - 2) / 2, 0.5, fit.rss[0] / fit.initial_rss)
    return {"p": 1 - (1 - single) ** q}


def _best_step(
    X: Floats, y: Floats, chosen: list[int], loss: Loss, eta: Floats, limit: float = np.inf
) -> _Step:
    shared = np.linalg.qr(np.column_stack([np.ones(len(y)), X[:, chosen]])).Q.T
    others = np.setdiff1d(range(X.shape[1]), chosen)
    designs = candidate_designs(standardise(as_candidates(X), True), shared, others[:, None])
    minima = minimise_smooth(loss, y, eta, designs)
    best = int(np.argmin(np.where(np.abs(minima.eta).max(axis=1) <= limit, minima.values, np.inf)))
    return _Step(
        int(others[best]), minima.eta[best], float(loss.value(y, eta).sum() - minima.values[best])
    )


def _p_value(statistic: float, pool: int) -> float:
    return float(-np.expm1(pool * np.log1p(-special.chdtrc(1, statistic))))
