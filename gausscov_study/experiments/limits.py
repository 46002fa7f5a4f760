"""Two designs of ours in which false selections are far more frequent than α."""

from dataclasses import replace

import numpy as np

from gausscov_study.designs.papers import JiaRohe
from gausscov_study.designs.regression import Noise
from gausscov_study.experiments.trial import Measurements, Trial, errors, only, prefixed
from gausscov_study.methods import unguarded


def common_correlation(trial: Trial, design: JiaRohe, correlations: list[float]) -> Measurements:
    """The design of `stepwise` Table 4 at weaker correlations, with and without a remedy.

    What the columns have in common is close to their mean. `adjusted` puts that into the model.
    """
    measured: Measurements = {}
    for rho in correlations:
        sample = replace(design, rho=rho).draw(trial.rng())
        with_mean = np.column_stack([sample.X, sample.X.mean(axis=1)])
        selections = {
            "plain": unguarded.stepwise(sample.X, sample.y).indices,
            "adjusted": unguarded.stepwise(with_mean, sample.y, include=[design.q]).indices[1:],
        }
        for name, selected in selections.items():
            found = only(errors(selected, range(design.signals)), "fp", "fn", "fwer")
            measured |= prefixed(f"rho{round(100 * rho):02}.{name}", found)
    return measured


def unrelated_columns(trial: Trial, n: int, q: int, kind: str) -> Measurements:
    """Whether anything is selected at the level 0.05, where y is independent of all columns."""
    sample = Noise(n, q, kind).draw(trial.rng())
    return {"any": len(unguarded.stepwise(sample.X, sample.y, 0.05).indices) > 0}
