"""Huber, logistic, Kullback-Leibler and L1 regression on the real data."""

from dataclasses import replace

import numpy as np
from scipy import special

import gausscov_core as gc
from gausscov_core.engine.arrays import Floats
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.experiments import summaries
from gausscov_study.experiments.seeds import integer_seed
from gausscov_study.experiments.trial import Measurements, Trial, prefixed


def robust(trial: Trial, dataset: Dataset, spoil_first_with: float | None = None) -> Measurements:
    X, y = dataset.X, dataset.y
    five = gc.stepwise(X, y, alpha=1, max_covariates=5, loss="huber")
    fit = gc.stepwise(X, y, loss="huber")
    measured = summaries.steps(dataset, five, loss="huber") | summaries.selection(dataset, fit)
    measured |= prefixed("outliers", summaries.outliers(dataset, fit))
    if spoil_first_with is not None:
        spoilt, others = np.append(spoil_first_with, y[1:]), replace(dataset, X=X[1:], y=y[1:])
        for loss in ("squared", "huber"):
            first = gc.stepwise(X, spoilt, alpha=1, max_covariates=1, loss=loss)
            part = summaries.selection(others, first) | {"p": first.p_values[0]}
            measured |= prefixed(f"spoilt.{loss}", part)
        measured["spoilt.none.wrong"] = gc.misclassifications(y[1:], 0 * y[1:] + spoilt.mean())
    return measured


def logistic(trial: Trial, dataset: Dataset) -> Measurements:
    X, y = dataset.X, dataset.y
    three = gc.stepwise(X, y, alpha=1, max_covariates=3, loss="kl")
    measured = summaries.steps(dataset, three, loss="kl")
    measured |= summaries.selection(dataset, gc.stepwise(X, y, loss="kl"))
    for position in range(len(three.indices) + 1, 4):
        measured |= {f"{key}{position}": three.stop_reason for key in ("column", "p")}
    measured["notes"] = "; ".join(three.notes)
    measured |= prefixed("second_p", _other_dispersions(X, y, three))
    through_link = gc.stepwise(X, y, loss="logistic")
    two = gc.stepwise(X, y, alpha=1, max_covariates=2, loss="logistic")
    link = summaries.selection(dataset, through_link) | {
        "p2": two.p_values[-1],
        "wrong2": gc.misclassifications(y, two.predict(X)),
    }
    return measured | prefixed("link", link)


def _other_dispersions(X: Floats, y: Floats, fit: gc.Fit) -> Measurements:
    """The second P-value under two other readings of the factor in equation (23)."""
    before, after = (summaries.refit(X, y, fit.indices[:k], "kl") for k in (1, 2))
    likelihoods = [special.xlogy(y, p) + special.xlogy(1 - y, 1 - p) for p in (before, after)]
    deviance = 2 * (likelihoods[1] - likelihoods[0]).sum()
    factors = {"unscaled": 1, "after": (after * (1 - after)).sum() / ((y - after) ** 2).sum()}
    pool = X.shape[1] - 1
    return {name: 1 - special.chdtr(1, deviance * f) ** pool for name, f in factors.items()}


def stack_loss(trial: Trial, dataset: Dataset, n_simulations: int) -> Measurements:
    """The third covariate against Gaussian ones, given the first two."""
    X, y = dataset.X, dataset.y
    loss = gc.L1(n_simulations, integer_seed(trial.rng()))
    two = summaries.refit(X, y, [0, 1], gc.L1(1))
    three = gc.stepwise(X, y, alpha=1, include=[0, 1], loss=loss)
    return {
        "before": np.abs(y - two).sum(),
        "after": np.abs(y - three.predict(X)).sum(),
        "p": three.p_values[2],
        "least_squares_p": gc.block_p_value(X, y, block=[2], given=[0, 1]),
    }


def births(trial: Trial, dataset: Dataset) -> Measurements:
    """A robust polynomial trend, then robust selection of sine and cosine pairs."""
    n = len(dataset.y)
    powers = np.polynomial.legendre.legvander(np.linspace(-1, 1, n), 7).astype(float)
    detrended = dataset.y - summaries.refit(powers, dataset.y, range(1, 8), "huber")
    waves = gc.Trigonometric(n)
    fit = gc.stepwise(waves, detrended, loss="huber")
    periods = [waves.period(index) for index in fit.indices[::2]]
    # A peak between two frequencies leaks into its neighbours, which are then selected too.
    distinct = [
        period
        for k, period in enumerate(periods)
        if all(abs(2 * n / period - 2 * n / earlier) > 4 for earlier in periods[:k])
    ]
    whole_cycles = np.flatnonzero(np.arange(2 * n) // 2 % 2 == 0)
    days = dataset.X[:, 0].astype("datetime64[D]")
    _, day_of_year = np.unique([str(day)[5:] for day in days], return_inverse=True)
    residuals = detrended - fit.predict(waves)
    return {
        "n": n,
        "pairs": len(periods),
        "least_squares.pairs": gc.stepwise(waves, detrended).steps.max(),
        "whole_cycles.pairs": gc.stepwise(waves, detrended, exclude=whole_cycles).steps.max(),
        **{f"period{k}": period for k, period in enumerate(periods[:7], 1)},
        **{f"years{k}": period / 365.25 for k, period in enumerate(periods[:5], 1)},
        "distinct_period5": distinct[4],
        "residual_by_day": np.bincount(day_of_year, residuals) / np.bincount(day_of_year),
    }
