"""The scale and the P-value's factor for Huber's loss with c = 1: `stepwise`, section 2.2."""

import numpy as np
from scipy import stats

from gausscov_study.values import Floats

_CONSISTENCY = stats.norm.expect(lambda z: z**2, lb=-1, ub=1) + 2 * stats.norm.sf(1)


def first_scale(y: Floats) -> float:
    atom = np.unique(y, return_counts=True)[1].max()
    level = (len(y) + atom) / (2 * len(y)) if atom > 1 else 0.5
    return 1.4826 * float(np.quantile(np.abs(y - np.median(y)), level))


def next_scale(left: Floats, scale: float, n_columns: int) -> float:
    """Equation (16), for the residuals of a fit with an intercept and `n_columns` more."""
    squares = (np.clip(left, -scale, scale) ** 2).sum()
    return float(np.sqrt(squares / ((len(left) - n_columns - 1) * _CONSISTENCY)))


def factor(scaled: Floats) -> float:
    """Return the factor of equation (15), from the residuals in units of the scale."""
    return float(2 * (np.abs(scaled) <= 1).sum() / (np.clip(scaled, -1, 1) ** 2).sum())
