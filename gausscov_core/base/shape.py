"""Whether values look Gaussian, by their skewness, kurtosis and size.

The values must not be so large or small that their fourth powers overflow. Unit vectors will do.
"""

import math

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_core.base.compilation import kernel

# Skewness and excess kurtosis count if they exceed both so many standard errors and these sizes.
_STANDARD_ERRORS, _SMALL_SKEWNESS, _SMALL_KURTOSIS = 2.5, 0.2, 0.3
# A value stands out if it holds this share of its vector's sum of squares, and its squared
# standard score exceeds the Gaussian maximum of 2 log n by this margin.
_SHARE, _MARGIN = 0.1, 6.0
# A cap, and the mean of a chi-squared with one degree of freedom under it.
_CAP, _CAPPED_MEAN = 6.0, 0.974


def irregularity(rows: Floats) -> Floats:
    """Return how far each row is from Gaussian, where above 1 is too far. Light tails pass."""
    found = np.empty(len(rows))
    _measure_rows(np.ascontiguousarray(rows), found)
    return found


def is_near_gaussian(values: Floats) -> bool:
    return bool(irregularity(values[None])[0] <= 1)


def inflation(statistics: Floats) -> Floats:
    """Return each row's mean as a multiple of chi-squared's. A cap lets a few count little."""
    return np.minimum(statistics, _CAP).sum(axis=-1) / (_CAPPED_MEAN * max(statistics.shape[-1], 1))


def outstanding_size(n: int) -> float:
    """Return the size from which an entry of a unit vector of length n stands out."""
    return math.sqrt(max(_SHARE, (2 * math.log(n) + _MARGIN) / n))


def has_gaussian_steps(
    directions: Floats, loadings: Floats, residual: Floats, clear: float
) -> bool:
    """Return whether each step is plainly Gaussian, and none has a value that stands out.

    A step takes one direction out of the response, and the last leaves `residual`. It is plainly
    Gaussian if the residual before it is near Gaussian, or if its direction is and its likelihood
    ratio statistic exceeds `clear`.
    """
    limit = outstanding_size(len(residual))
    return _check_steps(directions, loadings, residual.copy(), limit, clear)


@kernel(from_python=False)
def _irregularity(values: Floats) -> float:
    n = len(values)
    total = squares = cubes = fourth_powers = 0.0
    for i in range(n):
        total += values[i]
    for i in range(n):
        deviation = values[i] - total / n
        square = deviation * deviation
        squares += square
        cubes += square * deviation
        fourth_powers += square * square
    if squares * squares == 0:
        return 0.0
    skewness = math.sqrt(n) * cubes / (squares * math.sqrt(squares))
    kurtosis = n * fourth_powers / (squares * squares) - 3
    most_skewness = max(_STANDARD_ERRORS * math.sqrt(6 / n), _SMALL_SKEWNESS)
    most_kurtosis = max(_STANDARD_ERRORS * math.sqrt(24 / n), _SMALL_KURTOSIS)
    return max(abs(skewness) / most_skewness, kurtosis / most_kurtosis)


@kernel()
def _measure_rows(rows: Floats, found: Floats) -> None:
    for row in range(len(rows)):
        found[row] = _irregularity(rows[row])


@kernel()
def _check_steps(
    directions: Floats, loadings: Floats, residual: Floats, limit: float, clear: float
) -> bool:
    n = len(residual)
    for step in range(len(directions) - 1, -1, -1):
        n_outstanding, before, after = 0, 0.0, 0.0
        for i in range(n):
            after += residual[i] * residual[i]
            residual[i] += loadings[step] * directions[step, i]
            before += residual[i] * residual[i]
            n_outstanding += abs(directions[step, i]) > limit
        if n_outstanding:
            return False
        if _irregularity(residual) > 1:
            is_strong = after < before * math.exp(-clear / (n - step))
            if not is_strong or _irregularity(directions[step]) > 1:
                return False
    return True
