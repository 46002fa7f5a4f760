"""A table as read from any format, before columns are given roles."""

import difflib
import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from gausscov_core.base.arrays import MAX_DENSE_CELLS, Bools, Floats
from gausscov_io.base.ledger import Ledger
from gausscov_io.base.messages import InputError, Message, Option, listing

MAX_CELLS = MAX_DENSE_CELLS
# Looking for a near miss among more names than this would take too long.
_MAX_COMPARED_NAMES = 50_000


@dataclass
class Sheet:
    """`values` is NaN where a cell is missing or text, and `words[column][row]` holds the text."""

    names: list[str]
    values: Floats
    words: dict[int, dict[int, str]]
    # A row is called by this word and its entry here, such as line 7.
    unit: str
    places: np.ndarray
    has_header: bool = True
    # Cells as they were written, for columns that may hold names such as 007, 1E5 or nan.
    verbatim: dict[int, np.ndarray] = field(default_factory=dict)
    # What the format itself declares: categories, and notes on the variables or samples.
    factors: set[int] = field(default_factory=set)
    annotations: set[int] = field(default_factory=set)
    n_annotation_rows: int = 0
    # Once empty rows have been left out: each row's place among all `n_slots` rows of the file.
    slots: np.ndarray | None = None
    n_slots: int = 0
    # The slots of those empty rows, each with the name that it has, if any.
    empty_rows: dict[int, str] = field(default_factory=dict)
    # That of its file.
    ledger: Ledger = field(default_factory=Ledger)

    def __len__(self) -> int:
        return len(self.values)

    def cells(self, column: int) -> list[str | None]:
        """Return a column as text, with None for a missing cell."""
        words = self.words.get(column, {})
        if np.isnan(self.values[:, column]).all():
            return list(map(words.get, range(len(self))))
        numbers = self.values[:, column].tolist()
        return [words.get(row) if math.isnan(x) else f"{x:.15g}" for row, x in enumerate(numbers)]

    def labels(self, column: int) -> list[str]:
        """Return a column as names, written as the file has them."""
        if column in self.verbatim:
            cells = list(map(str.strip, self.verbatim[column].tolist()))
            is_plain = "".join(cells).isascii()
            return cells if is_plain else [unicodedata.normalize("NFC", cell) for cell in cells]
        return [cell or "" for cell in self.cells(column)]

    def heading(self, column: int) -> str:
        return self.names[column] or f"column {column + 1}"

    def place(self, row: int, column: int | None = None) -> str:
        """Return how a message names a row or a cell."""
        where = f"{self.unit} {self.places[row]}"
        return where if column is None else f"{where}, column {self.heading(column)!r}"

    def present(self) -> Bools:
        """Return which cells hold a number or a text."""
        mask = ~np.isnan(self.values)
        for column, words in self.words.items():
            mask[list(words), column] = True
        return mask

    def with_rows(self, rows: Any) -> "Sheet":
        """Return a sheet of these rows. A row number of -1 gives an empty row."""
        rows = np.asarray(rows)
        if np.array_equal(rows, np.arange(len(self))):
            return self
        values = self.values[rows]
        values[rows < 0] = np.nan
        listed = rows.tolist()
        words = {}
        for column, found in self.words.items():
            kept = {new: found[old] for new, old in enumerate(listed) if old in found}
            if kept:
                words[column] = kept
        verbatim = {j: np.where(rows < 0, "", cells[rows]) for j, cells in self.verbatim.items()}
        slots = None if self.slots is None else self.slots[rows]
        return replace(
            self,
            values=values,
            words=words,
            places=self.places[rows],
            verbatim=verbatim,
            slots=slots,
        )

    def with_columns(self, columns: Sequence[int]) -> "Sheet":
        if list(columns) == list(range(len(self.names))):
            return self
        new = {old: k for k, old in enumerate(columns)}
        return replace(
            self,
            names=[self.names[column] for column in columns],
            values=take_columns(self.values, columns),
            words={new[j]: found for j, found in self.words.items() if j in new},
            verbatim={new[j]: cells for j, cells in self.verbatim.items() if j in new},
            factors={new[j] for j in self.factors if j in new},
            annotations={new[j] for j in self.annotations if j in new},
        )

    def beside(self, other: "Sheet") -> "Sheet":
        """Return a sheet with the columns of `other` after these."""
        shift = len(self.names)
        return replace(
            self,
            names=self.names + other.names,
            values=np.hstack([self.values, other.values]),
            words=self.words | {shift + j: found for j, found in other.words.items()},
            factors=self.factors | {shift + j for j in other.factors},
        )

    def matching(self, wanted: str) -> list[int]:
        """Return the columns of this name, or else of this name but for case and spaces."""
        for simplified in (str, folded, _without_separators):
            target = simplified(wanted)
            matches = [j for j, name in enumerate(self.names) if simplified(name) == target]
            if matches:
                return matches
        return []

    def find(self, wanted: str, option: str) -> int:
        """Return the column that the user gave to `option`, by name or else by 1-based position."""
        matches, given = self.matching(wanted), Option(option, wanted)
        if len(matches) > 1:
            numbers = listing([str(column + 1) for column in matches], quote=False)
            raise InputError(
                "{given} fits the columns {numbers}. Give the number", given=given, numbers=numbers
            )
        if matches:
            return matches[0]
        if is_position(wanted, len(self.names)):
            return int(wanted) - 1
        close = close_names(wanted, self.names)
        if wanted in self.labels(0):
            hint = Message("A row has that name. If variables are in rows, add {option.transpose}.")
        elif close:
            hint = Message("Did you mean {close}?", close=close)
        else:
            hint = Message("There are {columns}.", columns=self.names)
        raise InputError("{given} is not a column. {hint}", given=given, hint=hint)


def is_position(text: str, count: int) -> bool:
    """Return whether a text is a number from 1 to `count`."""
    return text.isdecimal() and 1 <= int(text) <= count


def close_names(wanted: str, names: list[str]) -> list[str]:
    """Return up to three names that the user may have meant."""
    return difflib.get_close_matches(wanted, names[:_MAX_COMPARED_NAMES], 3)


def are_whole(numbers: np.ndarray) -> bool:
    return not (numbers % 1).any()


def holds_counts(values: np.ndarray) -> bool:
    """Return whether no value is negative, as with counts of reads, also after they were scaled."""
    return not (values < 0).any()


def take_columns(values: np.ndarray, columns: Any) -> np.ndarray:
    """Return the columns as a view if they are adjacent, and else as a copy in the same layout."""
    columns = np.asarray(columns, dtype=np.int64)
    if len(columns) and (np.diff(columns) == 1).all():
        return values[:, columns[0] : columns[-1] + 1]
    if abs(values.strides[0]) < abs(values.strides[1]):
        return values.T[columns].T
    return values.take(columns, axis=1) if values.flags.c_contiguous else values[:, columns]


def folded(name: str) -> str:
    """Return a name without differences of case, spacing or Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def shape_of(name: str) -> str:
    """Return the pattern of a name, which is `a_0` for both S_12 and ctrl_7."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", name))


def _without_separators(name: str) -> str:
    return re.sub(r"[\s._-]", "", folded(name))


def default_names(count: int, prefix: str = "x") -> list[str]:
    return [f"{prefix}{number}" for number in range(1, count + 1)]


def check_size(cells: int, what: str = "the table") -> None:
    if cells > MAX_CELLS:
        raise InputError(
            "{what} has {cells:,} cells or more, and the limit is {limit:,}. "
            "The Python interface takes larger arrays, memory-mapped or sparse",
            what=what,
            cells=cells,
            limit=MAX_CELLS,
        )
