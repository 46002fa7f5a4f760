"""Rows of text cells become a sheet."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import dropwhile, islice

import numpy as np

from gausscov_cli.reading import numerals
from gausscov_cli.reading.account import Account
from gausscov_cli.reading.header import ROWS_TO_INSPECT, Header, Row, find_header
from gausscov_cli.reading.options import Reading
from gausscov_cli.reading.sheet import Sheet, check_size
from gausscov_cli.reading.vocabulary import may_hold_names
from gausscov_core.engine.arrays import Floats
from gausscov_study.errors import InputError

_MOST_VERBATIM = 12


class Collector:
    """It takes the rows below a header, singly or in converted blocks."""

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
        """`texts` has the columns of `values` that are still to be converted."""
        for column, cells in texts.items():
            values[:, column] = [
                self.parse(cell, row, column) for row, cell in enumerate(cells, len(self._lines))
            ]
        for column, cells in self.verbatim.items():
            cells += texts.get(column) or [""] * len(lines)
        self._keep(values, lines)

    def parse(self, cell: str, row: int, column: int) -> float:
        number = numerals.parse_number(cell, self.decimal)
        if number is None:
            if (word := cell.strip()).casefold() not in self.missing:
                self.words.setdefault(column, {})[row] = unicodedata.normalize("NFC", word)
            return np.nan
        if numerals.has_thousands_mark(cell, self.decimal):
            if numerals.reads_two_ways(cell):
                self._two_ways.setdefault(column, {})[row] = cell.strip()
            else:
                self._use_thousands.add(column)
        return number

    def sheet(self, account: Account) -> Sheet:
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
            if len(others) and ((others % 1).any() or least > 100 * np.abs(others).max()):
                sheet.values[list(cells), column] = np.nan
                sheet.words.setdefault(column, {}).update(cells)
            else:
                row, cell = next(iter(cells.items()))
                account.notice(
                    "Read with thousands separators: {}. If those are decimal marks, correct them.",
                    [f"{sheet.heading(column)!r} ({cell} as {sheet.values[row, column]:.0f})"],
                )


def mark_missing(values: Floats, missing: frozenset[str], decimal: str = ".") -> None:
    for word in missing:
        if (number := numerals.parse_number(word, decimal)) is not None:
            values[values == number] = np.nan


def start_collecting(
    rows: Callable[[], Iterator[Row]],
    reading: Reading,
    account: Account,
    unit: str,
    comment: Row | None = None,
    point_is_usual: bool = True,
) -> Collector:
    """`rows` starts again at each call, and gives the filled rows with their numbers."""
    top = list(islice(rows(), ROWS_TO_INSPECT))
    header = find_header(top, comment, reading, account, unit)
    data = dropwhile(lambda row: row[0] <= header.end, rows())
    decimal = reading.decimal or numerals.detect_decimal(data, point_is_usual, unit)
    return Collector(header, decimal, reading, unit)


def _plain_numbers(
    row: list[str], text_columns: Iterable[int], decimal: str
) -> tuple[Floats, list[int]]:
    """Convert in bulk what Python reads rightly. List the columns that need a closer look."""
    doubtful, cells = [column for column in text_columns if column < len(row)], row.copy()
    for column in doubtful:
        cells[column] = "0"
    joined = "\0".join(cells)
    # Python would read 1_2 as twelve, and a point that separates thousands as the decimal mark.
    if "_" in joined or (decimal == "," and "." in joined):
        return np.empty(len(row)), list(range(len(row)))
    if decimal == ",":
        cells = joined.replace(",", ".").split("\0")
    numbers = np.empty(len(row))
    with suppress(ValueError):
        numbers = np.fromiter(map(float, cells), np.float64, len(cells))
        return numbers, doubtful + np.flatnonzero(np.isnan(numbers)).tolist()
    for column, cell in enumerate(cells):
        try:
            numbers[column] = float(cell)
        except ValueError:
            numbers[column] = np.nan
    return numbers, doubtful + np.flatnonzero(np.isnan(numbers)).tolist()


def _align_header(sheet: Sheet, lengths: np.ndarray, account: Account) -> None:
    width, n_names = sheet.values.shape[1], len(sheet.names)
    beyond = sheet.present()[:, n_names:] if width > n_names else None
    if beyond is not None and sheet.has_header and lengths.min() > n_names:
        first = sheet.values[:, 0]
        are_names = (
            len(set(sheet.labels(0))) == len(sheet) and not (first[first == first] % 1).any()
        )
        if are_names and beyond[:, 0].any() and not beyond[:, 1:].any():
            sheet.names.insert(0, "")
            account.notice("The header is one name short, so the first column holds row names.")
            beyond = None
    named = 1 + max((column for column, name in enumerate(sheet.names) if name), default=-1)
    is_wrong = (lengths < named) | (False if beyond is None else beyond.any(axis=1))
    if is_wrong.any():
        row = int(np.argmax(is_wrong))
        raise InputError(
            f"{sheet.place(row)} has {lengths[row]} fields, but the "
            f"{'header' if sheet.has_header else 'first row'} has {len(sheet.names)}. "
            "Mend the line, or check --delimiter and --skip-rows"
        )
    sheet.names = (sheet.names + [""] * width)[:width]
