"""Shuffled residuals, and how well the columns of X explain them."""

import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from gausscov_core.base.arrays import TINY, Bools, Floats, Ints
from gausscov_core.base.pvalues import single_p_value
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.candidates.stored import LARGE

# Gains within this share are a tie. Rounding must not break those of discrete data.
_TIED_GAINS = 1e-9
# A direction with a smaller squared norm than this is in the fit already.
_LEAST_NORM = 1e-5
# The shuffles of one pass, and so their products, have about so many numbers at most.
_NUMBERS_IN_A_PASS = 1 << 22
# But on a large X a pass costs so much that it takes at least this many, in single precision.
_FEWEST_IN_A_ROUGH_PASS = 20


def shuffles(vectors: np.ndarray, copies: int, rng: np.random.Generator) -> np.ndarray:
    """Return so many copies of a vector, or of each row, each in a random order of its own."""
    return rng.permuted(np.tile(vectors, (copies, 1)), axis=1)


class _Gains(NamedTuple):
    """The share of each vector that each of these groups of one width explains."""

    groups: Ints
    gains: Floats
    n_open: int
    dof: int
    width: int

    def p_values(self, gains: Any) -> Any:
        return single_p_value(np.clip(1 - np.asarray(gains, float), 0, 1), self.dof, self.width)


class Rivals:
    """How well the available groups explain a residual, or permutations of it, given one fit."""

    def __init__(self, source: Standardised, groups: Groups) -> None:
        self.source, self._n_known = source, 0
        self._classes = groups.by_size()
        self._grams = [self._centred_grams(members) for _, members in self._classes]

    def given(self, directions: Floats, n_centring: int) -> None:
        """Take in the fit's orthonormal directions, which extend those of the last call."""
        self._directions = directions
        for overlap in self._overlaps(directions[max(self._n_known, n_centring) :]):
            for (_, members), grams in zip(self._classes, self._grams, strict=True):
                grams -= overlap[members][:, :, None] * overlap[members][:, None, :]
        self._n_known = len(directions)
        self._whiteners = [_whitener(grams) for grams in self._grams]

    def p_values(self, vectors: Floats, available: Bools, order: int = 1) -> Floats:
        """Return, for each vector, the single P-value of its `order`-th best available group."""
        leaders = [  # the P-values of the best groups of each width
            each.p_values(_largest(each.gains, min(order, each.n_open)))
            for each in self._gains_by_width(vectors, available)
        ]
        if not leaders:
            return np.ones(len(vectors))
        ranked = np.sort(np.hstack(leaders))
        return ranked[:, min(order, ranked.shape[1]) - 1]

    def statistics(self, vectors: Floats, available: Bools) -> Floats:
        """Return, for each vector, a statistic of each group that could enter. Noise has mean 1."""
        parts = []
        for each in self._gains_by_width(vectors, available):
            is_open = each.gains.any(axis=0)
            parts.append(
                each.gains.compress(is_open, axis=1) * ((each.dof + each.width) / each.width)
            )
        return np.hstack(parts) if parts else np.zeros((len(vectors), 0))

    def best_group(self, vector: Floats, available: Bools) -> int | None:
        """Return the available group that explains `vector` best, or None if none adds to it."""
        leaders = []
        for each in self._gains_by_width(vector[None], available):
            gains = each.gains[0]
            best = int(np.argmax(gains >= gains.max() * (1 - _TIED_GAINS)))
            if gains[best] > 0:
                leaders.append((float(each.p_values(gains[best])), int(each.groups[best])))
        return min(leaders)[1] if leaders else None

    def shuffled(
        self, residual: Floats, available: Bools, order: int, seed: Any, at_once: int
    ) -> Iterator[Floats]:
        """Yield without end the `p_values` of shuffled residuals, up to `at_once` in a pass."""
        candidates = self.source.candidates
        rng = np.random.default_rng(seed)
        fitting = max(_NUMBERS_IN_A_PASS // max(candidates.shape), 1)
        if candidates.offers_rough_products:
            fitting = max(fitting, _FEWEST_IN_A_ROUGH_PASS)
        while True:
            yield self.p_values(shuffles(residual, min(at_once, fitting), rng), available, order)

    def _gains_by_width(self, vectors: Floats, available: Bools) -> Iterator[_Gains]:
        residuals = vectors - (vectors @ self._directions.T) @ self._directions
        residuals /= np.maximum(np.linalg.norm(residuals, axis=1, keepdims=True), TINY)
        products = self._products(residuals)
        dof = vectors.shape[1] - len(self._directions)
        for (numbers, members), whitener in zip(self._classes, self._whiteners, strict=True):
            width, is_open = members.shape[1], available[numbers]
            if width < dof and is_open.any():
                gains = _gains(products, members, whitener, is_open)
                groups = numbers[is_open] if width > 1 else numbers
                yield _Gains(groups, gains, int(is_open.sum()), dof - width, width)

    def _overlaps(self, directions: Floats) -> Iterable[Floats]:
        if len(directions) > 1 and self.source.candidates.offers_rough_products:
            return self.source.products(directions)  # one pass serves all
        return map(self.source.products, directions)

    def _products(self, vectors: Floats) -> np.ndarray:
        source, candidates = self.source, self.source.candidates
        is_many = len(vectors) >= _FEWEST_IN_A_ROUGH_PASS
        shares_a_pass = candidates.offers_rough_products and len(vectors) > 1
        with np.errstate(all="ignore"):  # an excluded column may hold anything
            if is_many and not shares_a_pass and math.prod(candidates.shape) < LARGE:
                return vectors.astype(np.float32) @ source.singles
            multiply = source.rough_products if is_many or shares_a_pass else source.products
            products = multiply(vectors)
        products[:, source.scales == 0] = 0
        return products

    def _centred_grams(self, members: np.ndarray) -> Floats:
        if members.shape[1] == 1:
            return np.ones((len(members), 1, 1))
        return self.source.grams(members)[0]


def _gains(products: Floats, members: Ints, whitener: Floats, is_open: Bools) -> Floats:
    """Return the share of each unit residual that each open group of one width explains."""
    if members.shape[1] > 1:
        along = np.einsum("gij,bgi->bgj", whitener[is_open], products[:, members[is_open]])
        return np.square(along).sum(axis=2)
    are_all_columns = len(members) == products.shape[1]
    own = products if are_all_columns else products[:, members[:, 0]]
    return np.square(own * (whitener[:, 0, 0] * is_open).astype(own.dtype))


def _largest(values: Floats, count: int) -> Floats:
    """Return the `count` largest values of each row, in any order."""
    if count == 1:
        return values.max(axis=1, keepdims=True)
    return np.partition(values, -count)[:, -count:]


def _whitener(grams: Floats) -> Floats:
    """Return W with W W' the inverse of each Gram matrix, on the directions outside the fit."""
    grams = np.where(np.isfinite(grams), grams, 0.0)
    if grams.shape[1] == 1:
        values = grams[:, 0]
        vectors = np.ones_like(grams)
    else:
        values, vectors = np.linalg.eigh(grams)
    return vectors * (np.where(values > _LEAST_NORM, values, np.inf) ** -0.5)[:, None, :]
