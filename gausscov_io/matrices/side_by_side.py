"""Several sources as one: a fileset for each chromosome, or genotypes followed by age and sex."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints, Singles
from gausscov_core.candidates.base import Candidates, side_by_side
from gausscov_core.candidates.filters import Filters


class SideBySide(Candidates):
    """The columns of each source in turn."""

    def __init__(self, sources: Sequence[Candidates]) -> None:
        self._sources = list(sources)
        self._starts = np.cumsum([0, *(source.shape[1] for source in sources)])
        self.shape = (sources[0].shape[0], int(self._starts[-1]))

    @property
    def offers_rough_products(self) -> bool:
        return any(source.offers_rough_products for source in self._sources)

    @property
    def budget_bytes(self) -> int:
        return max(source.budget_bytes for source in self._sources)

    def take(self, indices: Any) -> Floats:
        return self._gathered(indices, lambda source, own, _: source.take(own))

    def with_gaps(self, indices: Ints) -> Floats:
        return self._gathered(indices, lambda source, own, _: source.with_gaps(own))

    def rough_columns(self, indices: Ints, means: Floats, scales: Floats) -> Singles:
        def columns(source: Candidates, own: Ints, span: slice) -> Singles:
            return source.rough_columns(own, means[span], scales[span])

        return self._gathered(indices, columns, np.float32)

    def products(self, vectors: Floats) -> Floats:
        return np.hstack([source.products(vectors) for source in self._sources])

    def survey(self, vector: Floats | None) -> tuple[Floats, Floats, Floats | None]:
        means, squares, dots = zip(*(each.survey(vector) for each in self._sources), strict=True)
        has_dots = all(each is not None for each in dots)
        return np.hstack(means), np.hstack(squares), np.hstack(dots) if has_dots else None

    def rough_products(self, vectors: Floats, means: Floats, scales: Floats) -> Singles:
        def products(source: Candidates, span: slice) -> Singles:
            # A small source has no compiled pass, and needs none.
            kind = type(source) if source.offers_rough_products else Candidates
            return kind.rough_products(source, vectors, means[span], scales[span])

        return np.hstack([products(*each) for each in self._spans()])

    def cross(self, weights: Floats, left: Ints, right: Ints) -> Floats:
        result = np.empty(len(left))
        is_done = np.zeros(len(left), dtype=bool)
        for source, span in self._spans():
            is_own = (np.minimum(left, right) >= span.start) & (np.maximum(left, right) < span.stop)
            if is_own.any():
                pairs = left[is_own] - span.start, right[is_own] - span.start
                result[is_own] = source.cross(weights, *pairs)
            is_done |= is_own
        result[~is_done] = super().cross(weights, left[~is_done], right[~is_done])
        return result

    def filtered_squares(self, filters: Filters) -> tuple[Floats, Floats]:
        return side_by_side([source.filtered_squares(filters) for source in self._sources])

    def part(self, columns: Ints) -> Candidates | None:
        if (np.diff(np.searchsorted(self._starts, columns, "right")) < 0).any():
            return None
        parts = [source.part(own) for source, own, _, _ in self._shares(columns)]
        found = [part for part in parts if part is not None]
        return None if len(found) < len(parts) else joined(found)

    def peaks(self) -> Floats:
        return np.hstack([source.peaks() for source in self._sources])

    def empty_columns(self) -> Ints:
        return np.hstack([each.empty_columns() + span.start for each, span in self._spans()])

    def constant_columns(self) -> Ints:
        return np.hstack([each.constant_columns() + span.start for each, span in self._spans()])

    def details(self, indices: Sequence[int]) -> dict[str, list[Any]]:
        result = {key: np.full(len(indices), None) for key in self._sources[0].details([])}
        for source, own, places, _ in self._shares(indices):
            for key, values in source.details(own.tolist()).items():
                result[key][places] = values
        return {key: values.tolist() for key, values in result.items()}

    def _spans(self) -> Iterator[tuple[Candidates, slice]]:
        """Yield each source with its columns among all."""
        for number, source in enumerate(self._sources):
            yield source, slice(self._starts[number], self._starts[number + 1])

    def _shares(self, indices: Any) -> Iterator[tuple[Candidates, Ints, Ints, slice]]:
        """Yield each source that has some of them, its own numbers for those, and their places."""
        chosen = np.asarray(indices, dtype=np.int64)
        for source, span in self._spans():
            places = np.flatnonzero((chosen >= span.start) & (chosen < span.stop))
            if len(places):
                yield source, chosen[places] - span.start, places, span

    def _gathered(self, indices: Any, columns: Callable[..., Any], dtype: Any = np.float64) -> Any:
        result = np.empty((len(indices), self.shape[0]), dtype)
        for source, own, places, span in self._shares(indices):
            if len(places) == len(indices):
                return columns(source, own, span)
            result[places] = columns(source, own, span)
        return result


def joined(sources: Sequence[Candidates]) -> Candidates:
    return sources[0] if len(sources) == 1 else SideBySide(sources)


class Adjusted(SideBySide):
    """What the second release pickled for genotypes or cells with included columns."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "_extra" in state:
            super().__init__([vars(self).pop("_source"), vars(self).pop("_extra")])
