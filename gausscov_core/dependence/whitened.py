"""Whitened candidates. No column is whitened until it is asked for: (WX)'v is X'(W'v)."""

from functools import cached_property
from typing import Any

import numpy as np

from gausscov_core.base.arrays import EPSILON, MAX_DENSE_CELLS, Floats, Ints, Singles, blocks
from gausscov_core.candidates.base import Candidates, Wrapper
from gausscov_core.candidates.filters import Filters
from gausscov_core.dependence.whitening import Whitening

# A sum of squares is recomputed from its column if whitening and centring leave less of it.
_LEAST_SHARE = 1e-5
# A column whose spread shrinks this far, as when its clusters have equal means, is constant.
_ROUNDING = 1000 * EPSILON
# The products of one pass have at most so many numbers.
_MOST_PRODUCTS = 1 << 24
# Up to so many clusters' means are stored once more than so many columns are wanted together.
_MOST_STORED_ROWS, _MANY_COLUMNS = 256, 64
# Columns are taken in batches of at least this many, since a sparse X is searched for each batch.
_FEWEST_TAKEN = 16


class Whitened(Wrapper):
    def __init__(self, whole: Candidates, whitening: Whitening) -> None:
        super().__init__(whole, whitening.n_rows)
        self.whitening = whitening
        self._empty = np.arange(0)
        self._raw_squares: Floats | None = None

    def take(self, indices: Any) -> Floats:
        chosen = np.asarray(indices, dtype=np.int64)
        if len(chosen) > _MANY_COLUMNS and self._few_rows is not None:
            return self._few_rows[chosen]
        result = np.empty((len(chosen), self.shape[0]))
        for part in blocks(len(chosen), self.whole.shape[0], _FEWEST_TAKEN):
            result[part] = self.whiten(self.whole.take(chosen[part]))
        return result

    def whiten(self, columns: Floats) -> Floats:
        """Return these columns of the original X whitened, one to a row."""
        with np.errstate(all="ignore"):  # an excluded column may hold anything
            whitened = self.whitening.apply(columns)
            if self.shape[0] < self.whole.shape[0]:
                _flatten(whitened, np.ptp(columns, axis=1))
        return whitened

    def finite_columns(self, indices: Any) -> Floats:
        chosen = np.fromiter(indices, dtype=np.int64)
        columns = self.take(chosen)
        if not np.isfinite(columns).all():
            first = chosen[np.argmin(np.isfinite(columns).all(axis=1))]
            self.whole.finite_columns([first])  # it names the row in the user's X
            raise ValueError(f"{self.describe(int(first))} of X is too large to be whitened")
        return columns

    def products(self, vectors: Floats) -> Floats:
        moved = self.whitening.transposed(np.atleast_2d(vectors))
        return self.whole.products(moved[0] if vectors.ndim == 1 else moved)

    def rough_products(self, vectors: Floats, means: Floats, scales: Floats) -> Singles:
        return self.whole.rough_products(self.whitening.transposed(vectors), means, scales)

    def rough_columns(self, indices: Ints, means: Floats, scales: Floats) -> Singles:
        units = self.whole.rough_columns(indices, means, scales)
        for part in blocks(len(indices), self.whole.shape[0], _FEWEST_TAKEN):
            units[part, : self.shape[0]] = self.whiten(units[part].astype(np.float64))
        return units[:, : self.shape[0]]

    def survey(self, vector: Floats | None) -> tuple[Floats, Floats, Floats | None]:
        whitening, m = self.whitening, self.shape[0]
        shifts, sums = self.whole.filtered_squares(self._sparse_filters())
        wanted = np.vstack([np.full(m, 1 / m), np.zeros(m) if vector is None else vector])
        (means, dots), removed = self._products_and_removed(whitening.transposed(wanted), shifts)
        before = sums[0] * whitening.scale**2
        squares = before - (sums[1:].sum(axis=0) + removed) * whitening.scale**2
        squares -= m * (means - shifts) ** 2
        squares[squares < _LEAST_SHARE * before] = np.nan
        self._empty = np.flatnonzero((before == 0) & (shifts == 0) & (means == 0))
        self._raw_squares = squares + m * means**2
        return means, squares, dots

    def cross(self, weights: Floats, left: Ints, right: Ints) -> Floats:
        if self._raw_squares is None or (weights != 1).any():
            return super().cross(weights, left, right)
        result = np.where(left == right, self._raw_squares[left], np.nan)
        unknown = np.isnan(result)
        result[unknown] = super().cross(weights, left[unknown], right[unknown])
        return result

    def empty_columns(self) -> Ints:
        return self._empty

    def constant_columns(self) -> Ints:
        return self.whole.constant_columns()

    def _sparse_filters(self) -> Filters:
        """Return F, and for a second sum what W removes along directions that are sparse."""
        from scipy import sparse

        whitening, m = self.whitening, self.shape[0]
        if not sparse.issparse(whitening.directions):
            return Filters(whitening.row_filter, np.zeros(m, np.int64), 1)
        removed = sparse.diags_array(np.sqrt(1 - whitening.kept**2)) @ whitening.directions
        matrix = sparse.vstack([whitening.row_filter, removed @ whitening.row_filter], "csr")
        return Filters(matrix, (np.arange(matrix.shape[0]) >= m).astype(np.int64), 2)

    def _products_and_removed(self, vectors: Floats, shifts: Floats) -> tuple[Floats, Floats]:
        """Return `vectors @ X`, and the squares that W removes along directions that are dense."""
        whitening, q = self.whitening, self.shape[1]
        shares, removed = np.sqrt(1 - whitening.kept**2), np.zeros(q)
        shrunk = np.flatnonzero(shares > 0)
        if not isinstance(whitening.directions, np.ndarray) or not len(shrunk):
            return self.whole.products(vectors), removed
        batches = np.array_split(shrunk, -(-len(shrunk) * max(self.shape) // _MOST_PRODUCTS))
        for batch in filter(len, batches):
            rows = (whitening.directions[batch] * shares[batch, None]) @ whitening.row_filter
            products = self.whole.products(np.vstack([vectors, rows]))
            along = products[len(vectors) :]
            along -= np.outer(rows.sum(axis=1), shifts)
            removed += np.einsum("kq,kq->q", along, along)
        return products[: len(vectors)].copy(), removed

    @cached_property
    def _few_rows(self) -> Floats | None:
        """All whitened columns, if they are the means of a few clusters."""
        (m, q), n = self.shape, self.whole.shape[0]
        if m > min(_MOST_STORED_ROWS, n // 2) or m * max(n, q) > MAX_DENSE_CELLS // 8:
            return None
        with np.errstate(all="ignore"):
            columns = np.ascontiguousarray(self.products(np.eye(m)).T)
            _flatten(columns, self.whole.peaks())
        return columns


def _flatten(columns: Floats, sizes: Floats) -> None:
    """Make those columns constant that vary only by the rounding of numbers of these sizes."""
    is_flat = np.ptp(columns, axis=1) <= _ROUNDING * sizes
    columns[is_flat] = columns[is_flat, :1]
