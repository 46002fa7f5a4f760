"""What candidates are called, and how the user's indices and names lead to them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from gausscov_core.base.arrays import Floats, Ints


class Dummy(NamedTuple):
    """The indicator of one `level` of a category. Those of one category share their `column`."""

    column: int
    heading: str
    level: str
    levels: tuple[str, ...]


class Stratum(NamedTuple):
    """These `columns` are judged on these `rows`, given the `adjustments`, which have all rows."""

    chromosome: str
    columns: Ints
    rows: Ints
    adjustments: Floats


class NamedColumns:
    """A *given column* is one of the user's X. A *candidate* is one of the numeric matrix.

    They differ only where a frame's categories have become dummies.
    """

    shape: tuple[int, int]
    # The candidates' names, if the user gave any, and the index of the rows.
    labels: Sequence[str] | None = None
    row_labels: Any = None
    # Further columns that describe the rows, such as a cell's donor or an animal's family.
    row_facts: Mapping[str, Any] = {}
    # The `Catalogue` of its variants or genes, and the columns that are judged on some rows alone.
    catalogue: Any = None
    strata: Sequence[Stratum] = ()
    # How a file's reader knows the rows, so that it can match a kinship file to them.
    sample_ids: Any = None
    # Where the rows stand among those of that file. A series has a gap where one is missing.
    places_in_file: Ints | None = None
    # The given column that each candidate comes from, if they differ.
    sources: Ints | None = None
    # Why a candidate cannot serve.
    faults: Mapping[int, str] = {}
    # The candidates that a file's reader has made from categories. `column` is the first of each.
    stored_dummies: Mapping[int, Dummy] = {}
    # What that reader knows of the file. Fits hand it on to saved models.
    file_facts: Mapping[str, Any] = {}

    @property
    def n_given_columns(self) -> int:
        return self.shape[1] if self.sources is None else int(self.sources.max()) + 1

    def given_column(self, index: int) -> int:
        """Return the given column that a candidate comes from."""
        return index if self.sources is None else int(self.sources[index])

    def candidates_of(self, column: int) -> list[int]:
        """Return the candidates of a given column: itself, or the dummies of its categories."""
        return [column] if self.sources is None else np.flatnonzero(self.sources == column).tolist()

    def dummy(self, index: int) -> Dummy | None:
        """Return the category and level that a candidate stands for, or None for a number."""
        return self.stored_dummies.get(index)

    def name(self, index: int) -> str:
        return f"x{index + 1}" if self.labels is None else self.labels[index]

    def names(self) -> Sequence[str]:
        """Return the name of every candidate."""
        return [self.name(index) for index in range(self.shape[1])]

    def occurrence(self, index: int) -> tuple[int, int]:
        """Return (k, m) if the candidate's column is the k-th of m that have its heading."""
        if self.labels is None:
            return 1, 1
        dummy = self.dummy(index)
        column = dummy.column if dummy else index
        heading = self._headings[column]
        count = self._heading_counts[heading]
        return (1, 1) if count == 1 else (self._headings[: column + 1].count(heading), count)

    def details(self, indices: Sequence[int]) -> dict[str, list[Any]]:
        """Return what a result shows of these candidates beside their names, such as positions."""
        return {}

    def describe(self, index: int) -> str:
        """Return how a message names a candidate."""
        column = self.given_column(index)
        return f"column {column + 1} ({self.name(index)!r}, index {column})"

    def locate(self, columns: Any, argument: str) -> list[int]:
        """Return the distinct given columns that 0-based indices or names mean, in their order."""
        if isinstance(columns, str) or not isinstance(columns, Iterable):
            columns = [columns]
        found = [index for column in columns for index in self._locate_one(column, argument)]
        return list(dict.fromkeys(found))

    def _locate_one(self, column: Any, argument: str) -> list[int]:
        if isinstance(column, str):
            return self._locate_name(column, argument)
        is_index = isinstance(column, Integral) and not isinstance(column, bool)
        if not is_index or not 0 <= int(column) < self.n_given_columns:
            raise ValueError(
                f"{argument} takes column names or indices from 0 to {self.n_given_columns - 1}, "
                f"not {column!r}"
            )
        return [int(column)]

    def _locate_name(self, name: str, argument: str) -> list[int]:
        names = self.names() if self.labels is None else self.labels
        count = names.count(name)
        if count == 1:
            return [self.given_column(names.index(name))]
        dummies = {j: dummy for j, dummy in self.stored_dummies.items() if dummy.heading == name}
        if count == 0 and len({dummy.column for dummy in dummies.values()}) == 1:
            return list(dummies)
        raise ValueError(f"{argument} names {name!r}, but X has {count} such columns")

    @cached_property
    def _headings(self) -> Sequence[str | None]:
        """The heading of each given column. A category's stands at its first dummy."""
        headings: list[str | None] = list(self.labels or ())
        for index, dummy in self.stored_dummies.items():
            headings[index] = dummy.heading if index == dummy.column else None
        return headings

    @cached_property
    def _heading_counts(self) -> Counter[str | None]:
        return Counter(self._headings)
