"""Numbers as they are written with a decimal point or a decimal comma."""

import re
from collections import Counter
from collections.abc import Iterable

from gausscov_study.errors import InputError

_SPACES = "'’ \u00a0\u202f\u2009"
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
    if isinstance(cell, Stored):
        return float(cell)
    if _PATTERNS[decimal].fullmatch(cell := cell.strip()):
        return float(cell.translate(_TO_PYTHON[decimal]))
    return float(cell) if cell.lower() in ("inf", "+inf", "-inf", "infinity", "-infinity") else None


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell.strip()) for pattern in _PATTERNS.values())


def has_thousands_mark(cell: str, decimal: str) -> bool:
    """Of a cell that is a number."""
    return ("," if decimal == "." else ".") in cell and not isinstance(cell, Stored)


def reads_two_ways(cell: str) -> bool:
    return bool(_TWO_WAYS.fullmatch(cell.strip()))


def detect_decimal(rows: Iterable[tuple[int, list[str]]], point_is_usual: bool, unit: str) -> str:
    """The mark that the unambiguous cells use. With only cells like 1,234 it cannot be known."""
    votes: Counter[str] = Counter()
    doubtful = None
    for line, row in rows:
        joined = "".join(row)
        for cell in row if "." in joined or "," in joined else ():
            readings = [mark for mark, form in _PATTERNS.items() if form.fullmatch(cell.strip())]
            if isinstance(cell, Stored):
                votes["."] += 0
            elif len(readings) == 1:
                votes[readings[0]] += 1
            elif readings and ("," in cell or ("." in cell and not point_is_usual)):
                doubtful = doubtful or (line, cell)
            if votes.total() >= _ENOUGH_EVIDENCE:
                return votes.most_common(1)[0][0]
    if doubtful and not votes:
        raise InputError(
            f"{unit} {doubtful[0]}: {doubtful[1].strip()!r} may hold a decimal mark or a thousands "
            "separator. Say which with --decimal . or --decimal ,"
        )
    return votes.most_common(1)[0][0] if votes else "."
