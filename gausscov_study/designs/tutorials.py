"""Tutorials 1 and 2 of the R package knockoff."""

import numpy as np

from gausscov_study.designs import covariates
from gausscov_study.values import Floats, Ints

SIZE, SIGNALS = 1000, 60


def tutorial_sample(
    rng: np.random.Generator, rho: float, amplitude: float, family: str
) -> tuple[Floats, Floats, Ints]:
    """Return X, y and the true columns."""
    X = covariates.autoregressive(rng, SIZE, SIZE, rho)
    true = rng.choice(SIZE, SIGNALS, replace=False)
    signal = amplitude / np.sqrt(SIZE) * X[:, true].sum(axis=1)
    if family == "binomial":
        return X, covariates.binary_response(rng, signal), true
    return X, signal + rng.standard_normal(SIZE), true
