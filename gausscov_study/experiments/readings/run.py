"""The readings as experiments."""

from typing import Any

import gausscov_core as gc
from gausscov_study.designs.van_de_geer import equicorrelated_sample, interval_quality
from gausscov_study.experiments.readings import programs, settings
from gausscov_study.experiments.trial import Measurements, Trial
from gausscov_study.methods import unguarded


def exact(trial: Trial, reading: str, **arguments: Any) -> Measurements:
    """`reading` names a function of `programs` or `settings`."""
    return getattr(programs if hasattr(programs, reading) else settings, reading)(**arguments)


def empty_as_zero(trial: Trial, active: int, upper: float) -> Measurements:
    """ProPre1's intervals, where a run that selects nothing counts as length 0."""
    X, y, beta = equicorrelated_sample(trial.rng(), active, upper)
    chosen = unguarded.preconditioned_stepwise(X, y).indices
    if not len(chosen):
        return {"active.length": 0, "inactive.length": 0}
    bounds = gc.coefficient_intervals(X, y, chosen)
    return {
        k: v for k, v in interval_quality(beta, bounds.lower, bounds.upper).items() if "length" in k
    }
