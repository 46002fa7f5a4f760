"""Columns of X as unit vectors, with the rounding error that each carries."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gausscov_core.base.arrays import EPSILON, SINGLE_EPSILON, Floats, Ints, Singles, blocks
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.groups import weighted_grams

# A sum of squares outside this range may have overflowed or underflowed on the way.
_SAFE_SQUARES = (1e-280, 1e280)
# The reciprocal of a smaller norm could overflow.
_SMALLEST_NORM = 1e-300
# A unit column has this raw sum of squares if its mean is 1000 times its spread.
_MOST_RAW_SQUARE = 1e6
# In units of rounding: what our own arithmetic adds to a unit column, and to a rough product.
# Sums are formed in blocks, so the latter grows slowly. It is seen to stay under 10.
_OWN_ROUNDING, _ROUGH_ROUNDING = 100, 128


@dataclass(frozen=True)
class Standardised:
    """`(x - mean) * scale` has norm 1 and is known to within `noise`. Constants have scale 0."""

    candidates: Candidates
    # What is subtracted, which is 0 without an intercept, and the columns' averages in any case.
    means: Floats
    averages: Floats
    scales: Floats
    noise: Floats
    # The unit columns' products with the vector that `standardise` was given, if they came free.
    surveyed: Floats | None = None

    def products(self, vector: Floats) -> Floats:
        """Return its products with the unit columns. Where those are centred, it must be too."""
        with np.errstate(all="ignore"):  # an excluded column may hold anything
            return self.candidates.products(vector) * self.scales

    def rough_products(self, vectors: Floats) -> Any:
        """Return `products` in single precision. For unit vectors they keep to `rough_errors`."""
        if len(vectors) == 1:
            return self.products(vectors[0])[None].astype(np.float32)
        return self.candidates.rough_products(vectors, self.means, self.scales)

    @cached_property
    def units(self) -> Floats:
        """All unit columns, one to a row. It is for a small X."""
        n, q = self.candidates.shape
        units = np.empty((q, n))
        with np.errstate(all="ignore"):  # an excluded column may hold anything
            np.subtract(self.candidates.view(slice(0, q)), self.means[:, None], out=units)
            units *= self.scales[:, None]
        units[self.scales == 0] = 0
        return units

    @cached_property
    def singles(self) -> Singles:
        """The same in single precision, one to a column."""
        return np.ascontiguousarray(self.units.T, dtype=np.float32)

    def grams(self, members: Ints) -> tuple[Floats, Floats]:
        """Return the Gram matrix of each group's unit columns, and its diagonal before centring."""
        n, scales = self.candidates.shape[0], self.scales[members]
        with np.errstate(all="ignore"):
            raw = weighted_grams(self.candidates, np.ones(n), members)
            raw *= scales[:, :, None] * scales[:, None, :]
        means = self.means[members] * scales
        centred = raw - n * means[:, :, None] * means[:, None, :]
        raw_squares = np.einsum("gii->gi", raw)
        # A large mean has cancelled the digits, or a large scale has overflowed.
        is_lost = ~((raw_squares < _MOST_RAW_SQUARE) & ((raw_squares > 0.5) | (scales == 0)))
        lost = np.flatnonzero(is_lost.any(axis=1))
        for part in blocks(len(lost), n * members.shape[1]):
            with np.errstate(all="ignore"):  # an excluded column may hold anything
                columns = self.take(members[lost[part]].ravel()).reshape(-1, members.shape[1], n)
                centred[lost[part]] = columns @ columns.mT
        return centred, raw_squares

    @cached_property
    def errors(self) -> Floats:
        """For each column, a bound on the error of `products` with a unit vector."""
        return self.noise * (2 + np.sqrt(self.candidates.shape[0]) / 2)

    @cached_property
    def rough_errors(self) -> Floats:
        """For each column, a bound on the error of `rough_products` with a unit vector."""
        return self.errors + SINGLE_EPSILON * (_ROUGH_ROUNDING + np.sqrt(self.candidates.shape[0]))

    def column(self, index: int) -> Floats:
        """Return one unit column. It is quicker than `take`, and every step needs it."""
        column = self.candidates.take([index])[0]
        column -= self.means[index]
        column *= self.scales[index]
        return column

    def take(self, indices: Any) -> Floats:
        """Return these unit columns, one to a row."""
        columns = self.candidates.take(indices)
        columns -= self.means[indices, None]
        columns *= self.scales[indices, None]
        return columns


class OnDemand(Standardised):
    """Knows only the columns that it has measured, which spares a pass over X."""

    @classmethod
    def of(cls, candidates: Candidates) -> "OnDemand":
        return cls(candidates, *np.zeros((4, candidates.shape[1])))

    def measure(self, indices: list[int], centre: bool) -> Floats:
        """Return these unit columns, one to a row."""
        columns = self.candidates.finite_columns(indices)
        averages, norms = _careful_moments(columns.copy(), centre)
        means = averages * centre
        scales = np.divide(1.0, norms, out=np.zeros_like(norms), where=norms > _SMALLEST_NORM)
        self.averages[indices], self.means[indices], self.scales[indices] = averages, means, scales
        self.noise[indices] = rounding_noise(columns.shape[1], means * scales, 1.0)
        columns -= means[:, None]
        columns *= scales[:, None]
        return columns


def standardise(
    candidates: Candidates, centre: bool, ignored: Any = (), vector: Floats | None = None
) -> Standardised:
    """Return the columns' means and scales from one pass, which also finds NaN and infinity."""
    n = candidates.shape[0]
    with np.errstate(all="ignore"):
        averages, squares, dots = candidates.survey(vector)
        if not centre:
            squares = squares + n * averages**2
        is_doubtful = ~((squares > _SAFE_SQUARES[0]) & (squares < _SAFE_SQUARES[1]))
        norms = np.sqrt(squares, out=squares)
    unused = np.append(np.asarray(ignored, dtype=np.int64), candidates.empty_columns())
    is_doubtful[unused], averages[unused], norms[unused] = False, 0.0, 0.0
    if centre:
        constant = candidates.constant_columns()
        is_doubtful[constant], norms[constant] = False, 0.0
    doubtful = np.flatnonzero(is_doubtful)
    for part in blocks(len(doubtful), n):
        columns = doubtful[part]
        averages[columns], norms[columns] = _careful_moments(
            candidates.finite_columns(columns), centre
        )
    means = averages if centre else np.zeros_like(averages)
    scales = np.divide(1.0, norms, out=np.zeros_like(norms), where=norms > _SMALLEST_NORM)
    noise = rounding_noise(n, means * scales, 1.0)
    surveyed = None if vector is None or dots is None else np.where(scales > 0, dots, 0) * scales
    return Standardised(candidates, means, averages, scales, noise, surveyed)


def rounding_noise(n: int, means: Floats, norms: Any) -> Floats:
    """Return how well centred columns of n rows with these means and norms are known.

    A stored number is rounded relative to its size, mean included. Our arithmetic adds the rest.
    """
    return EPSILON * (4 * np.sqrt(n) * np.abs(means) + _OWN_ROUNDING * norms)


def _careful_moments(columns: Floats, centre: bool) -> tuple[Floats, Floats]:
    """Return averages and norms, computed on a scale at which nothing overflows."""
    peaks = np.abs(columns).max(axis=1)
    columns /= np.where(peaks > 0, peaks, 1.0)[:, None]
    averages = columns.mean(axis=1)
    if centre:
        columns -= averages[:, None]
    return averages * peaks, np.linalg.norm(columns, axis=1) * peaks
