"""Genotypes that are read again in each pass, block by block, such as imputed dosages."""

import copy
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints, Singles
from gausscov_core.base.passes import in_strips
from gausscov_core.candidates.base import Candidates
from gausscov_io.genotypes.packed import LEAST_BUDGET

_NUMBERS_A_BLOCK = 1 << 21


class Dosages(Candidates):
    """`read` returns a new array with a row for each of some `variants`, and NaN in its gaps.

    A gap counts as the variant's mean. `described` has a value for every variant of the file.
    """

    def __init__(
        self, read: Callable[[Ints], Singles], n: int, variants: Ints, described: dict[str, Any]
    ) -> None:
        self._read, self._variants, self._described = read, variants, described
        self.shape = (n, len(variants))
        self.n_missing = np.zeros(len(variants), np.int64)
        self._means, self._squares = np.zeros((2, len(variants)))
        self._in_strips(self._measure)

    @property
    def frequencies(self) -> Floats:
        """The frequency of each variant's counted allele."""
        return self._means / 2

    @property
    def offers_rough_products(self) -> bool:
        return True

    @property
    def budget_bytes(self) -> int:
        return min(super().budget_bytes, max(super().budget_bytes // 32, LEAST_BUDGET))

    def part(self, columns: Ints) -> "Dosages":
        part = copy.copy(self)
        part._variants, part.n_missing = self._variants[columns], self.n_missing[columns]
        part._means, part._squares = self._means[columns], self._squares[columns]
        part.shape = (self.shape[0], len(columns))
        return part

    def details(self, indices: Sequence[int]) -> dict[str, list[Any]]:
        chosen = np.asarray(indices, dtype=np.int64)
        found = {k: v[self._variants[chosen]].tolist() for k, v in self._described.items()}
        return found | {"frequency": self.frequencies[chosen].tolist()}

    def take(self, indices: Any) -> Floats:
        return self._filled(np.asarray(indices, dtype=np.int64), np.float64)

    def with_gaps(self, indices: Ints) -> Floats:
        return self._read(self._variants[indices]).astype(np.float64)

    def products(self, vectors: Floats) -> Floats:
        result = np.empty((*vectors.shape[:-1], self.shape[1]))

        def multiply(part: slice) -> None:
            result[..., part] = vectors @ self._filled(part, np.float64).T

        self._in_strips(multiply)
        return result

    def rough_products(self, vectors: Floats, means: Floats, scales: Floats) -> Singles:
        singles = vectors.astype(np.float32)
        result = np.empty((len(vectors), self.shape[1]), np.float32)

        def multiply(part: slice) -> None:
            block = self._filled(part, np.float32)
            block -= means[part, None].astype(np.float32)
            result[:, part] = singles @ block.T * scales[part]

        self._in_strips(multiply)
        return result

    def survey(self, vector: Floats | None) -> tuple[Floats, Floats, Floats | None]:
        dots = None if vector is None else self.products(vector)
        return self._means.copy(), self._squares.copy(), dots

    def peaks(self) -> Floats:
        return np.full(self.shape[1], 2.0)

    def constant_columns(self) -> Ints:
        return np.flatnonzero(self._squares == 0)

    def _measure(self, part: slice) -> None:
        block = self._read(self._variants[part]).astype(np.float64)
        is_gap = np.isnan(block)
        block[is_gap] = 0
        self.n_missing[part] = np.count_nonzero(is_gap, axis=1)
        self._means[part] = block.sum(axis=1) / np.maximum(self.shape[0] - self.n_missing[part], 1)
        block -= self._means[part, None]
        block[is_gap] = 0
        self._squares[part] = np.einsum("ij,ij->i", block, block)

    def _filled(self, columns: Any, dtype: Any) -> Any:
        block = self._read(self._variants[columns]).astype(dtype, copy=False)
        if self.n_missing[columns].any():
            np.copyto(block, self._means[columns, None], "same_kind", np.isnan(block))
        return block

    def _in_strips(self, work: Callable[[slice], None]) -> None:
        in_strips(work, self.shape[1], max(_NUMBERS_A_BLOCK // self.shape[0], 1))
