"""A linear map of the rows, after which their errors are uncorrelated and of equal size."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints


def sparse_rows(values: Floats, places: Ints, starts: Ints, width: int) -> Any:
    """Return a CSR matrix. SciPy's module loads slowly, so selections without it never do that."""
    from scipy import sparse

    return sparse.csr_array((values, places, starts), shape=(len(starts) - 1, width))


def weighting(weights: Floats) -> Any:
    """Return the filter that multiplies each row by the root of its weight."""
    n = len(weights)
    return sparse_rows(np.sqrt(weights), np.arange(n), np.arange(n + 1), n)


def by_cluster(values: Floats, clusters: Ints) -> Any:
    """Return the matrix with a row for each cluster, which holds the `values` of its members."""
    order = np.argsort(clusters, kind="stable")
    starts = np.append(0, np.cumsum(np.bincount(clusters)))
    return sparse_rows(values[order], order, starts, len(clusters))


@dataclass(frozen=True, eq=False)
class Whitening:
    """W = c R (I - U' diag(1 - kept) U) F.

    F is the sparse `row_filter`, which weights, averages or differences rows. The rows of U, the
    `directions`, are orthonormal, and W keeps the share `kept` of each. The rotation R and the
    factor c make W1 = 1. They change no P-value, and let whitened data have an ordinary intercept.

    `estimates` are what a fit reports. `log_gains` say how W scales each of a fixed set of
    patterns, so that two estimates of one covariance can be compared.
    """

    row_filter: Any
    directions: Any = None
    kept: Floats = field(default_factory=lambda: np.ones(0))
    estimates: dict[str, Any] = field(default_factory=dict)
    log_gains: Floats = field(default_factory=lambda: np.zeros(1))

    @property
    def n_rows(self) -> int:
        """The number of whitened rows."""
        return int(self.row_filter.shape[0])

    @cached_property
    def scale(self) -> float:
        """The factor c."""
        return math.sqrt(self.n_rows) / float(np.linalg.norm(self._constant))

    def distance(self, other: "Whitening") -> float:
        """Return the logarithm of the largest factor by which they differ on two patterns."""
        return float(np.ptp(self.log_gains - other.log_gains))

    def apply(self, vectors: Floats) -> Floats:
        """Return Wv for each row v of `vectors`. A constant stays exactly as it is."""
        levels = vectors[:, :1]
        rotated = self._rotate(self.unrotated(vectors - levels), *self._plane)
        rotated *= self.scale
        rotated += levels
        return rotated

    def transposed(self, vectors: Floats) -> Floats:
        """Return W'v for each row v. Its products with X are those of v with the whitened X."""
        return np.ascontiguousarray((self._filter_transposed @ self.before_filter(vectors).T).T)

    def before_filter(self, vectors: Floats) -> Floats:
        """Return `transposed` but for its last factor, F'."""
        return self._shrink(self._rotate(vectors * self.scale, *self._plane[::-1]).T).T

    def unrotated(self, vectors: Floats) -> Floats:
        """Return the vectors whitened without R and c, which leaves their angles as they are."""
        return np.ascontiguousarray(self._shrink(self.row_filter @ vectors.T).T)

    def _shrink(self, columns: Floats) -> Floats:
        if self.directions is None or self.kept.min() == 1:
            return columns
        removed = (self.directions @ columns) * (1 - self.kept)[:, None]
        return columns - self._directions_transposed @ removed

    @staticmethod
    def _rotate(vectors: Floats, start: Floats, end: Floats) -> Floats:
        """Turn the vectors, in place, in the plane that takes the unit vector `start` to `end`."""
        plane = np.vstack([start + end, end])
        along = vectors @ np.vstack([plane[0] / -(1 + start @ end), 2 * start]).T
        vectors += along @ plane
        return vectors

    @cached_property
    def _constant(self) -> Floats:
        return self.unrotated(np.ones((1, self.row_filter.shape[1])))[0]

    @cached_property
    def _plane(self) -> tuple[Floats, Floats]:
        flat = np.full(self.n_rows, self.n_rows**-0.5)
        return self._constant / np.linalg.norm(self._constant), flat

    @cached_property
    def _filter_transposed(self) -> Any:
        return self.row_filter.T

    @cached_property
    def _directions_transposed(self) -> Any:
        return self.directions.T
