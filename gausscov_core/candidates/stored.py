"""Candidates that the caller holds as a matrix: dense, memory-mapped or sparse."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from gausscov_core.candidates.base import Candidates
from gausscov_core.engine import kernels
from gausscov_core.engine.arrays import Floats, Ints, blocks


class Dense(Candidates):
    """An array of any real type and layout. Only blocks of it are ever converted."""

    def __init__(self, matrix: np.ndarray, labels: Sequence[str] | None = None) -> None:
        self.matrix = matrix
        self.shape = matrix.shape
        self.labels = labels
        self._by_column = abs(matrix.strides[0]) < abs(matrix.strides[1])
        self.suits_blas = matrix.dtype == np.float64 and matrix.flags.forc and matrix.flags.aligned

    def take(self, indices: Any) -> Floats:
        return np.ascontiguousarray(self.matrix.T[indices], dtype=np.float64)

    def products(self, vectors: Floats) -> Floats:
        if self.suits_blas:
            return vectors @ self.matrix
        result = np.zeros((*vectors.shape[:-1], self.shape[1]))
        for part, block in self._stored_blocks():
            if self._by_column:
                result[..., part] = vectors @ block.T
            else:
                result += vectors[..., part] @ block
        return result

    def moments(self) -> tuple[Floats, Floats]:
        n, q = self.shape
        # Measuring from the first row cancels a large mean before it is squared.
        shift = self.matrix[0].astype(np.float64)
        sums, squares = np.zeros(q), np.zeros(q)
        for part, block in self._stored_blocks():
            if self._by_column:
                kernels.shifted_sums_by_column(block, shift[part], sums[part], squares[part])
            else:
                kernels.add_shifted_sums(block, shift, sums, squares)
        return shift + sums / n, squares - sums**2 / n

    def _stored_blocks(self) -> Iterator[tuple[slice, Floats]]:
        stored = self.matrix.T if self._by_column else self.matrix
        for part in blocks(*stored.shape):
            yield part, np.require(stored[part], np.float64, ["C", "A"])


class Sparse(Candidates):
    """A SciPy sparse matrix. Centring is implicit, so it stays sparse."""

    def __init__(self, matrix: Any) -> None:
        if matrix.dtype.kind not in "biuf":
            raise ValueError(f"X must hold real numbers, not {matrix.dtype}")
        self._rows = matrix.T.tocsr().astype(np.float64, copy=False)
        self.shape = matrix.shape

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
