"""Lines of text and their fields."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from gausscov_cli.reading.header import Row
from gausscov_study.errors import InputError

# Where two split the lines equally well, the earlier one wins: commas may be decimal marks.
_DELIMITERS = ("\t", ";", ",", "|", " ")
COMMENT_MARKS = ("#", "!")


def detect_delimiter(top: list[str]) -> str:
    # Quoted text may span lines, or a stray quotation mark may only seem to.
    text = "".join(top)
    readings = [re.sub(quoted, "q", text).split("\n") for quoted in ('"[^"]*"', '"[^"\n]*"')]
    return max(_DELIMITERS, key=lambda mark: max(_regularity(each, mark) for each in readings))


def _regularity(lines: list[str], delimiter: str) -> int:
    """How many lines split into the commonest number of fields, a header one short included."""
    widths = [
        len(line.split()) if delimiter == " " else line.count(delimiter) + 1 for line in lines
    ]
    counts = Counter(width for width in widths if width > 1)
    if not counts:
        return 0
    width, regular = counts.most_common(1)[0]
    return regular + min(counts[width - 1], 1)


def split(lines: Iterable[str], delimiter: str, first_line: int) -> Iterator[Row]:
    """The filled rows, each with the line on which it starts."""
    reader = csv.reader(
        _checked(lines, delimiter, first_line), delimiter=delimiter, skipinitialspace=True
    )
    line, width = first_line, 2
    try:
        for row in reader:
            if first_line + reader.line_num > line + 1:
                _check_quotes(row, delimiter, line, width)
            if any(map(str.strip, row)):
                yield line, row
                width = len(row)
            line = first_line + reader.line_num
    except csv.Error as error:
        raise InputError(f"line {line}: {error}. Is a quotation mark unclosed?") from None


def _checked(lines: Iterable[str], delimiter: str, first_line: int) -> Iterator[str]:
    for number, line in enumerate(lines, first_line):
        if "\0" in line:
            raise InputError(f"line {number} has a NUL character. Remove it, or give --encoding")
        line = line.strip("\ufeff\x1a")
        yield line.strip() + "\n" if delimiter == " " else line


def _check_quotes(row: list[str], delimiter: str, line: int, width: int) -> None:
    """A quoted field may have several lines, but not ones that look like rows."""
    for field in row:
        for inside in field.split("\n")[1:]:
            cells = inside.split(delimiter)
            if len(cells) >= max(width, len(row)) and any(
                re.fullmatch(r"[-\d.,]+", c) for c in cells
            ):
                raise InputError(
                    f"line {line} opens a quotation mark that takes in the rows below it. "
                    "Close it or remove it"
                )
