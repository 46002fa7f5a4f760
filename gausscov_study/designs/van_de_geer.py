"""The design of van de Geer et al. (2014), and their measures of an interval's quality."""

import numpy as np

from gausscov_study.designs import covariates
from gausscov_study.values import Floats

ROWS, COLUMNS, CORRELATION = 100, 500, 0.8


def equicorrelated_sample(
    rng: np.random.Generator, active: int, upper: float
) -> tuple[Floats, Floats, Floats]:
    """X, y and the coefficients."""
    X, beta = covariates.equicorrelated(rng, ROWS, COLUMNS, CORRELATION), np.zeros(COLUMNS)
    beta[:active] = rng.uniform(0, upper, active)
    return X, X @ beta + rng.standard_normal(ROWS), beta


def interval_quality(beta: Floats, lower: Floats, upper: Floats) -> dict[str, float]:
    covered, lengths, active = (lower <= beta) & (beta <= upper), upper - lower, beta != 0
    return {
        "active.cover": covered[active].mean(),
        "active.length": lengths[active].mean(),
        "inactive.cover": covered[~active].mean(),
        "inactive.length": lengths[~active].mean(),
    }
