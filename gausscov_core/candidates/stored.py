"""Candidates that the caller holds as an array, which may be memory-mapped."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from gausscov_core.candidates import dense_kernels as kernels
from gausscov_core.candidates.base import Candidates
from gausscov_core.engine.arrays import Floats, Ints, Singles, blocks
from gausscov_core.engine.threads import in_parallel

# From this many entries on, a pass is worth threads, and kernels compiled for the matrix's type.
LARGE = 1 << 21
_STRIP_COLUMNS = 2048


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
        dtype = self.matrix.dtype
        is_compiled_type = dtype.isnative and dtype.char not in "eg" and self.matrix.flags.aligned
        return is_compiled_type and self.matrix.size >= LARGE and self.shape[1] >= 256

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
            stored, vector, dots = (
                self._stored(),
                np.ascontiguousarray(vectors),
                np.zeros(self.shape[1]),
            )
            self._in_strips(lambda part: kernel(stored, part.start, vector, dots[part]))
            return dots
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
        shift, totals = self.matrix[0].astype(np.float64), np.zeros((3, q))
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

    def rough_products(self, vectors: Floats, means: Floats, scales: Floats) -> Singles:
        (n, q), stored = self.shape, self._stored()
        singles, result = vectors.astype(np.float32), np.empty((len(vectors), q), np.float32)
        # Long runs of neighbouring entries, in a block that fits the cache.
        height, width = (min(n, 1024), 256) if self._by_column else (min(n, 512), 512)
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
        stored, block = self._stored(), np.empty((self.shape[0], len(indices)), np.float32)
        chosen = (indices, means[indices], scales[indices])
        halves = [slice(0, len(block) // 2), slice(len(block) // 2, None)]
        in_parallel(lambda rows: kernels.gather_by_row(stored[rows], *chosen, block[rows]), halves)
        return block.T

    def _stored(self) -> np.ndarray:
        return _read_only(self.matrix.T if self._by_column else self.matrix)

    def _in_strips(self, work: Callable[[slice], None]) -> None:
        q = self.shape[1]
        width = min(_STRIP_COLUMNS, -(-q // 4))
        in_parallel(work, [slice(first, min(first + width, q)) for first in range(0, q, width)])

    def _converted_blocks(self) -> Iterator[tuple[slice, Floats]]:
        stored = self.matrix.T if self._by_column else self.matrix
        for part in blocks(*stored.shape):
            yield part, np.require(stored[part], np.float64, ["C", "A"])


def _read_only(array: np.ndarray) -> np.ndarray:
    """numba would compile a kernel twice, for writable arrays and for others."""
    view = array.view(np.ndarray)
    view.flags.writeable = False
    return view
