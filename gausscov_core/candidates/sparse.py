"""Sparse candidates. Centring is implicit, so they stay sparse."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from gausscov_core.base import passes
from gausscov_core.base.arrays import Floats, Ints, Singles
from gausscov_core.base.threads import in_parallel
from gausscov_core.candidates import sparse_kernels as kernels, stored
from gausscov_core.candidates.base import Candidates, centred_squares
from gausscov_core.candidates.filters import (
    Filters,
    add_column_squares,
    add_product_squares,
    compressed_arrays,
)

# Fixed, so that sums do not depend on the number of threads.
_PARTS, _MAX_PARTIAL_SUMS = 8, 1 << 23
# Up to so many columns of a CSR matrix are found faster by bisection than by slicing.
_MAX_BISECTED_COLUMNS = 16


def sparse_candidates(matrix: Any) -> "Sparse":
    if matrix.dtype.kind not in "biuf":
        raise ValueError(f"X must hold real numbers, not {matrix.dtype}")
    is_large = stored.is_compiled_type(matrix.dtype) and matrix.nnz >= stored.LARGE
    return LargeSparse(matrix) if is_large else Sparse(matrix)


class Sparse(Candidates):
    """A SciPy sparse matrix."""

    def __init__(self, matrix: Any) -> None:
        self._matrix, self.shape = matrix, matrix.shape

    @cached_property
    def _rows(self) -> Any:
        return self._matrix.T.tocsr().astype(np.float64, copy=False)

    def take(self, indices: Any) -> Floats:
        return self._rows[np.asarray(indices, dtype=np.int64)].toarray()

    def products(self, vectors: Floats) -> Floats:
        return (self._rows @ vectors.T).T

    def empty_columns(self) -> Ints:
        return np.flatnonzero(np.diff(self._rows.indptr) == 0)

    def peaks(self) -> Floats:
        return abs(self._rows).max(axis=1).toarray().ravel()

    def cross(self, weights: Floats, left: Ints, right: Ints) -> Floats:
        return self._rows[left].multiply(self._rows[right]) @ weights

    def filtered_squares(self, filters: Filters) -> tuple[Floats, Floats]:
        squares = (self._rows @ filters.matrix.T).power(2)
        sums = squares @ np.eye(filters.n_sums)[filters.targets]
        return np.zeros(self.shape[1]), np.ascontiguousarray(sums.T)


class LargeSparse(Sparse):
    """Least squares reads CSR and CSC where they are. Groups and other losses need a copy."""

    def __init__(self, matrix: Any) -> None:
        if matrix.format not in ("csr", "csc") or not matrix.has_canonical_format:
            matrix = matrix.tocsc(copy=True)
            matrix.sum_duplicates()
        super().__init__(matrix)
        self._by_row = matrix.format == "csr"
        self._arrays = (matrix.indptr, matrix.indices, matrix.data)
        self._empty = np.arange(0)

    @property
    def offers_rough_products(self) -> bool:
        return self.shape[1] >= stored.FEWEST_ROUGH_COLUMNS

    @property
    def budget_bytes(self) -> int:
        return sum(array.nbytes for array in self._arrays)

    def take(self, indices: Any) -> Floats:
        if "_rows" in vars(self):
            return super().take(indices)
        return self._columns(np.asarray(indices, dtype=np.int64), np.float64)

    def view(self, part: slice) -> np.ndarray:
        return self._rows[part].toarray()

    def rough_columns(self, indices: Ints, means: Floats, scales: Floats) -> Singles:
        block = self._columns(indices, np.float32)
        with np.errstate(all="ignore"):  # these only guide guesses
            block -= means[indices, None]
            block *= scales[indices, None]
        return block

    def products(self, vectors: Floats) -> Floats:
        stack = np.atleast_2d(vectors)
        result = self._pass(kernels.multiply, stack, len(stack))
        return result[0] if vectors.ndim == 1 else result

    def survey(self, vector: Floats | None) -> tuple[Floats, Floats, Floats | None]:
        n = self.shape[0]
        weights = np.zeros(n) if vector is None else vector
        sums, squares, dots, non_zeros = self._pass(kernels.survey, weights[None], 4)
        self._empty = np.flatnonzero(non_zeros == 0)
        return sums / n, centred_squares(squares, sums / n, n), dots

    def filtered_squares(self, filters: Filters) -> tuple[Floats, Floats]:
        q, targets = self.shape[1], filters.targets
        mixing = filters.arrays if self._by_row else compressed_arrays(filters.matrix.tocsc())
        ends = _even_parts(mixing[0] if self._by_row else self._matrix.indptr, _PARTS)
        sums = np.zeros((_PARTS if self._by_row else 1, filters.n_sums, q))

        def add(part: int) -> None:
            lines = ends[part], ends[part + 1]
            if self._by_row:
                add_product_squares(mixing, self._arrays, q, *lines, targets, sums[part])
            else:
                add_column_squares(self._arrays, mixing, *lines, targets, sums[0])

        in_parallel(add, range(_PARTS))
        return np.zeros(q), sums.sum(axis=0)

    def empty_columns(self) -> Ints:
        return self._empty

    def _columns(self, indices: Ints, dtype: Any) -> Any:
        if not self._by_row or len(indices) > _MAX_BISECTED_COLUMNS:
            return self._matrix[:, indices].T.astype(dtype).toarray(order="C")
        result = np.zeros((len(indices), self.shape[0]))
        kernels.gather(*self._arrays, indices % self.shape[1], result)
        return result.astype(dtype, copy=False)

    def _pass(self, kernel: Callable[..., None], vectors: Floats, width: int) -> Floats:
        starts, q = self._matrix.indptr, self.shape[1]
        weights = np.ascontiguousarray(vectors.T, dtype=np.float64)
        # Parts of the rows each need sums of their own. Parts of the columns share them.
        count = (
            int(np.clip(_MAX_PARTIAL_SUMS // (q * width), 2, _PARTS)) if self._by_row else _PARTS
        )
        totals = np.zeros((count if self._by_row else 1, q, width))
        ends = _even_parts(starts, count)

        def add(part: int) -> None:
            lines = ends[part], ends[part + 1]
            kernel(*self._arrays, self._by_row, *lines, weights, totals[part % len(totals)])

        passes.report_progress(0)
        in_parallel(add, range(count))
        passes.report_progress(1)
        return np.ascontiguousarray(totals.sum(axis=0).T)


def _even_parts(starts: Ints, count: int) -> list[int]:
    """Return the ends of `count` runs of lines that hold about equally many entries."""
    firsts = np.searchsorted(starts, np.arange(count) * (starts[-1] / count))
    return [*firsts.tolist(), len(starts) - 1]
