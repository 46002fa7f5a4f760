"""Knockoffs on the tutorials and the real data."""

from typing import Any

from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.covariates import autoregressive_covariance
from gausscov_study.designs.tutorials import SIZE, tutorial_sample
from gausscov_study.experiments.baselines.checked import checked_lasso
from gausscov_study.experiments.baselines.deviance import cross_validation_errors
from gausscov_study.experiments.baselines.stored import stored
from gausscov_study.experiments.trial import Measurements, Trial, timed
from gausscov_study.methods.knockoffs import Knockoffs, knockoff_plus
from gausscov_study.values import Floats

_REAL_DATA_FDR = 0.5


def tutorial(
    trial: Trial, rho: float, amplitude: float, family: str, fdr: float, known_covariance: bool
) -> Measurements:
    X, y, _ = tutorial_sample(trial.rng(), rho, amplitude, family)

    def filtered(covariance: Floats | None, draws: str, rates: dict[str, float]) -> Measurements:
        method = Knockoffs(family=family, covariance=covariance)
        contest, drawing_seconds = timed(method.contest, X, trial.rng(draws))
        fit = checked_lasso(
            trial, next(iter(rates)), contest.columns, y, family, contest.folds, "min"
        )
        statistics, record = contest.statistics(fit.path, fit.result), dict(fit.check)
        seconds = None if fit.seconds is None else drawing_seconds + fit.seconds
        for name, rate in rates.items():
            record |= stored(name, knockoff_plus(statistics, rate), seconds)
        return record

    if not known_covariance:
        return filtered(None, "knockoffs", {"knockoffs": fdr})
    known = autoregressive_covariance(SIZE, rho)
    exact = filtered(known, "knockoffs", {"knockoffs": fdr, "knockoffs_fdr10": 0.1})
    return exact | filtered(None, "second", {"knockoffs_second_order": fdr})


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
