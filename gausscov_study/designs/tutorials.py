"""Tutorials 1 and 2 of the R package knockoff."""

import numpy as np

from gausscov_core.engine.arrays import Floats, Ints
from gausscov_study.designs import covariates
from gausscov_study.methods.cross_validation import Cut

SIZE, SIGNALS = 1000, 60
# The lassos' errors have one minimum here, at about 0.13 and 0.3 of the largest penalty.
CUTS = {"gaussian": Cut(0.095, rise=0.0), "binomial": Cut(0.21, rise=0.0)}


def tutorial_sample(
    rng: np.random.Generator, rho: float, amplitude: float, family: str
) -> tuple[Floats, Floats, Ints]:
    """X, y and the true columns."""
    X = covariates.autoregressive(rng, SIZE, SIZE, rho)
    true = rng.choice(SIZE, SIGNALS, replace=False)
    signal = amplitude / np.sqrt(SIZE) * X[:, true].sum(axis=1)
    if family == "binomial":
        return X, covariates.binary_response(rng, signal), true
    return X, signal + rng.standard_normal(SIZE), true
