"""The matrix of candidate covariates, as the selection loop sees it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from gausscov_core.base.arrays import MAX_DENSE_CELLS, Floats, Ints, Singles, blocks
from gausscov_core.base.threads import in_parallel
from gausscov_core.candidates.filters import Filters, block_squares
from gausscov_core.candidates.names import Dummy, NamedColumns

# Centring a sum of squares loses too many digits if less than this share of it remains.
_LEAST_CENTRED_SHARE = 1e-2
# Filters run along the rows of a block, so it has at least so many columns.
_FEWEST_FILTERED = 16


class Candidates(NamedColumns, ABC):
    """An n-by-q matrix that need not be stored. A new source needs `take` and `products` alone.

    Its methods hand out columns as rows. To other libraries it looks like a read-only array.
    """

    ndim = 2

    @abstractmethod
    def take(self, indices: Any) -> Floats:
        """Return a new array with one row for each of the columns `indices`."""

    @abstractmethod
    def products(self, vectors: Floats) -> Floats:
        """Return `vectors @ X`, for one vector or a stack of them."""

    def view(self, part: slice) -> np.ndarray:
        """Return these columns as `take` does, but only to be read, and of any real type."""
        return self.take(np.arange(part.start, part.stop))

    def with_gaps(self, indices: Ints) -> Floats:
        """Return these columns as `take` does, but with NaN where a gap was filled."""
        return self.take(indices)

    def finite_columns(self, indices: Iterable[int]) -> Floats:
        """Return these columns as `take` does, or name the first cell that is not finite."""
        wanted = np.fromiter(indices, dtype=np.int64)
        columns = self.take(wanted)
        if not np.isfinite(columns).all():
            position, row = np.argwhere(~np.isfinite(columns))[0]
            index = int(wanted[position])
            if index in self.faults:
                raise ValueError(f"{self.describe(index)} of X {self.faults[index]}")
            raise ValueError(f"X has NaN or infinity in {self.describe(index)}, row {row + 1}")
        return columns

    def check_fits_in_memory(self, purpose: str, limit: int = MAX_DENSE_CELLS) -> None:
        """Refuse a `purpose` that needs all of X as a dense matrix, if X is too large for that."""
        cells = self.shape[0] * self.shape[1]
        if cells > limit:
            raise ValueError(
                f"X has {cells:,} entries, but {purpose} holds them all in memory and takes at "
                f"most {limit:,}. Use fewer columns, such as those that repeated_stepwise selects"
            )

    @property
    def offers_rough_products(self) -> bool:
        """Whether a pass with many vectors costs far less than one pass for each."""
        return False

    @property
    def budget_bytes(self) -> int:
        """Working memory is kept to a share of this, which is the size of X as a rule."""
        return 8 * self.shape[0] * self.shape[1]

    def rough_products(self, vectors: Floats, means: Floats, scales: Floats) -> Singles:
        """Return `vectors @ ((X - means) * scales)` in single precision."""
        with np.errstate(all="ignore"):  # an excluded column may hold anything
            products = self.products(vectors)
            for row, vector in zip(products, vectors, strict=True):
                row -= vector.sum() * means
                row *= scales
            return products.astype(np.float32)

    def expect(self, indices: Sequence[int]) -> None:
        """Take note that these columns are about to be taken one by one."""
        return

    def rough_columns(self, indices: Ints, means: Floats, scales: Floats) -> Singles:
        """Return the standardised columns `indices` in single precision, one to a row."""
        result = np.empty((len(indices), self.shape[0]), np.float32)
        for part in blocks(len(indices), 8 * self.shape[0]):
            chosen = indices[part]
            result[part] = (self.take(chosen) - means[chosen, None]) * scales[chosen, None]
        return result

    def rough_multiplier(
        self, indices: Ints, means: Floats, scales: Floats
    ) -> Callable[[Floats], Singles]:
        """Return the function that multiplies a vector with these `rough_columns`."""
        block = self.rough_columns(indices, means, scales)
        return lambda vector: block @ vector.astype(np.float32)

    def survey(self, vector: Floats | None) -> tuple[Floats, Floats, Floats | None]:
        """Return the `moments`, and the products with `vector` if the same pass can give them."""
        return *self.moments(), None

    def moments(self) -> tuple[Floats, Floats]:
        """Return the means and centred sums of squares. NaN asks for a careful recomputation."""
        n, q = self.shape
        everything = np.arange(q)
        means = self.products(np.ones(n)) / n
        return means, centred_squares(self.cross(np.ones(n), everything, everything), means, n)

    def cross(self, weights: Floats, left: Ints, right: Ints) -> Floats:
        """Return the weighted product of each column in `left` with its partner in `right`."""
        result = np.empty(len(left))
        for part in blocks(len(left), self.shape[0]):
            result[part] = (self.take(left[part]) * self.take(right[part])) @ weights
        return result

    def filtered_squares(self, filters: Filters) -> tuple[Floats, Floats]:
        """Return a shift for each column, and the filters' sums of squares of the shifted columns.

        The shifts are whatever suits the source, to cancel a large mean before it is squared.
        """
        n, q = self.shape
        if (weights := filters.as_weights()) is not None:
            return np.zeros(q), self.cross(weights, np.arange(q), np.arange(q))[None]
        parts = list(blocks(q, n, _FEWEST_FILTERED))
        return side_by_side(in_parallel(lambda p: block_squares(self.view(p).T, filters), parts))

    def filtered_survey(self, filters: Filters, probes: Floats) -> tuple[Floats, Floats, Floats]:
        """Return `filtered_squares`, and the products of two vectors with the filtered columns."""
        return *self.filtered_squares(filters), self.products(probes @ filters.matrix)

    def part(self, columns: Ints) -> "Candidates | None":
        """Return some of the columns as candidates, or None if that would need a copy."""
        return None

    def peaks(self) -> Floats:
        """Return an upper bound on the absolute values in each column."""
        n, q = self.shape
        everything = np.arange(q)
        parts = [np.abs(self.take(everything[part])).max(axis=1) for part in blocks(q, n)]
        return np.concatenate(parts)

    def empty_columns(self) -> Ints:
        """Return the columns that are known to be zero without a look at their values."""
        return np.arange(0)

    def constant_columns(self) -> Ints:
        """Return the columns that are known to be constant, once they have been surveyed."""
        return np.arange(0)

    def group_labels(self) -> Ints | None:
        """Return labels that say which columns enter together, or None if each is on its own."""
        return self.sources

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, key: Any) -> Any:
        """Return `X[rows]` as candidates, for cross-validation, or `X[rows, columns]` dense."""
        rows, columns = key if isinstance(key, tuple) else (key, Ellipsis)
        rows = np.arange(self.shape[0])[rows]
        is_whole_width = columns is Ellipsis or (isinstance(columns, slice) and columns == np.s_[:])
        if is_whole_width and rows.ndim == 1:
            return Rows(self, rows)
        columns = np.arange(self.shape[1])[columns]
        values = self.take(np.atleast_1d(columns)).T[rows]
        return values if columns.ndim else values[..., 0]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        self.check_fits_in_memory("an array")
        return np.asarray(self.take(np.arange(self.shape[1])).T, dtype)


class Wrapper(Candidates, ABC):
    """The columns of other candidates, with their names, on rows that are made from theirs."""

    def __init__(self, whole: Candidates, n_rows: int) -> None:
        self.whole = whole
        self.shape = (n_rows, whole.shape[1])
        self.labels, self.sources, self.faults = whole.labels, whole.sources, whole.faults
        self.stored_dummies, self.file_facts = whole.stored_dummies, whole.file_facts
        self.catalogue = whole.catalogue

    @property
    def offers_rough_products(self) -> bool:
        return self.whole.offers_rough_products

    @property
    def budget_bytes(self) -> int:
        return self.whole.budget_bytes

    def expect(self, indices: Sequence[int]) -> None:
        self.whole.expect(indices)

    def group_labels(self) -> Ints | None:
        return self.whole.group_labels()

    def name(self, index: int) -> str:
        return self.whole.name(index)

    def names(self) -> Sequence[str]:
        return self.whole.names()

    def locate(self, columns: Any, argument: str) -> list[int]:
        return self.whole.locate(columns, argument)

    def occurrence(self, index: int) -> tuple[int, int]:
        return self.whole.occurrence(index)

    def dummy(self, index: int) -> Dummy | None:
        return self.whole.dummy(index)

    def details(self, indices: Sequence[int]) -> dict[str, list[Any]]:
        return self.whole.details(indices)

    def unwrapped(self) -> Candidates:
        """Return the candidates at the bottom."""
        return self.whole.unwrapped() if isinstance(self.whole, Wrapper) else self.whole


class Rows(Wrapper):
    """Some rows of other candidates, in any order and with any repeats. Nothing is copied."""

    def __init__(self, whole: Candidates, rows: Ints) -> None:
        super().__init__(whole, len(rows))
        self._rows = rows

    def take(self, indices: Any) -> Floats:
        return self.whole.take(indices).take(self._rows, axis=1)

    def with_gaps(self, indices: Ints) -> Floats:
        return self.whole.with_gaps(indices).take(self._rows, axis=1)

    def products(self, vectors: Floats) -> Floats:
        return self.whole.products(self._on_all_rows(vectors))

    def cross(self, weights: Floats, left: Ints, right: Ints) -> Floats:
        return self.whole.cross(self._on_all_rows(weights), left, right)

    def filtered_squares(self, filters: Filters) -> tuple[Floats, Floats]:
        starts, places, values = filters.arrays
        shape = (len(filters.targets), self.whole.shape[0])
        on_all_rows = type(filters.matrix)((values, self._rows[places], starts), shape=shape)
        return self.whole.filtered_squares(filters._replace(matrix=on_all_rows))

    def part(self, columns: Ints) -> Candidates | None:
        part = self.whole.part(columns)
        return None if part is None else Rows(part, self._rows)

    def peaks(self) -> Floats:
        return self.whole.peaks()

    def _on_all_rows(self, vectors: Floats) -> Floats:
        spread = np.zeros((*vectors.shape[:-1], self.whole.shape[0]))
        np.add.at(spread.T, self._rows, vectors.T)
        return spread


def side_by_side(parts: list[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    """Return the `filtered_squares` of all columns from those of consecutive parts."""
    shifts, sums = zip(*parts, strict=True)
    return np.hstack(shifts), np.hstack(sums)


def centred_squares(squares: Floats, means: Floats, n: int) -> Floats:
    """Return raw sums of squares centred, with NaN where that cancels too many digits."""
    centred = squares - n * means**2
    centred[centred < _LEAST_CENTRED_SHARE * squares] = np.nan
    return centred
