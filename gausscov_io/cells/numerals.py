"""Numbers as they are written with a decimal point or a decimal comma."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading

_SPACES = "'’ \u00a0\u202f\u2009"
_INFINITIES = ("inf", "+inf", "-inf", "infinity", "-infinity")
# So many unambiguous cells settle the decimal mark.
_ENOUGH_EVIDENCE = 200


class Stored(str):
    """A number that the file holds as one. It has a point, whatever the cells of text use."""


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<mark>[{grouping}{_SPACES}])(?:\d{{2,3}}(?P=mark))*\d{{3}}"
    mantissa = rf"(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[-+−]?(?:{mantissa})(?:[eE][-+−]?\d+)?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {
    ".": str.maketrans("−", "-", "," + _SPACES),
    ",": str.maketrans("−,", "-.", "." + _SPACES),
}
_TWO_WAYS = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")


def parse_number(cell: str, decimal: str) -> float | None:
    """Return the cell's value under this decimal mark, or None if it is no number."""
    if isinstance(cell, Stored):
        return float(cell)
    text = cell.strip()
    if _PATTERNS[decimal].fullmatch(text):
        return float(text.translate(_TO_PYTHON[decimal]))
    return float(text) if text.lower() in _INFINITIES else None


def is_number(cell: str) -> bool:
    """Return whether the cell is a number under either decimal mark."""
    return any(pattern.fullmatch(cell.strip()) for pattern in _PATTERNS.values())


def has_thousands_mark(number: str, decimal: str) -> bool:
    return ("," if decimal == "." else ".") in number and not isinstance(number, Stored)


def reads_two_ways(cell: str) -> bool:
    """Return whether the cell is like 1,234, whose mark may be of either kind."""
    return bool(_TWO_WAYS.fullmatch(cell.strip()))


def detect_decimal(
    rows: Iterable[tuple[int, list[str]]], point_is_usual: bool, unit: str, reading: Reading
) -> str:
    """Return the mark that the unambiguous cells use.

    With only cells like 1,234 it is an error, unless a model's data have shown the mark.
    """
    if reading.decimal:
        return reading.decimal
    votes: Counter[str] = Counter()
    first_doubt = None
    for line, cell in _cells_with_marks(rows):
        marks = [mark for mark, form in _PATTERNS.items() if form.fullmatch(cell.strip())]
        if isinstance(cell, Stored):
            votes.setdefault(".", 0)  # it settles a doubt, but outvotes no text
        elif len(marks) == 1:
            votes[marks[0]] += 1
        elif marks and ("," in cell or not point_is_usual):
            first_doubt = first_doubt or (line, cell.strip())
        if votes.total() >= _ENOUGH_EVIDENCE:
            break
    if not votes and reading.former_decimal:
        return reading.former_decimal
    if not votes and first_doubt and reading.likely_decimal == "," and "," in first_doubt[1]:
        return ","
    if first_doubt and not votes:
        raise InputError(
            "{place}: {cell!r} may hold a decimal mark or a thousands separator. Say which with "
            "{option.decimal:.} or {option.decimal:,}",
            place=f"{unit} {first_doubt[0]}",
            cell=first_doubt[1],
        )
    return votes.most_common(1)[0][0] if votes else "."


def _cells_with_marks(rows: Iterable[tuple[int, list[str]]]) -> Iterator[tuple[int, str]]:
    """Yield the cells that have a point or a comma, and the stored numbers beside them."""
    for line, row in rows:
        joined = "".join(row)  # one look rules out most rows of whole numbers
        if "." in joined or "," in joined:
            for cell in row:
                if "." in cell or "," in cell or isinstance(cell, Stored):
                    yield line, cell
