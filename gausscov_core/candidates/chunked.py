"""A Dask array. Each pass runs where the chunks are, and only vectors and some columns travel."""

import warnings
from collections.abc import Sequence
from typing import Any

import dask
import dask.array as da
import numpy as np

from gausscov_core.base import passes
from gausscov_core.base.arrays import Floats, Ints, Singles, blocks
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.filters import Filters, block_squares

# Columns that were fetched are kept up to this size. Fetching one may cost as much as a pass.
_KEPT_BYTES = 1 << 30


class Chunked(Candidates):
    def __init__(self, array: Any) -> None:
        if array.dtype.kind not in "biuf":
            raise ValueError(f"X must hold real numbers, not {array.dtype}")
        if np.isnan(array.shape).any():
            array = array.copy().compute_chunk_sizes()
        if array.ndim != 2 or 0 in array.shape:
            raise ValueError(f"X must have rows and columns, but has shape {array.shape}")
        # Filtering can leave chunks without rows or columns.
        self._array = array.rechunk([tuple(filter(None, sizes)) for sizes in array.chunks])
        self.shape = array.shape
        self._kept: dict[int, np.ndarray] = {}
        self._constant = np.arange(0)
        self._peaks = np.empty(0)

    @property
    def offers_rough_products(self) -> bool:
        return True

    def expect(self, indices: Sequence[int]) -> None:
        wanted: dict[int, Any] = {
            int(j): self._kept.pop(int(j), None) for j in dict.fromkeys(indices)
        }
        if lacking := sorted(j for j, column in wanted.items() if column is None):
            (columns,) = _compute(self._array[:, lacking])
            wanted |= {
                j: column.copy() for j, column in zip(lacking, _dense(columns).T, strict=True)
            }
        room = _KEPT_BYTES // (self.shape[0] * self._array.dtype.itemsize) - len(wanted)
        recent = list(self._kept.items())[-room:] if room > 0 else []
        self._kept = dict([*recent, *wanted.items()])

    def take(self, indices: Any) -> Floats:
        chosen = np.asarray(indices, dtype=np.int64).tolist()
        self.expect(chosen)
        return np.array([self._kept[j] for j in chosen], np.float64).reshape(-1, self.shape[0])

    def rough_columns(self, indices: Ints, means: Floats, scales: Floats) -> Singles:
        self.expect(indices.tolist())
        return np.array([(self._kept[j] - means[j]) * scales[j] for j in indices], np.float32)

    def products(self, vectors: Floats) -> Floats:
        stack = np.atleast_2d(vectors)
        (result,) = _pass(self._by_chunk(_products, stack, len(stack)).sum(axis=0))
        return result[0] if vectors.ndim == 1 else result

    def survey(self, vector: Floats | None) -> tuple[Floats, Floats, Floats | None]:
        n = self.shape[0]
        parts = self._by_chunk(_survey, (np.zeros(n) if vector is None else vector)[None], 5)
        own_means, own_squares, dots, lows, highs = (parts[:, k] for k in range(5))
        sizes = np.array(self._array.chunks[0], np.float64)[:, None]
        means = (own_means * sizes).sum(axis=0) / n
        squares = (own_squares + sizes * (own_means - means) ** 2).sum(axis=0)
        *found, low, high = _pass(means, squares, dots.sum(axis=0), lows.min(0), highs.max(0))
        self._constant = np.flatnonzero((low == high) & np.isfinite(low))
        self._peaks = np.maximum(-low, high)
        return found[0], found[1], found[2]

    def cross(self, weights: Floats, left: Ints, right: Ints) -> Floats:
        if np.array_equal(left, right):
            return _pass(self._by_chunk(_squares, weights[None], 1).sum(axis=0))[0][0, left]
        pairs = self._array[:, left].astype(np.float64) * self._array[:, right]
        return Chunked(pairs).products(weights)

    def filtered_squares(self, filters: Filters) -> tuple[Floats, Floats]:
        if filters.as_weights() is not None:
            return super().filtered_squares(filters)
        # A filter may join any rows, so each task gets whole columns.
        columns = self._array
        if columns.numblocks[0] > 1:
            columns = columns.rechunk({0: -1, 1: "auto"})
        chunks = ((1 + filters.n_sums,), columns.chunks[1])
        shared = dask.delayed(filters, traverse=False)
        (result,) = _pass(
            columns.map_blocks(_filtered, shared, chunks=chunks, meta=np.empty((0, 0)))
        )
        return result[0], result[1:]

    def peaks(self) -> Floats:
        if not len(self._peaks):
            self.survey(None)
        return self._peaks

    def constant_columns(self) -> Ints:
        return self._constant

    def empty_columns(self) -> Ints:
        return np.flatnonzero(self._peaks == 0)

    def _by_chunk(self, function: Any, vectors: Floats, height: int) -> Any:
        """`function(chunk, its part of the vectors)`, stacked by the chunk's place in the rows."""
        # The vectors are part of the graph, so that a lost worker's tasks can be run again.
        parts = da.from_array(vectors, (-1, self._array.chunks[0]), name=False)
        return da.blockwise(
            function,
            "ikj",
            *(self._array, "ij", parts, "ki"),
            adjust_chunks={"i": 1, "k": height},
            meta=np.empty((0, 0, 0)),
        )


def _compute(*arrays: Any) -> Any:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        warnings.simplefilter("ignore", RuntimeWarning)  # NaN is reported by its column later
        return dask.compute(*arrays)


def _pass(*arrays: Any) -> Any:
    passes.report_progress(0)
    result = _compute(*arrays)
    passes.report_progress(1)
    return result


def _dense(chunk: Any) -> np.ndarray:
    if np.ma.is_masked(chunk):
        return chunk.astype(np.float64).filled(np.nan)
    return np.asarray(chunk.todense() if hasattr(chunk, "todense") else chunk)


def _products(chunk: Any, vectors: Floats, power: int = 1) -> Floats:
    chunk = _dense(chunk)
    result = np.empty((1, len(vectors), chunk.shape[1]))
    with np.errstate(all="ignore"):  # an excluded column may hold anything
        for part in blocks(chunk.shape[1], len(chunk) // 8):
            block = chunk[:, part].astype(np.float64, copy=False)
            result[0, :, part] = vectors @ (block if power == 1 else block**power)
    return result


def _squares(chunk: Any, weights: Floats) -> Floats:
    return _products(chunk, weights, 2)


def _filtered(chunk: Any, filters: Filters) -> Floats:
    """The shifts, and below them the sums of squares."""
    chunk = _dense(chunk)
    parts = blocks(chunk.shape[1], len(chunk) // 8)
    return np.hstack([np.vstack(block_squares(chunk[:, part], filters)) for part in parts])


def _survey(chunk: Any, vector: Floats) -> Floats:
    """Means, centred squares, products with the vector, and the lowest and highest values."""
    chunk = _dense(chunk)
    result = np.empty((1, 5, chunk.shape[1]))
    with np.errstate(all="ignore"):
        for part in blocks(chunk.shape[1], len(chunk) // 8):
            block = chunk[:, part].astype(np.float64)
            result[0, 2:, part] = vector[0] @ block, block.min(axis=0), block.max(axis=0)
            result[0, 0, part] = block.mean(axis=0)
            block -= result[0, 0, part]
            result[0, 1, part] = np.einsum("ij,ij->j", block, block)
    return result
