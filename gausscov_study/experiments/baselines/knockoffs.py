"""Knockoffs on the tutorials and the real data."""

from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.covariates import autoregressive_covariance
from gausscov_study.designs.tutorials import SIZE, tutorial_sample
from gausscov_study.experiments.baselines.stored import applied, stored
from gausscov_study.experiments.trial import Measurements, Trial, timed
from gausscov_study.methods.knockoffs import Knockoffs, knockoff_plus

_REAL_DATA_FDR = 0.5


def tutorial(
    trial: Trial, rho: float, amplitude: float, family: str, fdr: float, known_covariance: bool
) -> Measurements:
    X, y, _ = tutorial_sample(trial.rng(), rho, amplitude, family)
    covariance = autoregressive_covariance(SIZE, rho) if known_covariance else None
    knockoffs = Knockoffs(family=family, covariance=covariance)
    statistics, seconds = timed(knockoffs.statistics, X, y, trial.rng("knockoffs"))
    record = stored("knockoffs", knockoff_plus(statistics, fdr), seconds)
    if known_covariance:
        record |= stored("knockoffs_fdr10", knockoff_plus(statistics, 0.1), seconds)
        estimated, seconds = timed(Knockoffs(fdr, family=family).select, X, y, trial.rng("second"))
        record |= stored("knockoffs_second_order", estimated.indices, seconds)
    return record


def applications(
    trial: Trial, dataset: Dataset, family: str, knockoffs: bool, times: int
) -> Measurements:
    method = Knockoffs(_REAL_DATA_FDR, family=family)
    return applied(trial, "knockoffs", method, dataset.X, dataset.y, times if knockoffs else 0)
