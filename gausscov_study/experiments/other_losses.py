"""Huber, logistic, Kullback-Leibler and L1 regression on the real data."""

from dataclasses import replace

import numpy as np

import gausscov_core as gc
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.experiments import summaries
from gausscov_study.experiments.readings.periods import distinct_periods
from gausscov_study.experiments.trial import Measurements, Trial, integer_seed, prefixed
from gausscov_study.methods import unguarded


def robust(trial: Trial, dataset: Dataset, spoil_first_with: float | None = None) -> Measurements:
    X, y = dataset.X, dataset.y
    five = unguarded.stepwise(X, y, alpha=1, max_covariates=5, loss="huber")
    fit = unguarded.stepwise(X, y, loss="huber")
    measured = summaries.steps(dataset, five, loss="huber") | summaries.selection(dataset, fit)
    measured |= prefixed("outliers", summaries.outliers(dataset, fit))
    if spoil_first_with is not None:
        spoilt, others = np.append(spoil_first_with, y[1:]), replace(dataset, X=X[1:], y=y[1:])
        for loss in ("squared", "huber"):
            first = unguarded.stepwise(X, spoilt, alpha=1, max_covariates=1, loss=loss)
            part = summaries.selection(others, first) | {"p": first.p_values[0]}
            # A second reading: a fit far outside 0 and 1 is classified by its side of 0.5.
            part["wrong_side"] = ((first.predict(others.X) > 0.5) != others.y).sum()
            measured |= prefixed(f"spoilt.{loss}", part)
    return measured


def logistic(trial: Trial, dataset: Dataset) -> Measurements:
    X, y = dataset.X, dataset.y
    three = unguarded.stepwise(X, y, alpha=1, max_covariates=3, loss="kl")
    measured = summaries.steps(dataset, three, loss="kl")
    measured |= summaries.selection(dataset, unguarded.stepwise(X, y, loss="kl"))
    for position in range(len(three.indices) + 1, 4):
        measured |= {f"{key}{position}": three.stop_reason for key in ("column", "p")}
    measured["notes"] = "; ".join(three.notes)
    through_link = unguarded.stepwise(X, y, loss="logistic")
    two = unguarded.stepwise(X, y, alpha=1, max_covariates=2, loss="logistic")
    fitted = two.predict(X)
    link = summaries.selection(dataset, through_link) | {
        "p2": two.p_values[-1],
        "wrong2": gc.misclassifications(y, fitted),
        "zeros_wrong2": gc.misclassifications(y[y == 0], fitted[y == 0]),
        "ones_wrong2": gc.misclassifications(y[y == 1], fitted[y == 1]),
    }
    return measured | prefixed("link", link)


def stack_loss(trial: Trial, dataset: Dataset, n_simulations: int) -> Measurements:
    """The third covariate against Gaussian ones, given the first two."""
    X, y = dataset.X, dataset.y
    loss = gc.L1(n_simulations, integer_seed(trial.rng()))
    two = summaries.refit(X, y, [0, 1], gc.L1(1))
    three = unguarded.stepwise(X, y, alpha=1, include=[0, 1], loss=loss)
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
    fit = unguarded.stepwise(waves, detrended, loss="huber")
    periods = [waves.period(index) for index in fit.indices[::2]]
    days = dataset.X[:, 0].astype("datetime64[D]")
    _, day_of_year = np.unique([str(day)[5:] for day in days], return_inverse=True)
    residuals = detrended - fit.predict(waves)
    return {
        "n": n,
        "pairs": len(periods),
        **{f"period{k}": period for k, period in enumerate(periods[:7], 1)},
        **{f"years{k}": period / 365.25 for k, period in enumerate(periods[:5], 1)},
        "distinct_period5": distinct_periods(periods, n)[4],
        "residual_by_day": np.bincount(day_of_year, residuals) / np.bincount(day_of_year),
    }
