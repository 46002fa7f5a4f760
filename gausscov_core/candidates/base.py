"""The first seam of the selection loop: where candidate covariates come from."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from gausscov_core.engine.arrays import Floats, Ints, Singles, blocks


class Candidates(ABC):
    """An n-by-q matrix that need not be stored. Columns are handed out as rows."""

    shape: tuple[int, int]
    labels: Sequence[str] | None = None
    row_labels: Any = None
    # With dummies, the user's column that each candidate comes from.
    sources: Ints | None = None
    # Why a column cannot serve.
    faults: dict[int, str] | None = None

    @property
    def n_given_columns(self) -> int:
        return self.shape[1] if self.sources is None else int(self.sources.max()) + 1

    def given_column(self, index: int) -> int:
        return index if self.sources is None else int(self.sources[index])

    @abstractmethod
    def take(self, indices: Any) -> Floats:
        """A new array with one row for each of the columns `indices`."""

    def view(self, part: slice) -> np.ndarray:
        """As `take`, but only to be read, and of any real type."""
        return self.take(np.arange(part.start, part.stop))

    @abstractmethod
    def products(self, vectors: Floats) -> Floats:
        """`vectors @ X`, for one vector or a stack of them."""

    @property
    def offers_rough_products(self) -> bool:
        """Whether a pass with many vectors costs far less than one pass for each."""
        return False

    @property
    def budget_bytes(self) -> int:
        """Working memory is kept to a share of this, which is the size of X as a rule."""
        return 8 * self.shape[0] * self.shape[1]

    def rough_products(self, vectors: Floats, means: Floats, scales: Floats) -> Singles:
        """`vectors @ ((X - means) * scales)` in single precision."""
        with np.errstate(all="ignore"):  # an excluded column may hold anything
            products = self.products(vectors)
            for row, vector in zip(products, vectors, strict=True):
                row -= vector.sum() * means
                row *= scales
            return products.astype(np.float32)

    def expect(self, indices: Sequence[int]) -> None:
        """These columns are about to be taken one by one."""
        return

    def rough_columns(self, indices: Ints, means: Floats, scales: Floats) -> Singles:
        """The standardised columns `indices` in single precision, one to a row."""
        result = np.empty((len(indices), self.shape[0]), np.float32)
        for part in blocks(len(indices), 8 * self.shape[0]):
            chosen = indices[part]
            result[part] = (self.take(chosen) - means[chosen, None]) * scales[chosen, None]
        return result

    def survey(self, vector: Floats | None) -> tuple[Floats, Floats, Floats | None]:
        """The moments, and the products with `vector` if the same pass can give them."""
        return *self.moments(), None

    def moments(self) -> tuple[Floats, Floats]:
        """Column means and centred sums of squares. NaN asks for a careful recomputation."""
        n, q = self.shape
        everything = np.arange(q)
        means = self.products(np.ones(n)) / n
        return means, centred_squares(self.cross(np.ones(n), everything, everything), means, n)

    def cross(self, weights: Floats, left: Ints, right: Ints) -> Floats:
        """The weighted inner product of each column in `left` with its partner in `right`."""
        result = np.empty(len(left))
        for part in blocks(len(left), self.shape[0]):
            result[part] = (self.take(left[part]) * self.take(right[part])) @ weights
        return result

    def peaks(self) -> Floats:
        """An upper bound on the absolute values in each column."""
        n, q = self.shape
        everything = np.arange(q)
        parts = (np.abs(self.take(everything[part])).max(axis=1) for part in blocks(q, n))
        return np.concatenate(list(parts))

    def empty_columns(self) -> Ints:
        """Columns known to be zero without a look at their values."""
        return np.arange(0)

    def constant_columns(self) -> Ints:
        """Columns known to be constant, once they have been surveyed."""
        return np.arange(0)

    def details(self, indices: Sequence[int]) -> dict[str, list[Any]]:
        """What a result says of these columns beside their names, such as their positions."""
        return {}

    def group_labels(self) -> Ints | None:
        """Which columns enter together, unless the caller says otherwise."""
        return None

    def name(self, index: int) -> str:
        return f"x{index + 1}" if self.labels is None else self.labels[index]

    def describe(self, index: int) -> str:
        column = self.given_column(index)
        return f"column {column + 1} ({self.name(index)!r}, index {column})"

    def locate(self, columns: Any, argument: str) -> list[int]:
        """Turn 0-based indices or column names into distinct indices, in the order given."""
        if isinstance(columns, str) or not isinstance(columns, Iterable):
            columns = [columns]
        return list(dict.fromkeys(self._locate_one(column, argument) for column in columns))

    def _locate_one(self, column: Any, argument: str) -> int:
        if isinstance(column, str):
            count = 0 if self.labels is None else self.labels.count(column)
            if self.labels is None or count != 1:
                raise ValueError(f"{argument} names {column!r}, but X has {count} such columns")
            return self.labels.index(column)
        is_index = isinstance(column, Integral) and not isinstance(column, bool)
        if not is_index or not 0 <= int(column) < self.n_given_columns:
            raise ValueError(
                f"{argument} takes column names or indices from 0 to {self.n_given_columns - 1}, "
                f"not {column!r}"
            )
        return int(column)


def centred_squares(squares: Floats, means: Floats, n: int) -> Floats:
    """Centre raw sums of squares, with NaN where the subtraction cancels too many digits."""
    centred = squares - n * means**2
    centred[centred < 1e-2 * squares] = np.nan
    return centred
