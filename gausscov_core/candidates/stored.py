"""Candidates that the caller holds as an array, which may be memory-mapped."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints, Singles, blocks
from gausscov_core.base.threads import in_parallel
from gausscov_core.candidates import dense_kernels as kernels
from gausscov_core.candidates.base import Candidates, side_by_side
from gausscov_core.candidates.filters import Filters, add_squares, block_squares

# From this many entries on, a pass is worth threads, and kernels compiled for the matrix's type.
LARGE = 1 << 21
# With fewer columns than this, a pass for each vector is as quick as one rough pass for all.
FEWEST_ROUGH_COLUMNS = 256
_STRIP_COLUMNS, _FEWEST_FILTERED = 2048, 16
# Rows and columns of a block that fits the cache and has long runs of neighbouring entries.
_BLOCK_BY_COLUMN, _BLOCK_BY_ROW = (1024, 256), (128, 2048)


class Dense(Candidates):
    """An array of any real type and layout. Only blocks of it are ever converted."""

    def __init__(self, matrix: np.ndarray, labels: Sequence[str] | None = None) -> None:
        self.matrix = matrix
        self.shape = matrix.shape
        self.labels = labels
        self._by_column = abs(matrix.strides[0]) < abs(matrix.strides[1])
        self.suits_blas = matrix.dtype == np.float64 and matrix.flags.forc and matrix.flags.aligned

    @property
    def offers_rough_products(self) -> bool:
        is_large = self.matrix.size >= LARGE and self.shape[1] >= FEWEST_ROUGH_COLUMNS
        return is_large and self.matrix.flags.aligned and is_compiled_type(self.matrix.dtype)

    @property
    def budget_bytes(self) -> int:
        return self.matrix.nbytes

    def take(self, indices: Any) -> Floats:
        return np.ascontiguousarray(self.matrix.T[indices], dtype=np.float64)

    def view(self, part: slice) -> np.ndarray:
        return self.matrix.T[part]

    def products(self, vectors: Floats) -> Floats:
        if vectors.ndim == 1 and self.offers_rough_products:
            kernel = kernels.dots_by_column if self._by_column else kernels.dots_by_row
            stored = self._stored()
            vector = np.ascontiguousarray(vectors)
            dots = np.zeros(self.shape[1])
            self._in_strips(lambda part: kernel(stored, part.start, vector, dots[part]))
            return dots
        if self.suits_blas and self.offers_rough_products:
            # The threads of BLAS would go on spinning, and slow the next pass down.
            stack = np.empty((len(vectors), self.shape[1]))
            self._in_strips(lambda part: _multiply(vectors, self.matrix[:, part], stack[:, part]))
            return stack
        if self.suits_blas:
            return vectors @ self.matrix
        result = np.zeros((*vectors.shape[:-1], self.shape[1]))
        for part, block in self._converted_blocks():
            if self._by_column:
                result[..., part] = vectors @ block.T
            else:
                result += vectors[..., part] @ block
        return result

    def survey(self, vector: Floats | None) -> tuple[Floats, Floats, Floats | None]:
        n, q = self.shape
        weights = np.zeros(n) if vector is None else vector
        # Measuring from the first row cancels a large mean before it is squared.
        shift = self.matrix[0].astype(np.float64)
        totals = np.zeros((3, q))
        kernel = kernels.survey_by_column if self._by_column else kernels.survey_by_row

        def add(stored: np.ndarray, first: int, rows: slice, part: slice) -> None:
            sums, squares, dots = totals[:, part]
            kernel(stored, first, shift[part], weights[rows], sums, squares, dots)

        if self.offers_rough_products:
            whole = self._stored()
            self._in_strips(lambda part: add(whole, part.start, slice(None), part))
        else:
            for part, block in self._converted_blocks():
                rows, columns = (slice(None), part) if self._by_column else (part, slice(None))
                add(_read_only(block), 0, rows, columns)
        sums, squares, dots = totals
        return shift + sums / n, squares - sums**2 / n, dots + shift * weights.sum()

    def filtered_squares(self, filters: Filters) -> tuple[Floats, Floats]:
        n, q = self.shape
        if self.matrix.size < LARGE:
            return block_squares(self.matrix, filters)
        parts = list(blocks(q, n, _FEWEST_FILTERED))
        return side_by_side(in_parallel(lambda p: block_squares(self.matrix[:, p], filters), parts))

    def filtered_survey(self, filters: Filters, probes: Floats) -> tuple[Floats, Floats, Floats]:
        if self._by_column or not self.offers_rough_products:
            return super().filtered_survey(filters, probes)
        shifts = self.matrix[0].astype(np.float64)
        stored = self._stored()
        sums = np.zeros((filters.n_sums + 2, len(shifts)))
        rest = (shifts, filters.arrays, filters.targets, probes, sums)
        self._in_strips(lambda part: add_squares(stored, part.start, part.stop, *rest))
        return shifts, sums[:-2], sums[-2:] + np.outer(probes @ filters.matrix.sum(axis=1), shifts)

    def rough_products(self, vectors: Floats, means: Floats, scales: Floats) -> Singles:
        n, q = self.shape
        stored = self._stored()
        singles = vectors.astype(np.float32)
        result = np.empty((len(vectors), q), np.float32)
        height, width = _BLOCK_BY_COLUMN if self._by_column else _BLOCK_BY_ROW
        height = min(n, height)
        kernel = kernels.unit_block_by_column if self._by_column else kernels.unit_block_by_row

        def multiply(strip: slice) -> None:
            room = np.empty(height * width, np.float32)
            for first in range(strip.start, strip.stop, width):
                part = slice(first, min(first + width, strip.stop))
                total = np.zeros((len(vectors), part.stop - first), np.float32)
                for top in range(0, n, height):
                    shape = (min(height, n - top), part.stop - first)
                    block = room[: shape[0] * shape[1]].reshape(
                        shape[::-1] if self._by_column else shape
                    )
                    kernel(stored, top, first, means[part], scales[part], block)
                    with np.errstate(all="ignore"):  # an excluded column may hold anything
                        total += singles[:, top : top + height] @ (
                            block.T if self._by_column else block
                        )
                result[:, part] = total

        self._in_strips(multiply)
        return result

    def rough_columns(self, indices: Ints, means: Floats, scales: Floats) -> Singles:
        if self._by_column:
            return super().rough_columns(indices, means, scales)
        stored = self._stored()
        block = np.empty((self.shape[0], len(indices)), np.float32)
        chosen = (indices, means[indices], scales[indices])
        halves = [slice(0, len(block) // 2), slice(len(block) // 2, None)]
        in_parallel(lambda rows: kernels.gather_by_row(stored[rows], *chosen, block[rows]), halves)
        return block.T

    def _stored(self) -> np.ndarray:
        return _read_only(self.matrix.T if self._by_column else self.matrix)

    def _in_strips(self, work: Callable[[slice], None]) -> None:
        q = self.shape[1]
        width = min(_STRIP_COLUMNS, math.ceil(q / 4))
        in_parallel(work, [slice(first, min(first + width, q)) for first in range(0, q, width)])

    def _converted_blocks(self) -> Iterator[tuple[slice, Floats]]:
        stored = self.matrix.T if self._by_column else self.matrix
        for part in blocks(*stored.shape):
            yield part, np.require(stored[part], np.float64, ["C", "A"])


def _multiply(vectors: Floats, block: Floats, result: Floats) -> None:
    with np.errstate(all="ignore"):  # an excluded column may hold anything
        result[:] = vectors @ block


def is_compiled_type(dtype: np.dtype) -> bool:
    """Return whether numba takes arrays of this type, as it does all but the unusual floats."""
    return dtype.isnative and dtype.type not in (np.float16, np.longdouble)


def _read_only(array: np.ndarray) -> np.ndarray:
    """Return a read-only view, so that numba compiles a kernel once and not also for writing."""
    view = array.view(np.ndarray)
    view.flags.writeable = False
    return view
