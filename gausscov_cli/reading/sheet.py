"""A table as read from any format, before columns are given roles."""

from dataclasses import dataclass, field

import numpy as np

from gausscov_core.engine.arrays import Floats
from gausscov_study.errors import InputError

MAX_CELLS = 250_000_000
_MISSING_WORDS = ("", "na", "n/a", "#n/a", "<na>", "nan", "null")


@dataclass(frozen=True)
class Dialect:
    """What the user says about a file. None means that it is detected."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    skip_rows: int = 0
    sheet: str | None = None
    transpose: bool = False
    missing_words: tuple[str, ...] = ()

    @property
    def missing(self) -> frozenset[str]:
        return frozenset(word.strip().casefold() for word in _MISSING_WORDS + self.missing_words)


@dataclass
class Sheet:
    """`values` is NaN where a cell is missing or text, and `words[column][row]` holds the text."""

    names: list[str]
    values: Floats
    words: dict[int, dict[int, str]]
    row_places: list[str]
    has_header: bool = True
    notices: list[str] = field(default_factory=list)

    def cells(self, column: int) -> list[str | None]:
        """A column as text, with None for a missing cell."""
        words = self.words.get(column, {})
        numbers = self.values[:, column].tolist()
        return [words.get(row) if x != x else f"{x:.15g}" for row, x in enumerate(numbers)]

    def place(self, row: int, column: int) -> str:
        return f"{self.row_places[row]}, column {self.names[column]!r}"

    def present(self) -> np.ndarray:
        mask = ~np.isnan(self.values)
        for column, words in self.words.items():
            mask[list(words), column] = True
        return mask

    def subset(self, rows: list[int], columns: list[int]) -> "Sheet":
        if (rows, len(columns)) == (list(range(len(self.values))), len(self.names)):
            return self
        words = {
            new: {k: found[row] for k, row in enumerate(rows) if row in found}
            for new, old in enumerate(columns)
            if (found := self.words.get(old))
        }
        return Sheet(
            [self.names[column] for column in columns],
            self.values[np.ix_(rows, columns)],
            {column: found for column, found in words.items() if found},
            [self.row_places[row] for row in rows],
            self.has_header,
            self.notices,
        )

    def without_blanks(self) -> "Sheet":
        present = self.present()
        rows, filled = np.flatnonzero(present.any(axis=1)), np.asarray(present.any(axis=0))
        if not len(rows):
            raise InputError("the table has no rows of data")
        if named := [
            name for name, has in zip(self.names, filled, strict=True) if name and not has
        ]:
            self.notices.append(f"Set aside as empty: {listing(named)}.")
        return self.subset(rows.tolist(), np.flatnonzero(filled).tolist())

    def transposed(self) -> "Sheet":
        """The first column gives the new names, and the header becomes a column of sample names."""
        n, width = self.values.shape
        has_names = self.has_header or len(self.words.get(0, ())) == n
        described = {j for j, words in self.words.items() if j and len(words) > max(n / 2, 1)}
        if described:
            texts = listing([self.names[j] for j in sorted(described)])
            self.notices.append(f"Set aside as descriptions, not samples: {texts}.")
        samples = [j for j in range(has_names, width) if j not in described]
        words: dict[int, dict[int, str]] = {}
        for row, sample in enumerate(samples):
            for variable, word in self.words.get(sample, {}).items():
                words.setdefault(variable + self.has_header, {})[row] = word
        names = [cell or "" for cell in self.cells(0)] if has_names else default_names(n)
        values = self.values[:, samples].T
        if self.has_header:
            names, words[0] = ["sample", *names], dict(enumerate(self.names[j] for j in samples))
            values = np.column_stack([np.full(len(samples), np.nan), values])
        places = [f"sample {self.names[j]!r}" for j in samples]
        return Sheet(names, values, words, places, has_names, self.notices)


def default_names(count: int, prefix: str = "x") -> list[str]:
    return [f"{prefix}{number}" for number in range(1, count + 1)]


def listing(items: list[str], limit: int = 6, quote: bool = True) -> str:
    shown = ", ".join(repr(item) if quote else item for item in items[:limit])
    return shown + (f" and {len(items) - limit:,} more" if len(items) > limit else "")


def check_size(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(
            f"the table has {cells:,} cells or more, and the limit is {MAX_CELLS:,}. "
            "The Python interface takes larger arrays, memory-mapped or sparse"
        )
