"""Columns of X as unit vectors, with the rounding error that each carries."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gausscov_core.candidates import finite_columns
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.groups import weighted_grams
from gausscov_core.engine.arrays import EPSILON, SINGLE_EPSILON, Floats, Ints, blocks


@dataclass(frozen=True)
class Standardised:
    """`(x - mean) * scale` has norm 1 and is known to within `noise`. Constants have scale 0."""

    candidates: Candidates
    means: Floats
    scales: Floats
    noise: Floats
    # The unit columns' products with the vector that `standardise` was given, if they came free.
    surveyed: Floats | None = None

    def products(self, vector: Floats) -> Floats:
        """With the unit columns. Where those are centred, `vector` must be too."""
        with np.errstate(all="ignore"):  # an excluded column may hold anything
            return self.candidates.products(vector) * self.scales

    def rough_products(self, vectors: Floats) -> Any:
        """For unit vectors, each is within `rough_errors` of the truth."""
        if len(vectors) == 1:
            return self.products(vectors[0])[None].astype(np.float32)
        return self.candidates.rough_products(vectors, self.means, self.scales)

    def grams(self, members: Ints) -> tuple[Floats, Floats]:
        """The Gram matrix of each group's unit columns, and its diagonal before centring."""
        n, scales = self.candidates.shape[0], self.scales[members]
        with np.errstate(all="ignore"):
            raw = weighted_grams(self.candidates, np.ones(n), members)
            raw *= scales[:, :, None] * scales[:, None, :]
        means = self.means[members] * scales
        return raw - n * means[:, :, None] * means[:, None, :], np.einsum("gii->gi", raw)

    @cached_property
    def errors(self) -> Floats:
        """Of `products` with a unit vector."""
        return self.noise * (2 + np.sqrt(self.candidates.shape[0]) / 2)

    @cached_property
    def rough_errors(self) -> Floats:
        # Sums are formed in blocks, so their rounding grows slowly. It is seen to stay under 10.
        return self.errors + SINGLE_EPSILON * (128 + np.sqrt(self.candidates.shape[0]))

    def column(self, index: int) -> Floats:
        column = self.candidates.take([index])[0]
        column -= self.means[index]
        column *= self.scales[index]
        return column

    def take(self, indices: Any) -> Floats:
        columns = self.candidates.take(indices)
        columns -= self.means[indices, None]
        columns *= self.scales[indices, None]
        return columns


def standardise(
    candidates: Candidates, centre: bool, ignored: Any = (), vector: Floats | None = None
) -> Standardised:
    """Measure all columns in one pass, which also finds NaN and infinity."""
    n = candidates.shape[0]
    with np.errstate(all="ignore"):
        means, squares, dots = candidates.survey(vector)
        if not centre:
            means, squares = np.zeros_like(means), squares + n * means**2
        doubtful = ~((squares > 1e-280) & (squares < 1e280))
        norms = np.sqrt(squares, out=squares)
    unused = np.append(np.asarray(ignored, dtype=np.int64), candidates.empty_columns())
    doubtful[unused], means[unused], norms[unused] = False, 0.0, 0.0
    if centre:
        constant = candidates.constant_columns()
        doubtful[constant], norms[constant] = False, 0.0
    redo = np.flatnonzero(doubtful)
    for part in blocks(len(redo), n):
        columns = finite_columns(candidates, redo[part])
        means[redo[part]], norms[redo[part]] = _careful_moments(columns, centre)
    scales = np.divide(1.0, norms, out=np.zeros_like(norms), where=norms > 1e-300)
    # A stored number is rounded relative to its size, mean included. Our arithmetic adds the rest.
    noise = EPSILON * (4 * np.sqrt(n) * np.abs(means) * scales + 100)
    if vector is None or dots is None:
        return Standardised(candidates, means, scales, noise)
    return Standardised(candidates, means, scales, noise, np.where(scales > 0, dots, 0) * scales)


def _careful_moments(columns: Floats, centre: bool) -> tuple[Floats, Floats]:
    peaks = np.abs(columns).max(axis=1)
    columns /= np.where(peaks > 0, peaks, 1.0)[:, None]
    means = columns.mean(axis=1) if centre else np.zeros(len(columns))
    columns -= means[:, None]
    return means * peaks, np.linalg.norm(columns, axis=1) * peaks
