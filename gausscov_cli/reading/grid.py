"""Rows of text cells become a sheet: find the header, then convert row by row."""

import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from statistics import median_high

import numpy as np

from gausscov_cli.reading.numerals import detect_decimal, is_number, parse_number
from gausscov_cli.reading.sheet import Dialect, Sheet, check_size, default_names
from gausscov_core.engine.arrays import Floats
from gausscov_study.errors import InputError

# Each call starts again at the top, and gives line numbers with the cells.
Rows = Callable[[], Iterator[tuple[int, list[str]]]]
_ROWS_TO_INSPECT = 30


def sheet_from_rows(source: Rows, dialect: Dialect, point_is_usual: bool = True) -> Sheet:
    def rows(after: int) -> Iterator[tuple[int, list[str]]]:
        return ((line, row) for line, row in source() if line > after and any(map(str.strip, row)))

    top = list(islice(rows(dialect.skip_rows), _ROWS_TO_INSPECT))
    if not top:
        raise InputError("the file has no rows")
    start = _first_table_row([row for _, row in top])
    first_line, first = top[start]
    notices = [f"Skipped the text above line {first_line}."] * bool(start)
    has_header = dialect.header
    if has_header is None:
        has_header = _is_header(first, [row for _, row in top[start + 1 :]])
        notices += ["Found no header. If the first row is one, add --header."] * (not has_header)
    after = first_line if has_header else first_line - 1
    decimal = dialect.decimal or detect_decimal(rows(after), point_is_usual)
    lines, lengths, values, words = _convert(rows(after), decimal, dialect.missing)
    if not lines:
        raise InputError("the file has a header but no rows of data")
    names = [" ".join(cell.split()) for cell in first] if has_header else default_names(len(first))
    places = [f"line {line}" for line in lines]
    sheet = Sheet(names, values, words, places, has_header, notices)
    _align_header(sheet, lengths)
    return sheet


def _filled(row: list[str]) -> int:
    return sum(map(bool, map(str.strip, row)))


def _first_table_row(top: list[list[str]]) -> int:
    """Titles and comments are narrower than the table, or start with #."""
    width = median_high(map(_filled, top[len(top) // 2 :]))
    wide = [k for k, row in enumerate(top) if _filled(row) >= max(min(2, width), width / 2)]
    start = wide[0]
    for later in wide[1:]:
        is_wider = _filled(top[later]) > _filled(top[start]) or top[start][0].startswith("#")
        if not is_wider or any(map(is_number, top[later])):
            break
        start = later
    return start


def _is_header(first: list[str], below: list[list[str]]) -> bool:
    """A header has text, or a blank corner, above a column of numbers, or has no number at all."""
    if not below or not any(map(is_number, first)) or not first[0].strip():
        return True
    if all(len(row) == len(first) + 1 for row in below):
        return True
    for column, cell in enumerate(first):
        if not is_number(cell) and cell.strip().casefold() not in Dialect().missing:
            if any(column < len(row) and is_number(row[column]) for row in below):
                return True
    return False


def _convert(
    rows: Iterator[tuple[int, list[str]]], decimal: str, missing: frozenset[str]
) -> tuple[list[int], list[int], Floats, dict[int, dict[int, str]]]:
    lines: list[int] = []
    converted: list[Floats] = []
    words: dict[int, dict[int, str]] = {}
    text_columns: set[int] = set()
    missing_numbers = [x for word in missing if (x := parse_number(word, decimal)) is not None]
    for line, row in rows:
        check_size((len(lines) + 1) * len(row))
        numbers, doubtful = _plain_numbers(row, text_columns, decimal)
        for column in doubtful:
            cell = row[column].strip()
            number = parse_number(cell, decimal)
            numbers[column] = np.nan if number is None else number
            if number is None and cell.casefold() not in missing:
                words.setdefault(column, {})[len(lines)] = unicodedata.normalize("NFC", cell)
                text_columns.add(column)
        numbers[np.isin(numbers, missing_numbers)] = np.nan
        lines.append(line)
        converted.append(numbers)
    lengths = [len(numbers) for numbers in converted]
    check_size(len(lines) * max(lengths, default=0))
    values = np.full((len(lines), max(lengths, default=0)), np.nan)
    for target, numbers in zip(values, converted, strict=True):
        target[: len(numbers)] = numbers
    return lines, lengths, values, words


def _plain_numbers(
    row: list[str], text_columns: set[int], decimal: str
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
    with suppress(ValueError):
        return np.fromiter(map(float, cells), np.float64, len(cells)), doubtful
    numbers = np.empty(len(row))
    for column, cell in enumerate(cells):
        try:
            numbers[column] = float(cell)
        except ValueError:
            doubtful.append(column)
    return numbers, doubtful


def _align_header(sheet: Sheet, lengths: list[int]) -> None:
    present, width = sheet.present(), sheet.values.shape[1]
    used = 1 + int(np.flatnonzero(present.any(axis=0)).max(initial=-1))
    named = 1 + max((column for column, name in enumerate(sheet.names) if name), default=-1)
    is_one_short = used == len(sheet.names) + 1 and min(lengths) >= used
    if sheet.has_header and is_one_short and len(set(sheet.cells(0))) == len(lengths):
        sheet.names.insert(0, "")  # R writes no name above the row names
    for row, length in enumerate(lengths):
        if length < named or present[row, len(sheet.names) :].any():
            raise InputError(
                f"{sheet.row_places[row]} has {length} fields, but the "
                f"{'header' if sheet.has_header else 'first row'} has {len(sheet.names)}. "
                "Mend the line, or check --delimiter and --skip-rows"
            )
    sheet.names = (sheet.names + [""] * width)[:width]
