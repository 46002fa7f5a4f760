"""Whether the method overfits: its error on its own rows and on held-out ones."""

from typing import Any

from gausscov_study.designs.held_out import optimism_of, sample_with_held_out_rows
from gausscov_study.experiments.trial import Measurements, Trial, prefixed
from gausscov_study.methods import unguarded


def optimism(trial: Trial, **design: Any) -> Measurements:
    """Return the errors of the default selection, and of the lasso where it ran on this draw."""
    sample = sample_with_held_out_rows(trial.rng(), **design)
    fit = unguarded.stepwise(sample.X, sample.y)
    measured = prefixed("gaussian", optimism_of(sample, fit.indices, fit.coef, fit.intercept))
    return measured | prefixed("lasso", trial.baselines.get("lasso", {}))
