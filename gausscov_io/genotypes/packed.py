"""Genotypes as PLINK packs them. They stay packed, and may be memory-mapped."""

import copy
from collections.abc import Sequence
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints, Singles
from gausscov_core.base.passes import in_strips
from gausscov_core.candidates.base import Candidates
from gausscov_io.genotypes import packed_kernels as kernels

# Copies of the counted allele for each code. Code 1 is a missing genotype.
_COPIES, MISSING = np.array([2.0, 0.0, 1.0, 0.0]), 1
# A block of this many variants and bytes fits the cache when it is unpacked.
_BLOCK_VARIANTS, _BLOCK_BYTES = 192, 256
_STRIP_VARIANTS = 4 * _BLOCK_VARIANTS
LEAST_BUDGET = 1 << 30


class Packed(Candidates):
    """`packed` has a row of bytes for each variant, and `samples` are the places that are used.

    A missing genotype counts as the variant's mean. `described` has a value for every variant of
    `packed` under each heading.
    """

    def __init__(
        self,
        packed: np.ndarray,
        samples: Ints,
        described: dict[str, Any],
        variants: Ints | None = None,
    ) -> None:
        """`variants` are the rows of `packed` that are used, by default all."""
        self._packed = packed.view(np.ndarray)
        self._described = described
        self._packed.flags.writeable = False
        self._places = samples % 4 * packed.shape[1] + samples // 4
        self._variants = np.arange(len(packed)) if variants is None else variants
        self.shape = (len(samples), len(self._variants))
        self.counts = self._count()

    def keep(self, columns: Ints) -> None:
        self._variants, self.counts = self._variants[columns], self.counts[columns]
        self.shape = (self.shape[0], len(columns))

    def part(self, columns: Ints) -> "Packed":
        part = copy.copy(self)
        part.keep(columns)
        return part

    @property
    def n_missing(self) -> Ints:
        return self.counts[:, MISSING]

    @property
    def frequencies(self) -> Floats:
        """The frequency of each variant's counted allele."""
        return self._values(slice(None))[:, MISSING] / 2

    @property
    def offers_rough_products(self) -> bool:
        return True

    @property
    def budget_bytes(self) -> int:
        return min(super().budget_bytes, max(self._packed.nbytes, LEAST_BUDGET))

    def details(self, indices: Sequence[int]) -> dict[str, list[Any]]:
        chosen = np.asarray(indices, dtype=np.int64)
        found = {k: v[self._variants[chosen]].tolist() for k, v in self._described.items()}
        return found | {"frequency": (self._values(chosen)[:, MISSING] / 2).tolist()}

    def take(self, indices: Any) -> Floats:
        chosen = np.asarray(indices, dtype=np.int64)
        return self._columns(chosen, self._values(chosen))

    def with_gaps(self, indices: Ints) -> Floats:
        return self._columns(indices, np.tile([2, np.nan, 1, 0], (len(indices), 1)))

    def products(self, vectors: Floats) -> Floats:
        values = self._values(slice(None))
        return self._dots(vectors, values) if vectors.ndim == 1 else self._multiply(vectors, values)

    def survey(self, vector: Floats | None) -> tuple[Floats, Floats, Floats | None]:
        values = self._values(slice(None))
        means = values[:, MISSING].copy()
        squares = (self.counts * (values - means[:, None]) ** 2).sum(axis=1)
        return means, squares, None if vector is None else self._dots(vector, values)

    def rough_products(self, vectors: Floats, means: Floats, scales: Floats) -> Singles:
        return self._multiply(vectors, self._unit_values(slice(None), means, scales))

    def rough_columns(self, indices: Ints, means: Floats, scales: Floats) -> Singles:
        return self._columns(indices, self._unit_values(indices, means, scales))

    def cross(self, weights: Floats, left: Ints, right: Ints) -> Floats:
        if 8 * len(left) < self.shape[1] or not np.array_equal(left, right):
            return super().cross(weights, left, right)
        return self._dots(weights, self._values(slice(None)) ** 2)[left]

    def peaks(self) -> Floats:
        return np.full(self.shape[1], 2.0)

    def constant_columns(self) -> Ints:
        return np.flatnonzero((self.counts[:, [0, 2, 3]] > 0).sum(axis=1) < 2)

    def _count(self) -> Ints:
        used = self._spread(np.ones(self.shape[0], np.uint8))
        mask = used[0] | used[1] << 2 | used[2] << 4 | used[3] << 6
        counts = np.zeros((self.shape[1], 4), np.int64)
        self._in_strips(
            lambda part: kernels.count_codes(self._packed, self._variants[part], mask, counts[part])
        )
        counts[:, 0] = self.shape[0] - counts.sum(axis=1)
        return counts

    def _values(self, columns: Any) -> Floats:
        counts = self.counts[columns]
        values = np.tile(_COPIES, (len(counts), 1))
        values[:, MISSING] = counts @ _COPIES / np.maximum(self.shape[0] - counts[:, MISSING], 1)
        return values

    def _unit_values(self, columns: Any, means: Floats, scales: Floats) -> Singles:
        units = (self._values(columns) - means[columns, None]) * scales[columns, None]
        return units.astype(np.float32)

    def _spread(self, vectors: np.ndarray) -> np.ndarray:
        """Return the vectors in the kernels' layout, with zeros for samples that are not used."""
        spread = np.zeros((*vectors.shape[:-1], 4 * self._packed.shape[1]), vectors.dtype)
        spread[..., self._places] = vectors
        return spread.reshape(*vectors.shape[:-1], 4, -1)

    def _columns(self, indices: Ints, values: np.ndarray) -> Any:
        result = np.empty((len(indices), self.shape[0]), values.dtype)
        block = np.empty((1, 4, self._packed.shape[1]), values.dtype)
        for k, variant in enumerate(self._variants[indices, None]):
            kernels.unpack(self._packed, variant, 0, values[k : k + 1], block)
            block.reshape(-1).take(self._places, out=result[k], mode="clip")
        return result

    def _dots(self, vector: Floats, values: Floats) -> Floats:
        spread = self._spread(np.asarray(vector, np.float64))
        result = np.empty(self.shape[1])

        def multiply(part: slice) -> None:
            kernels.dots(self._packed, self._variants[part], values[part], spread, result[part])

        self._in_strips(multiply)
        return result

    def _multiply(self, vectors: Floats, values: np.ndarray) -> Any:
        """Return `vectors @ X` in the precision of `values`, which the four codes stand for."""
        spread = self._spread(vectors.astype(values.dtype, copy=False))
        pieces = {
            start: spread[:, :, start : start + _BLOCK_BYTES].reshape(len(vectors), -1).T.copy()
            for start in range(0, spread.shape[2], _BLOCK_BYTES)
        }
        result = np.empty((len(vectors), self.shape[1]), values.dtype)

        def multiply(strip: slice) -> None:
            room = np.empty(4 * _BLOCK_VARIANTS * _BLOCK_BYTES, values.dtype)
            for first in range(strip.start, strip.stop, _BLOCK_VARIANTS):
                part = slice(first, min(first + _BLOCK_VARIANTS, strip.stop))
                variants = self._variants[part]
                total = np.zeros((len(variants), len(vectors)), values.dtype)
                for start, piece in pieces.items():
                    block = room[: len(variants) * len(piece)].reshape(len(variants), 4, -1)
                    kernels.unpack(self._packed, variants, start, values[part], block)
                    total += block.reshape(len(variants), -1) @ piece
                result[:, part] = total.T

        self._in_strips(multiply)
        return result

    def _in_strips(self, work: Any) -> None:
        in_strips(work, self.shape[1], _STRIP_VARIANTS)
