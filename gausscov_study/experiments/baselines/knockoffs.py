"""Knockoffs on the tutorials and the real data."""

from typing import Any

from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.covariates import autoregressive_covariance
from gausscov_study.designs.tutorials import SIZE, tutorial_sample
from gausscov_study.experiments.baselines.deviance import cross_validation_errors
from gausscov_study.experiments.baselines.lasso import CUTS
from gausscov_study.experiments.baselines.stored import stored
from gausscov_study.experiments.trial import Measurements, Trial, timed
from gausscov_study.methods.knockoffs import Knockoffs, knockoff_plus

_REAL_DATA_FDR = 0.5


def tutorial(
    trial: Trial, rho: float, amplitude: float, family: str, fdr: float, known_covariance: bool
) -> Measurements:
    X, y, _ = tutorial_sample(trial.rng(), rho, amplitude, family)
    covariance = autoregressive_covariance(SIZE, rho) if known_covariance else None
    knockoffs = Knockoffs(family=family, covariance=covariance)
    statistics, seconds = timed(knockoffs.statistics, X, y, trial.rng("knockoffs"), CUTS[family])
    record = stored("knockoffs", knockoff_plus(statistics, fdr), seconds)
    if known_covariance:
        record |= stored("knockoffs_fdr10", knockoff_plus(statistics, 0.1), seconds)
        estimated = Knockoffs(family=family)
        statistics, seconds = timed(estimated.statistics, X, y, trial.rng("second"), CUTS[family])
        record |= stored("knockoffs_second_order", knockoff_plus(statistics, fdr), seconds)
    return record


def applications(
    trial: Trial,
    dataset: Dataset,
    knockoffs: str | None,
    times: int,
    one_by_one: bool = False,
    **_: Any,
) -> Measurements:
    """`knockoffs` is the family of their lasso. Only the very first application is timed."""
    if knockoffs is None:
        return {}
    method = Knockoffs(family=knockoffs)
    record: Measurements = {}
    for k in range(times):
        is_timed, rng = k == trial.replicate == 0, trial.rng(f"knockoffs{k}")
        statistics, seconds = timed(
            method.statistics, dataset.X, dataset.y, rng, screen=not is_timed
        )
        record |= stored(
            f"knockoffs{k}",
            knockoff_plus(statistics, _REAL_DATA_FDR),
            seconds if is_timed else None,
        )
        record[f"plain_threshold{k}"] = len(knockoff_plus(statistics, _REAL_DATA_FDR, offset=0))
    return record | (cross_validation_errors(trial, dataset, record) if one_by_one else {})
