"""A large source of candidates, followed by a few stored columns such as age and sex."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints, Singles
from gausscov_core.candidates.base import Candidates, side_by_side
from gausscov_core.candidates.filters import Filters
from gausscov_core.candidates.stored import Dense


class Adjusted(Candidates):
    """The columns of `source`, and then those of `adjustments`."""

    def __init__(self, source: Candidates, adjustments: Floats) -> None:
        self._source, self._extra = source, Dense(adjustments)
        self._width = source.shape[1]
        self.shape = (source.shape[0], self._width + adjustments.shape[1])

    @property
    def offers_rough_products(self) -> bool:
        return self._source.offers_rough_products

    @property
    def budget_bytes(self) -> int:
        return self._source.budget_bytes

    def take(self, indices: Any) -> Floats:
        chosen = np.asarray(indices, dtype=np.int64)
        is_own = chosen < self._width
        if is_own.all():
            return self._source.take(chosen)
        result = np.empty((len(chosen), self.shape[0]))
        result[is_own] = self._source.take(chosen[is_own])
        result[~is_own] = self._extra.take(chosen[~is_own] - self._width)
        return result

    def with_gaps(self, indices: Ints) -> Floats:
        result, is_own = self.take(indices), indices < self._width
        result[is_own] = self._source.with_gaps(indices[is_own])
        return result

    def products(self, vectors: Floats) -> Floats:
        return np.hstack([self._source.products(vectors), self._extra.products(vectors)])

    def survey(self, vector: Floats | None) -> tuple[Floats, Floats, Floats | None]:
        own: Any = self._source.survey(vector)
        extra: Any = self._extra.survey(vector)
        dots = None if own[2] is None else np.append(own[2], extra[2])
        return np.append(own[0], extra[0]), np.append(own[1], extra[1]), dots

    def rough_products(self, vectors: Floats, means: Floats, scales: Floats) -> Singles:
        own, extra = slice(self._width), slice(self._width, None)
        units = (self._extra.matrix - means[extra]) * scales[extra]
        products = self._source.rough_products(vectors, means[own], scales[own])
        return np.hstack([products, (vectors @ units).astype(np.float32)])

    def rough_columns(self, indices: Ints, means: Floats, scales: Floats) -> Singles:
        if (indices < self._width).all():
            return self._source.rough_columns(indices, means, scales)
        return super().rough_columns(indices, means, scales)

    def cross(self, weights: Floats, left: Ints, right: Ints) -> Floats:
        is_own, result = (left < self._width) & (right < self._width), np.empty(len(left))
        result[is_own] = self._source.cross(weights, left[is_own], right[is_own])
        result[~is_own] = super().cross(weights, left[~is_own], right[~is_own])
        return result

    def filtered_squares(self, filters: Filters) -> tuple[Floats, Floats]:
        return side_by_side(
            [each.filtered_squares(filters) for each in (self._source, self._extra)]
        )

    def part(self, columns: Ints) -> Candidates | None:
        return self._source.part(columns) if (columns < self._width).all() else None

    def peaks(self) -> Floats:
        return np.append(self._source.peaks(), self._extra.peaks())

    def empty_columns(self) -> Ints:
        return self._source.empty_columns()

    def constant_columns(self) -> Ints:
        return self._source.constant_columns()

    def details(self, indices: Sequence[int]) -> dict[str, list[Any]]:
        own = self._source.details([j if j < self._width else 0 for j in indices])
        return {
            key: [v if j < self._width else None for j, v in zip(indices, values, strict=True)]
            for key, values in own.items()
        }
