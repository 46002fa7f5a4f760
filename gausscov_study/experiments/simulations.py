"""The Gaussian covariate rows of Tables 1 to 5 in `stepwise`."""

from dataclasses import replace

import numpy as np

import gausscov_core as gc
from gausscov_study.designs.papers import Candes, JiaRohe, Toeplitz, VanDeGeer
from gausscov_study.experiments.intervals import interval_quality
from gausscov_study.experiments.trial import Measurements, Trial, prefixed
from gausscov_study.methods import unguarded
from gausscov_study.values import Floats, Ints

_LEVELS = {"01": 0.01, "05": 0.05, "10": 0.1}
_ALPHA, _SCREENING_ALPHA = 0.01, 0.5


def false_discoveries(trial: Trial, design: Candes, losses: list[str]) -> Measurements:
    sample = design.draw(trial.rng())
    measured: Measurements = {}
    for loss in losses:
        fit = unguarded.stepwise(sample.X, sample.y, max(_LEVELS.values()), loss=loss)
        for label, alpha in _LEVELS.items():
            found = trial.scored(_at_stricter_level(fit, alpha), sample, "fp", "tp")
            measured |= prefixed(f"{loss}.{label}", found)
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


def equicorrelated(trial: Trial, design: VanDeGeer) -> Measurements:
    sample = design.draw(trial.rng())
    measured: Measurements = {}
    for name, selected in three_procedures(sample.X, sample.y).items():
        bounds = gc.coefficient_intervals(sample.X, sample.y, selected)
        found = trial.scored(selected, sample, "power", "fwer", "fp", "fn")
        measured |= prefixed(name, found | interval_quality(sample, bounds.lower, bounds.upper))
    return measured


def oracle_deviation(trial: Trial, design: VanDeGeer) -> Measurements:
    """The large-sample standard deviation of a coefficient when the active set is known."""
    covariance = design.rho + (1 - design.rho) * np.eye(design.signals)
    return {"deviation": np.sqrt(np.linalg.inv(covariance)[0, 0] / design.n)}


def preconditioning(trial: Trial, design: JiaRohe, correlations: list[float]) -> Measurements:
    """All correlations share their random numbers."""
    measured: Measurements = {}
    for rho in correlations:
        sample = replace(design, rho=rho).draw(trial.rng())
        for name, selected in three_procedures(sample.X, sample.y).items():
            found = trial.scored(selected, sample, "fn", "fp")
            measured |= prefixed(f"rho{round(100 * rho):02}.{name}", found)
    return measured


def logistic_toeplitz(trial: Trial, design: Toeplitz) -> Measurements:
    sample = design.draw(trial.rng())
    selected = unguarded.stepwise(sample.X, sample.y, loss="kl").indices
    return trial.scored(selected, sample, "power", "fwer")
