"""The Gaussian covariate rows of Tables 1 to 5 in `stepwise`."""

import numpy as np

import gausscov_core as gc
from gausscov_study.designs import covariates
from gausscov_study.designs.normals import standard_normal
from gausscov_study.designs.van_de_geer import (
    COLUMNS,
    CORRELATION,
    ROWS,
    equicorrelated_sample,
    interval_quality,
)
from gausscov_study.experiments.trial import Measurements, Trial, errors, only, prefixed
from gausscov_study.methods import unguarded
from gausscov_study.values import Floats, Ints

_LEVELS = {"01": 0.01, "05": 0.05, "10": 0.1}
_ALPHA, _SCREENING_ALPHA = 0.01, 0.5


def false_discoveries(trial: Trial, n: int, q: int, losses: list[str]) -> Measurements:
    rng = trial.rng()
    X, true = covariates.chained(standard_normal(rng, (q, n)), 0.5), range(1, 21)
    y = covariates.binary_response(rng, 0.08 * X[:, true].sum(axis=1))
    measured: Measurements = {}
    for loss in losses:
        fit = unguarded.stepwise(X, y, max(_LEVELS.values()), loss=loss)
        for label, alpha in _LEVELS.items():
            selected = _at_stricter_level(fit, alpha)
            measured |= prefixed(f"{loss}.{label}", only(errors(selected, true), "fp", "tp"))
    return measured


def _at_stricter_level(fit: gc.Fit, alpha: float) -> Ints:
    """Return what the selection would have been. It walks the same path and stops sooner."""
    return fit.indices[np.logical_and.accumulate(fit.p_values < alpha)]


def three_procedures(X: Floats, y: Floats) -> dict[str, Ints]:
    """Return the columns of ProGau, ProPre1 and ProPre2. The last two share one transformation."""
    screened = unguarded.preconditioned_stepwise(X, y, _SCREENING_ALPHA)
    is_confirmed = gc.subset_p_values(X, y, screened.indices) < _ALPHA
    return {
        "progau": unguarded.stepwise(X, y, _ALPHA).indices,
        "propre1": _at_stricter_level(screened, _ALPHA),
        "propre2": screened.indices[is_confirmed],
    }


def equicorrelated(trial: Trial, active: int, upper: float) -> Measurements:
    X, y, beta = equicorrelated_sample(trial.rng(), active, upper)
    measured: Measurements = {}
    for name, selected in three_procedures(X, y).items():
        bounds = gc.coefficient_intervals(X, y, selected)
        part = only(errors(selected, range(active)), "power", "fwer", "fp", "fn")
        quality = interval_quality(beta, bounds.lower, bounds.upper)
        measured |= prefixed(name, part | quality)
    return measured


def oracle_deviation(trial: Trial, active: int) -> Measurements:
    """The large-sample standard deviation of a coefficient when the active set is known."""
    covariance = CORRELATION + (1 - CORRELATION) * np.eye(active)
    return {"deviation": np.sqrt(np.linalg.inv(covariance)[0, 0] / ROWS)}


def preconditioning(trial: Trial, q: int, correlations: list[float]) -> Measurements:
    """The design of Jia and Rohe (2015). All correlations share one draw of the noise."""
    rng = trial.rng()
    n, true = 250, range(20)
    independent, common = standard_normal(rng, (n, q)), rng.standard_normal((n, 1))
    noise = rng.standard_normal(n)
    measured: Measurements = {}
    for rho in correlations:
        X = np.sqrt(1 - rho) * independent
        X += np.sqrt(rho) * common
        for name, selected in three_procedures(X, 3 * X[:, true].sum(axis=1) + noise).items():
            part = only(errors(selected, true), "fn", "fp")
            measured |= prefixed(f"rho{round(100 * rho):02}.{name}", part)
    return measured


def logistic_toeplitz(trial: Trial, upper: float) -> Measurements:
    rng = trial.rng()
    X = covariates.autoregressive(rng, ROWS, COLUMNS, CORRELATION)
    y = covariates.binary_response(rng, X[:, :3] @ rng.uniform(0, upper, 3))
    return only(errors(unguarded.stepwise(X, y, loss="kl").indices, range(3)), "power", "fwer")
