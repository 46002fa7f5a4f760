"""What a batch of selections is given, and what it returns."""

import math
from typing import Any, NamedTuple

import numpy as np

from gausscov_core.base.arrays import SINGLE_EPSILON, Floats, Ints, Singles, blocks
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.standardised import standardise

# An X with at most this many entries stays in the cache in single precision.
SMALL = 1 << 20


class Rule(NamedTuple):
    """When a selection stops, and how often it is repeated on the columns that are left."""

    alpha: float
    nu: float
    pool: int
    max_approximations: int = 1


class Tasks(NamedTuple):
    """Problems by row: each has `barred` columns and `left_out` rows, and may share one target."""

    targets: Floats
    noise: Floats
    barred: Ints
    left_out: Ints


class Selections(NamedTuple):
    """One entry for each selected column, in order of problem and then of entry."""

    problems: Ints
    columns: Ints
    p_values: Floats


class SharedColumns:
    """Centred unit columns: `exact` has them as rows, and `rough` as columns in float32."""

    def __init__(self, candidates: Candidates, compress: bool = False, ignored: Any = ()) -> None:
        """`compress` trades the rows for an equivalent triangular factor where that is smaller."""
        n, q = candidates.shape
        self.source = source = standardise(candidates, True, ignored)
        self.constant = source.scales == 0
        self.exact = np.empty((q, n))
        for part in blocks(q, 16 * n):
            columns = self.exact[part]
            with np.errstate(invalid="ignore"):  # an ignored column may hold anything
                np.subtract(candidates.view(part), source.means[part, None], out=columns)
                columns -= (columns @ np.full(n, 1 / n))[:, None]
                columns *= source.scales[part, None]
        self.exact[self.constant] = 0
        if compress and n > 2 * q:
            self.exact = np.ascontiguousarray(np.transpose(np.linalg.qr(self.exact.T, mode="r")))
        self.rough = np.ascontiguousarray(self.exact.T, dtype=np.float32)
        self.noise, self.dof = source.noise, n - 1
        self.is_small = self.exact.size <= SMALL
        # A bound on the error of a rough product of unit vectors.
        rounding = SINGLE_EPSILON * (4 + math.sqrt(self.exact.shape[1]))
        self.error = rounding + float(np.median(self.noise))
        # The rough products of all columns with each other, where the compiled loop reuses them.
        self.gram: Singles | None = None
