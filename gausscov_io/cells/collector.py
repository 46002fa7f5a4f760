"""Rows of text cells become a sheet."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator
from itertools import dropwhile, islice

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


class Collector:
    """Gathers the rows below a header, singly or in converted blocks."""

    def __init__(self, header: Header, decimal: str, reading: Reading, unit: str) -> None:
        self.header, self.decimal, self._reading, self._unit = header, decimal, reading, unit
        self.missing = reading.missing_words
        self.words: dict[int, dict[int, str]] = {}
        wanted = [reading.key] if reading.key else []
        named = (j for j, name in enumerate(header.names) if name in wanted or may_hold_names(name))
        self.verbatim: dict[int, list[str]] = {j: [] for j in {0, *islice(named, _MOST_VERBATIM)}}
        self._blocks: list[Floats] = []
        self._lines: list[int] = []
        self._lengths: list[int] = []
        # Cells read as thousands that might be fractions, and columns with ones that cannot be.
        self._two_ways: dict[int, dict[int, str]] = {}
        self._use_thousands: set[int] = set()

    def add_rows(self, rows: Iterable[Row]) -> None:
        for line, row in rows:
            numbers, doubtful = _plain_numbers(row, self.words, self.decimal)
            for column in doubtful:
                numbers[column] = self.parse(row[column], len(self._lines), column)
            for column, cells in self.verbatim.items():
                cells.append(row[column] if column < len(row) else "")
            self._keep(numbers[None], [line])

    def add_block(self, values: Floats, texts: dict[int, list[str]], lines: range) -> None:
        """Add converted rows. `texts` has those of their columns that are still text."""
        for column, cells in texts.items():
            values[:, column] = [
                self.parse(cell, row, column) for row, cell in enumerate(cells, len(self._lines))
            ]
        for column, cells in self.verbatim.items():
            cells += texts.get(column) or [""] * len(lines)
        self._keep(values, lines)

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
        if not self._lines:
            raise InputError("the file has a header but no rows of data")
        check_size(len(self._lines) * max(self._lengths))
        values, end = np.empty((len(self._lines), max(self._lengths))), len(self._lines)
        while self._blocks:  # each is freed once it is copied
            block = self._blocks.pop()
            values[end - len(block) : end, : block.shape[1]] = block
            values[end - len(block) : end, block.shape[1] :] = np.nan
            end -= len(block)
        mark_missing(values, self.missing, self.decimal)
        width = values.shape[1]
        verbatim = {j: np.array(cells, object) for j, cells in self.verbatim.items() if j < width}
        sheet = Sheet(
            list(self.header.names),
            values,
            self.words,
            self._unit,
            np.array(self._lines),
            self.header.is_present,
            verbatim,
        )
        _align_header(sheet, np.array(self._lengths), account)
        self._judge_thousands(sheet, account)
        return sheet

    def _keep(self, values: Floats, lines: Iterable[int]) -> None:
        self._blocks.append(values)
        self._lines += lines
        self._lengths += [values.shape[1]] * len(values)
        check_size(len(self._lines) * values.shape[1])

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
