"""A stack of regression designs that share their first columns."""

from functools import cached_property

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.candidates.standardised import Standardised

_MAX_PAIR_PRODUCTS = 1 << 21


class Designs:
    """`shared` is (k, n) and `own` is (designs, width, n). Methods take the rows still active."""

    def __init__(self, shared: Floats, own: Floats) -> None:
        self.shared, self.own = shared, own
        self.size = len(shared) + own.shape[1]
        self.is_large = shared.size * len(shared) > _MAX_PAIR_PRODUCTS

    def __len__(self) -> int:
        return len(self.own)

    def predict(self, rows: Ints, coefficients: Floats) -> Floats:
        k = len(self.shared)
        own = np.einsum("bg,bgn->bn", coefficients[:, k:], self.own[rows])
        return coefficients[:, :k] @ self.shared + own

    def products(self, rows: Ints, vectors: Floats) -> Floats:
        own = np.einsum("bgn,bn->bg", self.own[rows], vectors)
        return np.hstack([vectors @ self.shared.T, own])

    def grams(self, rows: Ints, weights: Floats) -> Floats:
        (k, n), own = self.shared.shape, self.own[rows]
        count, width = own.shape[:2]
        grams = np.empty((count, self.size, self.size))
        if not self.is_large:
            grams[:, :k, :k] = (weights @ self._pair_products.T).reshape(count, k, k)
        else:
            for row, weight in enumerate(weights):
                if row == 0 or (weight != weights[row - 1]).any():
                    rooted = self.shared * np.sqrt(weight)
                    corner = rooted @ rooted.T
                grams[row, :k, :k] = corner
        weighted = own * weights[:, None, :]
        mixed = weighted.reshape(count * width, n) @ self.shared.T
        grams[:, k:, :k] = mixed.reshape(count, width, k)
        grams[:, :k, k:] = grams[:, k:, :k].transpose(0, 2, 1)
        grams[:, k:, k:] = np.einsum("bgn,bhn->bgh", weighted, own)
        return grams

    @cached_property
    def _pair_products(self) -> Floats:
        k, n = self.shared.shape
        return (self.shared[:, None, :] * self.shared).reshape(k * k, n)


def candidate_designs(source: Standardised, shared: Floats, members: Ints) -> Designs:
    """Designs for the groups `members`, made orthonormal. A dependent column becomes zero."""
    return designs_of(source.take(members.ravel()), source.noise[members], shared)


def designs_of(flat: Floats, noise: Floats, shared: Floats) -> Designs:
    """As `candidate_designs`, from the unit columns, which it overwrites, and their noise."""
    count, width = noise.shape
    for _ in range(2):
        flat -= (flat @ shared.T) @ shared
    own = flat.reshape(count, width, -1)
    for j in range(width):
        column = own[:, j]
        for earlier in [*range(j)] * 2:
            column -= np.einsum("bn,bn->b", column, own[:, earlier])[:, None] * own[:, earlier]
        norms = np.linalg.norm(column, axis=1)
        independent = norms > 4 * noise[:, j]
        column *= np.divide(1, norms, out=np.zeros(count), where=independent)[:, None]
    return Designs(shared, own)
