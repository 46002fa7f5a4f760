"""The Gaussian covariate rows of Tables 1 to 5 in `stepwise`."""

import numpy as np

import gausscov_core as gc
from gausscov_core.engine.arrays import Floats
from gausscov_study.designs import covariates
from gausscov_study.experiments.trial import Measurements, Trial, errors, only, prefixed

_LEVELS = {"01": 0.01, "05": 0.05, "10": 0.1}
_ROWS, _COLUMNS, _CORRELATION = 100, 500, 0.8  # in all designs of van de Geer et al.


def false_discoveries(trial: Trial, n: int, q: int, losses: list[str]) -> Measurements:
    rng = trial.rng()
    X, true = covariates.autoregressive(rng, n, q, 0.5), range(1, 21)
    y = covariates.binary_response(rng, 0.08 * X[:, true].sum(axis=1))
    measured: Measurements = {}
    for loss in losses:
        fit = gc.stepwise(X, y, max(_LEVELS.values()), loss=loss)
        for label, alpha in _LEVELS.items():
            # A stricter level walks the same path and stops sooner.
            selected = fit.indices[np.logical_and.accumulate(fit.p_values < alpha)]
            measured |= prefixed(f"{loss}.{label}", only(errors(selected, true), "fp", "tp"))
    return measured


def equicorrelated_sample(trial: Trial, active: int, upper: float) -> tuple[Floats, Floats, Floats]:
    """X, y and the coefficients of the design of van de Geer et al. (2014)."""
    rng = trial.rng()
    X, beta = covariates.equicorrelated(rng, _ROWS, _COLUMNS, _CORRELATION), np.zeros(_COLUMNS)
    beta[:active] = rng.uniform(0, upper, active)
    return X, X @ beta + rng.standard_normal(_ROWS), beta


def interval_quality(beta: Floats, lower: Floats, upper: Floats) -> Measurements:
    covered, lengths, active = (lower <= beta) & (beta <= upper), upper - lower, beta != 0
    return {
        "active.cover": covered[active].mean(),
        "active.length": lengths[active].mean(),
        "inactive.cover": covered[~active].mean(),
        "inactive.length": lengths[~active].mean(),
    }


def three_procedures(X: Floats, y: Floats) -> dict[str, gc.Fit]:
    return {
        "progau": gc.stepwise(X, y),
        "propre1": gc.preconditioned_stepwise(X, y),
        "propre2": gc.preconditioned_stepwise(X, y, confirm=True),
    }


def equicorrelated(trial: Trial, active: int, upper: float) -> Measurements:
    X, y, beta = equicorrelated_sample(trial, active, upper)
    measured: Measurements = {}
    for name, fit in three_procedures(X, y).items():
        bounds = gc.coefficient_intervals(X, y, fit.indices)
        part = only(errors(fit.indices, range(active)), "power", "fwer")
        quality = interval_quality(beta, bounds.lower, bounds.upper)
        measured |= prefixed(name, part | quality)
        if name == "propre1":  # another reading: a run that selects nothing counts as zero
            found_any = len(fit.indices) > 0
            measured |= prefixed("or_zero", {key: v * found_any for key, v in quality.items()})
    return measured


def oracle_deviation(trial: Trial, active: int) -> Measurements:
    """The large-sample standard deviation of a coefficient when the active set is known."""
    covariance = _CORRELATION + (1 - _CORRELATION) * np.eye(active)
    return {"deviation": np.sqrt(np.linalg.inv(covariance)[0, 0] / _ROWS)}


def preconditioning(trial: Trial, q: int, correlations: list[float]) -> Measurements:
    """The design of Jia and Rohe (2015). All correlations share one draw of the noise."""
    rng = trial.rng()
    n, true = 250, range(20)
    independent, common = rng.standard_normal((n, q)), rng.standard_normal((n, 1))
    noise = rng.standard_normal(n)
    measured: Measurements = {}
    for rho in correlations:
        X = np.sqrt(1 - rho) * independent
        X += np.sqrt(rho) * common
        for name, fit in three_procedures(X, 3 * X[:, true].sum(axis=1) + noise).items():
            part = only(errors(fit.indices, true), "fn", "fp")
            measured |= prefixed(f"rho{round(100 * rho):02}.{name}", part)
    return measured


def logistic_toeplitz(trial: Trial, upper: float) -> Measurements:
    rng = trial.rng()
    X = covariates.autoregressive(rng, _ROWS, _COLUMNS, _CORRELATION)
    y = covariates.binary_response(rng, X[:, :3] @ rng.uniform(0, upper, 3))
    return only(errors(gc.stepwise(X, y, loss="kl").indices, range(3)), "power", "fwer")
