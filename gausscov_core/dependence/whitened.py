"""Whitened candidates. No column is whitened until it is asked for: (WX)'v is X'(W'v)."""

from collections.abc import Callable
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

    def rough_multiplier(
        self, indices: Ints, means: Floats, scales: Floats
    ) -> Callable[[Floats], Singles]:
        multiply = self.whole.rough_multiplier(indices, means, scales)
        return lambda vector: multiply(self.whitening.transposed(vector[None])[0])

    def survey(self, vector: Floats | None) -> tuple[Floats, Floats, Floats | None]:
        whitening, m = self.whitening, self.shape[0]
        filters, lines = self._sparse_filters()
        wanted = np.vstack([np.full(m, 1 / m), np.zeros(m) if vector is None else vector])
        probes = np.zeros((2, len(filters.targets)))
        probes[:, lines] = whitening.before_filter(wanted)
        shifts, sums, (means, dots) = self.whole.filtered_survey(filters, probes)
        removed = self._removed_along_dense_directions(shifts)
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

    def _sparse_filters(self) -> tuple[Filters, Ints]:
        """Return F and, for a second sum, what W removes along directions that are sparse.

        The second result says where the rows of F stand among the filters.
        """
        from scipy import sparse

        whitening, m = self.whitening, self.shape[0]
        if not sparse.issparse(whitening.directions) or whitening.kept.min() == 1:
            return Filters(whitening.row_filter, np.zeros(m, np.int64), 1), np.arange(m)
        removed = sparse.diags_array(np.sqrt(1 - whitening.kept**2)) @ whitening.directions
        matrix = sparse.vstack([whitening.row_filter, removed @ whitening.row_filter], "csr")
        matrix.sort_indices()
        # In the order of their last rows, a cluster's sum finds its rows still in the cache.
        order = np.argsort(matrix.indices[np.maximum(matrix.indptr[1:] - 1, 0)], kind="stable")
        return Filters(matrix[order], (order >= m).astype(np.int64), 2), np.argsort(order)[:m]

    def _removed_along_dense_directions(self, shifts: Floats) -> Floats:
        """Return the squares that W removes from the shifted columns along such directions."""
        whitening, q = self.whitening, self.shape[1]
        shares = np.sqrt(1 - whitening.kept**2)
        removed = np.zeros(q)
        shrunk = np.flatnonzero(shares > 0)
        if not isinstance(whitening.directions, np.ndarray) or not len(shrunk):
            return removed
        if q < len(shrunk):  # as for one chromosome, where the columns are the smaller matrix
            along = whitening.directions @ (
                whitening.row_filter @ (self.whole.take(np.arange(q)).T - shifts)
            )
            return np.einsum("k,kq,kq->q", shares**2, along, along)
        batches = np.array_split(shrunk, -(-len(shrunk) * max(self.shape) // _MOST_PRODUCTS))
        for batch in filter(len, batches):
            rows = (whitening.directions[batch] * shares[batch, None]) @ whitening.row_filter
            along = self.whole.products(np.ascontiguousarray(rows))
            along -= np.outer(rows.sum(axis=1), shifts)
            removed += np.einsum("kq,kq->q", along, along)
        return removed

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
