"""The readings as experiments."""

from typing import Any

import gausscov_core as gc
from gausscov_study.designs.papers import VanDeGeer
from gausscov_study.experiments.intervals import interval_quality
from gausscov_study.experiments.readings import programs, settings
from gausscov_study.experiments.trial import Measurements, Trial, only
from gausscov_study.methods import unguarded


def exact(trial: Trial, reading: str, **arguments: Any) -> Measurements:
    """`reading` names a function of `programs` or `settings`."""
    return getattr(programs if hasattr(programs, reading) else settings, reading)(**arguments)


def empty_as_zero(trial: Trial, design: VanDeGeer) -> Measurements:
    """ProPre1's intervals, where a run that selects nothing counts as length 0."""
    sample = design.draw(trial.rng())
    chosen = unguarded.preconditioned_stepwise(sample.X, sample.y).indices
    if not len(chosen):
        return {"active.length": 0, "inactive.length": 0}
    bounds = gc.coefficient_intervals(sample.X, sample.y, chosen)
    quality = interval_quality(sample, bounds.lower, bounds.upper)
    return only(quality, "active.length", "inactive.length")
