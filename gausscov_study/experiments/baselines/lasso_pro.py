"""The desparsified lasso, on the same draws as Gaussian covariates."""

from gausscov_study.designs.papers import VanDeGeer
from gausscov_study.experiments.intervals import interval_quality
from gausscov_study.experiments.trial import Measurements, Trial
from gausscov_study.methods.desparsified import DesparsifiedLasso


def lasso_pro(trial: Trial, design: VanDeGeer) -> Measurements:
    sample = design.draw(trial.rng())
    estimates = DesparsifiedLasso(start="scaled").estimates(sample.X, sample.y, trial.rng("lasso"))
    found = trial.scored(estimates.significant(0.05), sample, "power", "fwer")
    quality = interval_quality(sample, *estimates.intervals())
    return found | quality | {"gap": estimates.gap}
