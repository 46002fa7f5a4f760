"""Lines of text and their fields."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from gausscov_io.base.messages import InputError
from gausscov_io.cells.header import Row
from gausscov_io.cells.numerals import is_number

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


def split(
    lines: Iterable[str],
    delimiter: str,
    first_line: int,
    trusts_quotes: bool = False,
    width: int = 0,
) -> Iterator[Row]:
    """Yield the rows, each with the line on which it starts.

    A row without any text is yielded only if it has the table's `width`: pandas writes a sample
    without values so. In a table of one column, that may be an empty line.
    """
    reader = csv.reader(
        _checked(lines, delimiter, first_line), delimiter=delimiter, skipinitialspace=True
    )
    line, before = first_line, list[str]()
    try:
        for row in reader:
            if first_line + reader.line_num > line + 1 and not trusts_quotes:
                _check_quotes(row, before, delimiter, line)
            if any(map(str.strip, row)):
                yield line, row
                before = row
            elif max(len(row), 1) == width:
                yield line, [""] * width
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
        yield line.strip().replace("\t", " ") + "\n" if delimiter == " " else line


def _check_quotes(row: list[str], before: list[str], delimiter: str, line: int) -> None:
    """A quoted field may have several lines, but none with the width and the numbers of a row."""
    models = [each for each in (before, row) if any(map(is_number, each))]
    for field in row:
        for inside in field.split("\n")[1:]:
            cells = inside.split(delimiter)
            has_the_width = len(cells) == max(len(before), len(row), 2)
            if has_the_width and _has_numbers_of(cells, models[0] if models else []):
                raise InputError(
                    "line {line} opens a quotation mark that takes in the rows below it. Close it "
                    "or remove it. If it is one cell of several lines, use {option.as_is}",
                    line=line,
                )


def _has_numbers_of(cells: list[str], model: list[str]) -> bool:
    """Return whether the cells have numbers in most of the places in which the model has them."""
    beside = [cell for cell, other in zip(cells, model, strict=False) if is_number(other)]
    return 2 * sum(map(is_number, beside)) > len(beside) if beside else any(map(is_number, cells))
