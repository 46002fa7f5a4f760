"""What a batch of selections is given, and what it returns."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gausscov_core.base.arrays import SINGLE_EPSILON, Floats, Ints, blocks
from gausscov_core.base.threads import in_parallel
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.scoring.tile import Columns

# One thread has at most so many selections in hand, whose state is at most so many numbers.
_MOST_AT_ONCE, _MOST_NUMBERS = 256, 1 << 24
# The state of a selection has q products, and room for about so many directions of n numbers.
_USUAL_DIRECTIONS = 32


class Rule(NamedTuple):
    """When a selection stops, and whether it is repeated on the columns that are left."""

    alpha: float
    nu: float
    is_repeated: bool


class Selections(NamedTuple):
    """One entry for each selected column, in order of selection and then of entry."""

    problems: Ints
    columns: Ints
    p_values: Floats


def centred_columns(source: Standardised, compress: bool = False) -> Columns:
    """Return the unit columns, centred so exactly that a fit needs no intercept.

    `compress` trades the rows for an equivalent triangular factor, where that is smaller.
    """
    n, q = source.candidates.shape
    exact = np.empty((q, n))
    for part in blocks(q, 16 * n):
        columns = exact[part]
        np.subtract(source.candidates.view(part), source.means[part, None], out=columns)
        columns -= (columns @ np.full(n, 1 / n))[:, None]
        columns *= source.scales[part, None]
    if compress and n > 2 * q:
        exact = np.ascontiguousarray(np.transpose(np.linalg.qr(exact.T, mode="r")))
    rough = np.ascontiguousarray(exact.T, dtype=np.float32)
    rounding = SINGLE_EPSILON * (4 + math.sqrt(len(rough)))
    errors = np.full(q, rounding + np.median(source.noise), dtype=np.float32)
    return Columns(exact, rough, source.noise, errors, source.scales > 0)


def in_tiles(X: Columns, count: int, solve: Callable[[slice], Selections]) -> Selections:
    """Return the selections of `count` problems. Threads `solve` slices of them side by side."""
    q, n = X.exact.shape
    fitting = _MOST_NUMBERS // max(q, _USUAL_DIRECTIONS * n)
    size = min(max(fitting, 1), _MOST_AT_ONCE)

    def solve_from(start: int) -> Selections:
        found = solve(slice(start, min(start + size, count)))
        return found._replace(problems=found.problems + start)

    parts = in_parallel(solve_from, range(0, count, size))
    return Selections(*map(np.concatenate, zip(*parts, strict=True)))
