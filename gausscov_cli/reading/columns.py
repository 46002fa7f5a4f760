"""What a column is: a name, a number or a category."""

import difflib
import re
import unicodedata

import numpy as np

from gausscov_cli.reading.sheet import Sheet, listing
from gausscov_core.engine.arrays import Floats
from gausscov_study.errors import InputError

_IDENTIFIER = re.compile(
    r"|unnamed: ?0|#|id|index|no\.?|nr\.?|name|(.*[ ._-])id|"
    r"(row|sample|patient|subject|case|obs|observation)[ ._-]?(id|names?|no\.?|nr|numbers?)?"
)
_TOTAL = re.compile(r"(grand )?(totals?|sum|mean|average):?", re.I)
_QUANTITY = re.compile(r"[$€£<>~(]*\s*[-+−]?[$€£]?\d[\d.,' ]*\s*(%|[$€£)]|[a-zµ°/]{1,5}|-)?", re.I)


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def find_column(sheet: Sheet, wanted: str, option: str) -> int:
    """By exact name, else ignoring case and spaces, else by 1-based position in the table."""
    for key in (str, _folded, lambda name: re.sub(r"[\s._-]", "", _folded(name))):
        target = key(wanted)
        matches = [column for column, name in enumerate(sheet.names) if key(name) == target]
        if len(matches) == 1:
            return matches[0]
        if matches:
            numbers = listing([str(column + 1) for column in matches], quote=False)
            raise InputError(f"{option} {wanted!r} fits the columns {numbers}. Give the number")
    if wanted.isdecimal() and 1 <= int(wanted) <= len(sheet.names):
        return int(wanted) - 1
    close = difflib.get_close_matches(wanted, sheet.names[:100_000], 3)
    hint = f"Did you mean {listing(close)}?" if close else f"There are {listing(sheet.names)}."
    if wanted in sheet.cells(0):
        hint = "A row has that name. If variables are in rows, add --transpose."
    raise InputError(f"{option} {wanted!r} is not a column. {hint}")


def identifier_columns(sheet: Sheet) -> list[int]:
    """Sample names first, then row numbers."""
    values, n = sheet.values, len(sheet.values)
    names, numbers = [], []
    counting = np.isin(values[0], (0, 1)) & (values[-1] - values[0] == n - 1)
    for column, name in enumerate(sheet.names):
        words = sheet.words.get(column, {})
        is_labelled = bool(_IDENTIFIER.fullmatch(name.strip().casefold()))
        if not (is_labelled or counting[column] or len(words) > n / 2):
            continue
        cells = [cell for cell in sheet.cells(column) if cell is not None]
        distinct = len(set(cells))
        if words:
            # A few repeats do not turn names into categories.
            if distinct > 0.9 * len(cells) and (is_labelled or not _are_quantities(words)):
                names.append(column)
        elif counting[column] and (np.diff(values[:, column]) == 1).all():
            numbers.append(column)
        elif is_labelled and distinct == n and not np.isinf(values[:, column]).any():
            if not (values[:, column] % 1).any():
                names.append(column)
    return names + numbers


def check_no_total_row(sheet: Sheet) -> None:
    last = len(sheet.values) - 1
    for column, words in sheet.words.items():
        word = words.get(last, "")
        if _TOTAL.fullmatch(word) and list(words.values()).count(word) == 1:
            raise InputError(
                f"{sheet.place(last, column)}: {word!r} looks like a summary of the rows above. "
                "Remove the row, or rename it if it is a sample"
            )


def _are_quantities(words: dict[int, str]) -> bool:
    return all(_QUANTITY.fullmatch(word) for word in words.values())


def levels_of(sheet: Sheet, column: int, declared: bool = False) -> list[str] | None:
    """The sorted categories of a text column, or None for a numeric one."""
    words = sheet.words.get(column, {})
    if not words and not declared:
        return None
    levels = sorted({cell for cell in sheet.cells(column) if cell is not None})
    if declared:
        return levels
    name, n_numbers = sheet.names[column], int((~np.isnan(sheet.values[:, column])).sum())
    if (
        n_numbers >= len(words)
        or (n_numbers and len(levels) > 10)
        or (len(levels) > 2 and _are_quantities(words))
    ):
        row, word = min(words.items())
        raise InputError(
            f"{sheet.place(row, column)}: {word!r} is not a number. Correct it, or use "
            f"--missing-value {word!r}, --decimal, or --categorical {name!r}"
        )
    if len(levels) > max(len(sheet.values) / 2, 2):
        raise InputError(
            f"column {name!r} has {len(levels)} different texts in {len(sheet.values)} rows. "
            f"Use --exclude {name!r} or --categorical {name!r}"
        )
    spellings: dict[str, str] = {}
    for level in levels:
        other = spellings.setdefault(_folded(level).rstrip("."), level)
        if other != level:
            raise InputError(
                f"column {name!r} has both {other!r} and {level!r}. Correct one, or use "
                f"--categorical {name!r} if they are different categories"
            )
    return levels


def dummies(sheet: Sheet, column: int, levels: list[str]) -> Floats:
    """One indicator for each level but the first, with NaN for a missing cell."""
    codes = {level: code for code, level in enumerate(levels)}
    coded = np.array([-1 if cell is None else codes[cell] for cell in sheet.cells(column)])
    indicators = (coded[:, None] == np.arange(1, max(len(levels), 2))).astype(float)
    indicators[coded < 0] = np.nan
    return indicators
