"""Whether values look Gaussian, by their skewness, kurtosis and size.

The values must not be so large or small that their fourth powers overflow. Unit vectors will do.
"""

import math

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_core.base.compilation import kernel
from gausscov_core.guard.limits import (
    CAP,
    CAPPED_MEAN,
    ERRORS_OF_A_MOMENT,
    OUTSTANDING_MARGIN,
    OUTSTANDING_SHARE,
    SMALL_KURTOSIS,
    SMALL_SKEWNESS,
)


def irregularity(rows: Floats) -> Floats:
    """Return how far each row is from Gaussian, where above 1 is too far. Light tails pass."""
    found = np.empty(len(rows))
    _measure_rows(np.ascontiguousarray(rows), _most_moments(rows.shape[1]), found)
    return found


def is_near_gaussian(values: Floats) -> bool:
    return bool(irregularity(values[None])[0] <= 1)


def inflation(statistics: Floats) -> Floats:
    """Return each row's mean as a multiple of chi-squared's. A cap lets a few count little."""
    return np.minimum(statistics, CAP).sum(axis=-1) / (CAPPED_MEAN * max(statistics.shape[-1], 1))


def outstanding_size(n: int) -> float:
    """Return the size from which an entry of a unit vector of length n stands out."""
    return math.sqrt(max(OUTSTANDING_SHARE, (2 * math.log(n) + OUTSTANDING_MARGIN) / n))


def has_gaussian_steps(
    directions: Floats, loadings: Floats, residual: Floats, clear: float
) -> bool:
    """Return whether each step is plainly Gaussian, and none has a value that stands out.

    A step takes one direction out of the response, and the last leaves `residual`. It is plainly
    Gaussian if the residual before it is near Gaussian, or if its direction is and its likelihood
    ratio statistic exceeds `clear`.
    """
    limit = outstanding_size(len(residual))
    most = _most_moments(len(residual))
    return _check_steps(directions, loadings, residual.copy(), most, limit, clear)


def _most_moments(n: int) -> tuple[float, float]:
    """Return the most skewness and excess kurtosis that n values of a Gaussian look may have."""
    skewness = max(ERRORS_OF_A_MOMENT * math.sqrt(6 / n), SMALL_SKEWNESS)
    kurtosis = max(ERRORS_OF_A_MOMENT * math.sqrt(24 / n), SMALL_KURTOSIS)
    return skewness, kurtosis


@kernel(from_python=False)
def _irregularity(values: Floats, most: tuple[float, float]) -> float:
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
    most_skewness, most_kurtosis = most
    return max(abs(skewness) / most_skewness, kurtosis / most_kurtosis)


@kernel()
def _measure_rows(rows: Floats, most: tuple[float, float], found: Floats) -> None:
    for row in range(len(rows)):
        found[row] = _irregularity(rows[row], most)


@kernel()
def _check_steps(
    directions: Floats,
    loadings: Floats,
    residual: Floats,
    most: tuple[float, float],
    limit: float,
    clear: float,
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
        if _irregularity(residual, most) > 1:
            is_strong = after < before * math.exp(-clear / (n - step))
            if not is_strong or _irregularity(directions[step], most) > 1:
                return False
    return True
