"""Where a table starts among its first rows, and what its columns are called."""

from dataclasses import dataclass
from itertools import pairwise, zip_longest
from statistics import median_high

from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError, Message
from gausscov_io.base.options import Reading
from gausscov_io.cells.numerals import is_number, parse_number
from gausscov_io.cells.sheet import default_names
from gausscov_io.cells.vocabulary import may_hold_names

Row = tuple[int, list[str]]
ROWS_TO_INSPECT = 30
_COLUMNS_TO_INSPECT = 300
# Fewer numbers than this may rise by chance.
_FEWEST_NUMERIC_HEADINGS = 5
# A first row of data lies at most so many ranges outside those of the rows below it.
_REACH_OF_DATA = 2


@dataclass(frozen=True)
class Header:
    """The data come after line `end`."""

    names: list[str]
    end: int
    is_present: bool = True


def find_header(
    top: list[Row], comment: Row | None, reading: Reading, account: Account, unit: str
) -> Header:
    """Return the header. `top` has the first filled rows, and `comment` the last comment above."""
    if not top:
        raise InputError("the file has no rows")
    rows, missing = [row for _, row in top], reading.missing_words
    if comment and reading.header is not False and _names_the_columns(comment[1], rows, missing):
        return Header(_tidy(comment[1]), comment[0])
    start = 0 if reading.as_is else _first_table_row(rows)
    if reading.header is False or not (
        reading.header or _is_header(rows[start], rows[start + 1 :], missing)
    ):
        while start and _is_row_with_gaps(rows[start - 1], rows[start], missing):
            start -= 1
    for upper in range(max(start - 1, 0), start + 1):
        if reading.header is not False and not reading.as_is and _is_split_header(rows[upper:]):
            template = "The header has two rows, {cases}. {option.as_is} takes the first alone."
            account.notice_cases(template, [f"{top[upper][0]} and {top[upper + 1][0]}"], True)
            return Header(_merged(_tidy(rows[upper]), _tidy(rows[upper + 1])), top[upper + 1][0])
    line, first = top[start]
    if start:
        template = "Skipped the text above {cases}. {option.as_is} reads it."
        account.notice_cases(template, [f"{unit} {line}"], is_routine=True)
    elif comment:
        account.notice(f"Skipped the text above {unit} {line}.")
    if reading.header or (reading.header is None and _is_header(first, rows[start + 1 :], missing)):
        return Header(_tidy(first), line)
    if reading.header is None:
        account.notice(Message("Found no header. If the first row is one, add {option.header}."))
    return Header(default_names(len(first)), line - 1, is_present=False)


def _tidy(row: list[str]) -> list[str]:
    return [" ".join(cell.split()) for cell in row]


def _filled(row: list[str]) -> int:
    return sum(map(bool, map(str.strip, row)))


def _has_number(row: list[str]) -> bool:
    return any(map(is_number, row[:_COLUMNS_TO_INSPECT]))


def _first_table_row(top: list[list[str]]) -> int:
    """Return where the table starts. Titles are narrower than it, and comments start with #."""
    filled = [_filled(row) for row in top]
    if len(top[0]) == 2 and filled[0] == 1 and _has_blank_corner(top[0], top[1:]):
        return 0  # one heading beside row names, as pandas writes a series
    width = median_high(filled[len(top) // 2 :])
    wide = [k for k, count in enumerate(filled) if count >= max(min(2, width), width / 2)]
    start = wide[0]
    for later in wide[1:]:
        lacks_only_corner = filled[start] == filled[later] - 1 and (
            not top[start][0].strip() or _recurs(top[later], top[later + 1 :])
        )
        is_wider = filled[later] > filled[start] and not lacks_only_corner
        is_below_a_title = is_wider or top[start][0].startswith("#")
        looks_like_data = _has_number(top[later]) or _recurs(top[later], top[later + 1 :])
        if looks_like_data or not is_below_a_title:
            break
        start = later
    return start


def _is_row_with_gaps(row: list[str], below: list[str], missing: frozenset[str]) -> bool:
    """Return whether a sparse row has the fields of the table, and numbers where that has them."""
    pairs = [
        (a, b) for a, b in zip(row, below, strict=False) if a.strip().casefold() not in missing
    ]
    is_like_below = all(is_number(a) == is_number(b) or not b.strip() for a, b in pairs)
    return len(row) == len(below) and is_like_below and (not pairs or _has_number(row))


def _recurs(row: list[str], below: list[list[str]]) -> bool:
    """Return whether most of its cells come again in their columns, as data do and names do not."""
    cells = [(j, cell) for j, cell in enumerate(row[:_COLUMNS_TO_INSPECT]) if cell.strip()]
    again = sum(any(other[j : j + 1] == [cell] for other in below) for j, cell in cells)
    return again > len(cells) / 2 and row not in below[:1]


def _text_above_numbers(row: list[str], below: list[list[str]], missing: frozenset[str]) -> bool:
    return any(
        not is_number(cell)
        and cell.strip().casefold() not in missing
        and any(column < len(other) and is_number(other[column]) for other in below)
        for column, cell in enumerate(row)
    )


def _is_header(first: list[str], below: list[list[str]], missing: frozenset[str]) -> bool:
    if not below or all(len(row) == len(first) + 1 for row in below):
        return True
    if _text_above_numbers(first, below, missing):
        return True
    if not _has_number(first):
        return _has_blank_corner(first, below) or not _recurs(first, below)
    if not first[0].strip():  # a blank corner, unless it is a gap in a column of data
        if _is_like_the_rows_below(first, below):
            return False
        column = [row[0] for row in below]
        return not all(map(is_number, column)) or _rises(column) or _rises(first[1:])
    if may_hold_names(first[0]) and not is_number(first[0]):
        return all(row[0] != first[0] for row in below)
    return _has_rising_headings(first, below)


def _has_rising_headings(first: list[str], below: list[list[str]]) -> bool:
    """Years, wavelengths or column numbers."""
    return (
        len(first) >= _FEWEST_NUMERIC_HEADINGS
        and _rises(first[1:])
        and not any(_rises(row[1:]) for row in below)
    )


def _is_like_the_rows_below(first: list[str], below: list[list[str]]) -> bool:
    """Return whether its numbers could be data. Headings that are numbers count, or lie apart."""
    if _has_rising_headings(first, below):
        return False
    cells = [_value(cell) for cell in first[1:_COLUMNS_TO_INSPECT]]
    if cells in ([*range(len(cells))], [*range(1, len(cells) + 1)]):
        return False
    fits, has_fractions = [], False
    for place, cell in enumerate(cells, 1):
        values = [_value(row[place]) for row in below if place < len(row)]
        if cell is not None and (column := [value for value in values if value is not None]):
            reach = _REACH_OF_DATA * (max(column) - min(column))
            fits.append(min(column) - reach <= cell <= max(column) + reach)
            has_fractions |= any(value % 1 for value in column)
    is_whole = not any(cell % 1 for cell in cells if cell is not None)
    return bool(fits) and all(fits) and not (is_whole and has_fractions)


def _value(cell: str) -> float | None:
    number = parse_number(cell, ".")
    return parse_number(cell, ",") if number is None else number


def _has_blank_corner(first: list[str], below: list[list[str]]) -> bool:
    """Return whether only the first cell is blank, above names that all differ."""
    names = [row[0].strip() for row in below]
    return not first[0].strip() and all(names) and len(set(names)) == len(names)


def _rises(cells: list[str]) -> bool:
    numbers = [parse_number(cell, ".") for cell in cells[:_COLUMNS_TO_INSPECT]]
    return all(a is not None and b is not None and a < b for a, b in pairwise(numbers))


def _names_the_columns(comment: list[str], rows: list[list[str]], missing: frozenset[str]) -> bool:
    if len(comment) != len(rows[0]) or _text_above_numbers(rows[0], rows[1:], missing):
        return False
    if not _has_number(rows[0]):
        return _recurs(rows[0], rows[1:])
    return not may_hold_names(rows[0][0]) or is_number(rows[0][0])


def _is_split_header(rows: list[list[str]]) -> bool:
    """Return whether the first two rows fill each other's gaps with text, as merged cells do."""
    if len(rows) < 3 or _has_number(rows[0]) or _has_number(rows[1]) or _filled(rows[0]) < 2:
        return False
    pairs = [(upper.strip(), lower.strip()) for upper, lower in zip(*rows[:2], strict=False)]
    has_upper_alone = any(upper and not lower for upper, lower in pairs)
    lower_alone = ["" if upper else lower for upper, lower in pairs]
    return has_upper_alone and _text_above_numbers(lower_alone, rows[2:], frozenset({""}))


def _merged(upper: list[str], lower: list[str]) -> list[str]:
    """Return the lower names, each after the heading above it if another has the same name."""
    names, heading = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        heading = above or heading
        names.append(f"{heading} {below}" if below and lower.count(below) > 1 else below or above)
    return names
