"""Knockoffs on the tutorials and the real data."""

from collections.abc import Iterator
from typing import Any

from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.papers import Tutorial
from gausscov_study.designs.sample import Sample
from gausscov_study.experiments.baselines.stored import stored
from gausscov_study.experiments.trial import Measurements, Trial, timed
from gausscov_study.methods.knockoffs import Contest, Knockoffs, knockoff_plus

_REAL_DATA_FDR = 0.5


def tutorial(trial: Trial, design: Tutorial, fdr: float, known_covariance: bool) -> Measurements:
    sample = design.draw(trial.rng())
    record: Measurements = {}
    for name, contest, drawing in tutorial_contests(trial, sample, known_covariance):
        statistics, fitting = timed(contest.statistics, sample.X, sample.y, design.family)
        record |= stored(name, knockoff_plus(statistics, fdr), drawing + fitting)
        record |= trial.for_witness(f"{name}.statistics", statistics)
        if known_covariance and name == "knockoffs":
            record |= stored("knockoffs_fdr10", knockoff_plus(statistics, 0.1), drawing + fitting)
    return record


def tutorial_contests(
    trial: Trial, sample: Sample, known_covariance: bool
) -> Iterator[tuple[str, Contest, float]]:
    """Yield each kind of knockoffs under its name, with the seconds that drawing them took."""
    method = Knockoffs(covariance=sample.covariance_matrix() if known_covariance else None)
    yield "knockoffs", *timed(method.contest, sample.X, trial.rng("knockoffs"))
    if known_covariance:
        yield "knockoffs_second_order", *timed(Knockoffs().contest, sample.X, trial.rng("second"))


def applications(
    trial: Trial, dataset: Dataset, knockoffs: str | None, times: int, **_: Any
) -> Measurements:
    """`knockoffs` is the family of their lasso. Only the very first application is timed."""
    if knockoffs is None:
        return {}
    record: Measurements = {}
    for k in range(times):
        name, is_timed = f"knockoffs{k}", k == trial.replicate == 0
        contest, drawing = timed(Knockoffs().contest, dataset.X, trial.rng(name))
        statistics, fitting = timed(
            contest.statistics, dataset.X, dataset.y, knockoffs, screen=not is_timed
        )
        seconds = drawing + fitting if is_timed else None
        record |= stored(name, knockoff_plus(statistics, _REAL_DATA_FDR), seconds)
        record |= trial.for_witness(f"{name}.statistics", statistics)
        record[f"plain_threshold{k}"] = len(knockoff_plus(statistics, _REAL_DATA_FDR, offset=0))
    return record
