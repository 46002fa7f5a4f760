"""Numbers as they are written with a decimal point or a decimal comma."""

import re
from collections import Counter
from collections.abc import Iterable

from gausscov_study.errors import InputError

_SPACES = "'’ \u00a0\u202f\u2009"
_ENOUGH_EVIDENCE = 200


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<mark>[{grouping}{_SPACES}])(?:\d{{2,3}}(?P=mark))*\d{{3}}"
    mantissa = rf"(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[-+−]?(?:{mantissa})(?:[eE][-+−]?\d+)?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {
    ".": str.maketrans("−", "-", "," + _SPACES),
    ",": str.maketrans("−,", "-.", "." + _SPACES),
}


def parse_number(cell: str, decimal: str) -> float | None:
    if _PATTERNS[decimal].fullmatch(cell):
        return float(cell.translate(_TO_PYTHON[decimal]))
    return float(cell) if cell.lower() in ("inf", "+inf", "-inf", "infinity", "-infinity") else None


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell.strip()) for pattern in _PATTERNS.values())


def detect_decimal(rows: Iterable[tuple[int, list[str]]], point_is_usual: bool) -> str:
    """The mark that the unambiguous cells use. With only cells like 1,234 it cannot be known."""
    votes: Counter[str] = Counter()
    doubtful = None
    for line, row in rows:
        joined = "".join(row)
        for cell in map(str.strip, row) if "." in joined or "," in joined else ():
            readings = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]
            if len(readings) == 1:
                votes[readings[0]] += 1
            elif readings and ("," in cell or ("." in cell and not point_is_usual)):
                doubtful = doubtful or (line, cell)
            if votes.total() >= _ENOUGH_EVIDENCE:
                return votes.most_common(1)[0][0]
    if doubtful and not votes:
        raise InputError(
            f"line {doubtful[0]}: {doubtful[1]!r} may hold a decimal mark or a thousands "
            "separator. Say which with --decimal . or --decimal ,"
        )
    return votes.most_common(1)[0][0] if votes else "."
