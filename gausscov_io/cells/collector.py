"""Rows of text cells become a sheet."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import dropwhile, islice
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.cells import numerals
from gausscov_io.cells.header import ROWS_TO_INSPECT, Header, Row, find_header
from gausscov_io.cells.sheet import Sheet, are_whole, check_size
from gausscov_io.cells.vocabulary import may_hold_names

# So many columns that may hold names are also kept as they were written.
_MOST_VERBATIM = 12
# A cell like 4,114 is no thousand if it is then so many times the largest of the others.
_IMPLAUSIBLE_FACTOR = 100
# A table is long from so many rows for each column on.
_LONG = 1000
# These look at the different cells of a column, one to a line.
_COUNTS = re.compile(r"[0-9\n]+")
_MAY_BE_NO_WORD = re.compile(r"^[^A-Za-z]|[^!-~]$", re.MULTILINE)
_INFINITE = frozenset({"inf", "infinity"})


class Collector:
    """Gathers the rows below a header, singly or in converted blocks."""

    def __init__(self, header: Header, decimal: str, reading: Reading, unit: str) -> None:
        self.header, self.decimal, self._reading, self._unit = header, decimal, reading, unit
        self.missing = reading.missing_words
        self.words: dict[int, dict[int, str]] = {}
        wanted = [reading.key] if reading.key else []
        named = (j for j, name in enumerate(header.names) if name in wanted or may_hold_names(name))
        self.verbatim: dict[int, list[str]] = {j: [] for j in {0, *islice(named, _MOST_VERBATIM)}}
        # A block is a matrix, or else a list of columns. Each has its lines' numbers.
        self._blocks: list[Floats | list[Floats]] = []
        self._lines: list[Sequence[int]] = []
        self._widths: list[int] = []
        self._n_rows = 0
        # Cells read as thousands that might be fractions, and columns with ones that cannot be.
        self._two_ways: dict[int, dict[int, str]] = {}
        self._use_thousands: set[int] = set()

    def add_rows(self, rows: Iterable[Row]) -> None:
        for line, row in rows:
            numbers, doubtful = _plain_numbers(row, self.words, self.decimal)
            for column in doubtful:
                numbers[column] = self.parse(row[column], self._n_rows, column)
            for column, cells in self.verbatim.items():
                cells.append(row[column] if column < len(row) else "")
            self._keep(numbers[None], [line], len(numbers))

    def add_block(self, columns: list[Any], lines: range) -> None:
        """Add converted rows. A column is an array of numbers, or else a list of texts."""
        for column, cells in self.verbatim.items():
            is_text = column < len(columns) and isinstance(columns[column], list)
            cells += columns[column] if is_text else [""] * len(lines)
        numbers = [
            self._parse_column(cells, column) if isinstance(cells, list) else cells
            for column, cells in enumerate(columns)
        ]
        self._keep(numbers, lines, len(columns))

    def forget_a_measured_first_column(self) -> None:
        """Stop keeping its cells as written, if the rows so far show that they are no names."""
        firsts = np.array([block[0, 0] for block in self._blocks if isinstance(block, np.ndarray)])
        heading = self.header.names[0]
        may_be_names = self._reading.transpose or self._reading.key or may_hold_names(heading)
        if not may_be_names and 0 not in self.words and not are_whole(firsts[~np.isnan(firsts)]):
            self.verbatim.pop(0, None)

    def _parse_column(self, cells: list[str], column: int) -> Floats:
        """Return `parse` of each cell. Whole columns of counts or of plain words need less."""
        rows, distinct = range(self._n_rows, self._n_rows + len(cells)), set(cells)
        joined = "\n".join(distinct)
        has_one_line_each = joined.count("\n") == len(distinct) - 1
        if has_one_line_each and _COUNTS.fullmatch(joined) and "" not in distinct:
            return np.array(cells, dtype=np.float64)
        is_special = not (self.missing | _INFINITE).isdisjoint(joined.lower().split("\n"))
        if (
            has_one_line_each
            and not is_special
            and joined.isascii()
            and not _MAY_BE_NO_WORD.search(joined)
        ):
            self.words.setdefault(column, {}).update(zip(rows, cells, strict=True))
            return np.full(len(cells), np.nan)
        return np.array(
            [self.parse(cell, row, column) for row, cell in zip(rows, cells, strict=True)]
        )

    def parse(self, cell: str, row: int, column: int) -> float:
        """Return a cell's number. For a text or a gap that is NaN, and the text is kept."""
        number = numerals.parse_number(cell, self.decimal)
        if number is None:
            word = cell.strip()
            if word.casefold() not in self.missing:
                self.words.setdefault(column, {})[row] = unicodedata.normalize("NFC", word)
            return np.nan
        if numerals.has_thousands_mark(cell, self.decimal):
            if numerals.reads_two_ways(cell):
                self._two_ways.setdefault(column, {})[row] = cell.strip()
            else:
                self._use_thousands.add(column)
        return number

    def sheet(self, account: Account) -> Sheet:
        """Return all that was gathered, as a sheet."""
        if not self._n_rows:
            raise InputError("the file has a header but no rows of data")
        lengths = np.repeat(self._widths, list(map(len, self._lines)))
        values = self._joined_blocks((self._n_rows, max(self._widths)))
        mark_missing(values, self.missing, self.decimal)
        width = values.shape[1]
        verbatim = {j: np.array(cells, object) for j, cells in self.verbatim.items() if j < width}
        sheet = Sheet(
            list(self.header.names),
            values,
            self.words,
            self._unit,
            np.hstack([np.arange(each[0], each[-1] + 1) for each in self._lines]),
            self.header.is_present,
            verbatim,
        )
        _align_header(sheet, lengths, account)
        self._judge_thousands(sheet, account)
        return sheet

    def _keep(self, block: Floats | list[Floats], lines: Sequence[int], width: int) -> None:
        self._blocks.append(block)
        self._lines.append(lines)
        self._widths.append(width)
        self._n_rows += len(lines)
        check_size(self._n_rows * width)

    def _joined_blocks(self, shape: tuple[int, int]) -> Floats:
        """Return all rows as one matrix. A long table is kept by column, as it was converted."""
        check_size(shape[0] * shape[1])
        is_long = shape[0] > _LONG * shape[1] and not self._reading.transpose
        values, end = np.empty(shape, order="F" if is_long else "C"), shape[0]
        for lines, width in zip(reversed(self._lines), reversed(self._widths), strict=True):
            block, rows = self._blocks.pop(), slice(end - len(lines), end)  # freed once copied
            if isinstance(block, list) and is_long:
                for column, numbers in enumerate(block):
                    values[rows, column] = numbers
            else:
                values[rows, :width] = np.array(block).T if isinstance(block, list) else block
            values[rows, width:], end = np.nan, rows.start
        return values

    def _judge_thousands(self, sheet: Sheet, account: Account) -> None:
        """4,114 among values like 5.123 is no thousand. It stays text, and is refused if used."""
        for column, cells in self._two_ways.items():
            if column in self._use_thousands or self._reading.decimal:
                continue
            others = np.delete(sheet.values[:, column], list(cells))
            others = others[np.isfinite(others)]
            least = np.abs(sheet.values[list(cells), column]).min()
            is_out_of_line = len(others) > 0 and (
                not are_whole(others) or least > _IMPLAUSIBLE_FACTOR * np.abs(others).max()
            )
            if is_out_of_line:
                sheet.values[list(cells), column] = np.nan
                sheet.words.setdefault(column, {}).update(cells)
            else:
                row, cell = next(iter(cells.items()))
                account.notice_cases(
                    "Read with thousands separators: {cases}. If those are decimal marks, "
                    "correct them.",
                    [f"{sheet.heading(column)!r} ({cell} as {sheet.values[row, column]:.0f})"],
                )


def mark_missing(values: Floats, missing: frozenset[str], decimal: str = ".") -> None:
    """Put NaN in place of the numbers that are among the words for missing."""
    for word in missing:
        number = numerals.parse_number(word, decimal)
        if number is not None:
            values[values == number] = np.nan


def start_collecting(
    rows: Callable[[], Iterator[Row]],
    reading: Reading,
    account: Account,
    unit: str,
    comment: Row | None = None,
    point_is_usual: bool = True,
) -> Collector:
    """Return a collector that knows the header and the decimal mark.

    `rows` starts again at each call, and gives the filled rows with their numbers.
    """
    top = list(islice(rows(), ROWS_TO_INSPECT))
    header = find_header(top, comment, reading, account, unit)
    data = dropwhile(lambda row: row[0] <= header.end, rows())
    decimal = numerals.detect_decimal(data, point_is_usual, unit, reading)
    account.decimal = account.decimal or decimal
    return Collector(header, decimal, reading, unit)


def _plain_numbers(
    row: list[str], text_columns: Iterable[int], decimal: str
) -> tuple[Floats, list[int]]:
    """Return the numbers that Python reads rightly, and the columns that need a closer look."""
    doubtful, cells = [column for column in text_columns if column < len(row)], row.copy()
    for column in doubtful:
        cells[column] = "0"
    joined = "\0".join(cells)
    # Python would read 1_2 as twelve, and a point that separates thousands as the decimal mark.
    if "_" in joined or (decimal == "," and "." in joined):
        return np.empty(len(row)), list(range(len(row)))
    if decimal == ",":
        cells = joined.replace(",", ".").split("\0")
    try:
        numbers = np.fromiter(map(float, cells), np.float64, len(cells))
    except ValueError:
        numbers = np.fromiter(map(_float_or_nan, cells), np.float64, len(cells))
    return numbers, doubtful + np.flatnonzero(np.isnan(numbers)).tolist()


def _float_or_nan(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return np.nan


def _align_header(sheet: Sheet, lengths: np.ndarray, account: Account) -> None:
    """Give the sheet one name for each column, or name the first line of a wrong length."""
    width, n_names = sheet.values.shape[1], len(sheet.names)
    beyond_names = np.zeros((len(sheet), 0), dtype=bool)
    if width > n_names:
        beyond_names = sheet.present()[:, n_names:]
    is_too_long = beyond_names.any(axis=1)
    all_are_longer = sheet.has_header and lengths.min() > n_names
    has_one_more = all_are_longer and beyond_names[:, 0].any() and not beyond_names[:, 1:].any()
    if has_one_more and _starts_with_row_names(sheet):
        sheet.names.insert(0, "")
        account.notice("The header is one name short, so the first column holds row names.")
        is_too_long = np.zeros(len(sheet), dtype=bool)
    last_named = max((column for column, name in enumerate(sheet.names) if name), default=-1)
    is_wrong = is_too_long | (lengths <= last_named)
    if is_wrong.any():
        row = int(np.argmax(is_wrong))
        raise InputError(
            "{place} has {fields} fields, but the {top} has {names}. "
            "Mend the line, or check {option.delimiter} and {option.skip_rows}",
            place=sheet.place(row),
            fields=int(lengths[row]),
            top="header" if sheet.has_header else "first row",
            names=len(sheet.names),
        )
    sheet.names = (sheet.names + [""] * width)[:width]


def _starts_with_row_names(sheet: Sheet) -> bool:
    first = sheet.values[:, 0]
    return len(set(sheet.labels(0))) == len(sheet) and are_whole(first[~np.isnan(first)])
