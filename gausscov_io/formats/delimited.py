"""Lines of text and their fields."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from gausscov_io.base.messages import InputError
from gausscov_io.cells.header import Row

# Where two split the lines equally well, the earlier one wins: commas may be decimal marks.
_DELIMITERS = ("\t", ";", ",", "|", " ")
COMMENT_MARKS = ("#", "!")


def detect_delimiter(top: list[str]) -> str:
    """Return the delimiter that splits these first lines most regularly."""
    # Quoted text may span lines, or a stray quotation mark may only seem to.
    text = "".join(top)
    readings = [re.sub(quoted, "q", text).split("\n") for quoted in ('"[^"]*"', '"[^"\n]*"')]
    return max(_DELIMITERS, key=lambda mark: max(_regularity(each, mark) for each in readings))


def _regularity(lines: list[str], delimiter: str) -> int:
    """Return how many lines have the commonest number of fields, a header one short included."""
    widths = [
        len(line.split()) if delimiter == " " else line.count(delimiter) + 1 for line in lines
    ]
    counts = Counter(width for width in widths if width > 1)
    if not counts:
        return 0
    width, regular = counts.most_common(1)[0]
    return regular + min(counts[width - 1], 1)


def split(lines: Iterable[str], delimiter: str, first_line: int) -> Iterator[Row]:
    """Yield the filled rows, each with the line on which it starts."""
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
        raise InputError(
            "line {line}: {cause}. Is a quotation mark unclosed?", line=line, cause=str(error)
        ) from None


def _checked(lines: Iterable[str], delimiter: str, first_line: int) -> Iterator[str]:
    for number, line in enumerate(lines, first_line):
        if "\0" in line:
            raise InputError(
                "line {line} has a NUL character. Remove it, or give {option.encoding}", line=number
            )
        line = line.strip("\ufeff\x1a")
        yield line.strip() + "\n" if delimiter == " " else line


def _check_quotes(row: list[str], delimiter: str, line: int, width: int) -> None:
    """A quoted field may have several lines, but not ones that look like rows."""
    for field in row:
        for inside in field.split("\n")[1:]:
            cells = inside.split(delimiter)
            has_number = any(re.fullmatch(r"[-\d.,]+", cell) for cell in cells)
            if has_number and len(cells) >= max(width, len(row)):
                raise InputError(
                    "line {line} opens a quotation mark that takes in the rows below it. "
                    "Close it or remove it",
                    line=line,
                )
