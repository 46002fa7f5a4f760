"""What a column is: a name, a date, a number or a category."""

import numpy as np

from gausscov_cli.reading import vocabulary
from gausscov_cli.reading.sheet import Sheet, folded
from gausscov_core.candidates.framed import MAX_LEVELS
from gausscov_study.errors import InputError

_SENTINELS = (-9, -99, -999, -9999)


def sample_names(sheet: Sheet) -> list[int]:
    """Columns of text that hardly repeats, or of distinct whole numbers headed like an id."""
    found = []
    for column, name in enumerate(sheet.names):
        words, is_labelled = sheet.words.get(column, {}), vocabulary.SAMPLE_NAMES.fullmatch(name)
        if words and (is_labelled or len(words) > len(sheet) / 2):
            cells = [cell for cell in sheet.cells(column) if cell is not None]
            is_distinct = len(set(cells)) > 0.9 * len(cells)
            if is_distinct and (is_labelled or not (_are_quantities(words) or _are_dates(words))):
                found.append(column)
        elif is_labelled and are_distinct_integers(sheet, column):
            found.append(column)
    return found


def row_numbers(sheet: Sheet) -> list[int]:
    """A saved index, in any order. A column with a name of its own is a covariate."""
    found = []
    for column, name in enumerate(sheet.names):
        if not sheet.has_header:
            is_index = column == 0 and counts_rows(sheet, column)
        elif name.casefold() in ("x", "n"):  # these name covariates just as often
            is_index = column == 0 and name == "X" and counts_rows(sheet, column)
        else:
            is_index = bool(vocabulary.ROW_NUMBERS.fullmatch(name)) and are_distinct_integers(
                sheet, column
            )
        if is_index:
            found.append(column)
    return found


def are_distinct_integers(sheet: Sheet, column: int) -> bool:
    values = sheet.values[:, column]
    is_whole = bool(np.isfinite(values).all() and not (values % 1).any())
    return is_whole and len(set(sheet.labels(column))) == len(sheet)


def counts_rows(sheet: Sheet, column: int) -> bool:
    values = sheet.values[:, column]
    return values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def dates(sheet: Sheet) -> list[int]:
    return [
        j for j, words in sheet.words.items() if len(words) > len(sheet) / 2 and _are_dates(words)
    ]


def remarks(sheet: Sheet) -> list[int]:
    """The same text in every row."""
    return [j for j, w in sheet.words.items() if len(w) == len(sheet) and len(set(w.values())) == 1]


def sentinels(values: np.ndarray) -> list[tuple[int, int]]:
    """Columns whose only negative value is a usual code for a missing one, with that code."""
    lowest = np.fmin.reduce(values, axis=0)
    return [
        (j, int(lowest[j]))
        for j in np.flatnonzero(np.isin(lowest, _SENTINELS)).tolist()
        if ((values[:, j] < 0) == (values[:, j] == lowest[j])).all()
    ]


def _are_dates(words: dict[int, str]) -> bool:
    return all(vocabulary.DATE.fullmatch(word) for word in words.values())


def _are_quantities(words: dict[int, str]) -> bool:
    """Most are numbers with a unit or a sign, such as 5 mg, 26.9 kg/m2 or <0.1."""
    some = list(words.values())[:1000]
    rest = [word for word in some if not vocabulary.QUANTITY.fullmatch(word)]
    long = [found["unit"] for word in rest if (found := vocabulary.LONG_QUANTITY.fullmatch(word))]
    is_one_unit = len(set(long)) <= min(3, len(long) / 3)
    return len(rest) - len(long) * is_one_unit <= len(some) / 10


def levels_of(sheet: Sheet, column: int, is_declared: bool) -> list[str] | None:
    """The sorted categories of a text column, or None for a numeric one."""
    is_declared = is_declared or column in sheet.factors
    if column not in sheet.words and not is_declared:
        return None
    levels = sorted({cell for cell in sheet.cells(column) if cell is not None})
    if not is_declared:
        _check_categories(sheet, column, levels)
    if len(levels) > MAX_LEVELS:
        name = sheet.heading(column)
        raise InputError(
            f"column {name!r} has {len(levels):,} categories, whose dummies take "
            f"{len(sheet) * (len(levels) - 1):,} cells. The limit is {MAX_LEVELS} categories. "
            f"Use --exclude {name!r}"
        )
    return levels


def _check_categories(sheet: Sheet, column: int, levels: list[str]) -> None:
    words, name = sheet.words[column], sheet.heading(column)
    n_numbers = int((~np.isnan(sheet.values[:, column])).sum())
    if _are_dates(words) and not n_numbers:
        raise InputError(
            f"column {name!r} holds dates. Turn them into numbers, or use --categorical {name!r}"
        )
    if (
        n_numbers >= len(words)
        or (n_numbers and len(levels) > 10)
        or (len(levels) > 2 and _are_quantities(words))
    ):
        row, word = min(words.items())
        advice = (
            f"Correct it, or use --missing-value {word!r}, --decimal, or --categorical {name!r}"
        )
        if np.isnan(sheet.values[row]).all() and n_numbers:
            advice = f"If that row has units or more names, use --exclude-sample {row + 1}"
        raise InputError(f"{sheet.place(row, column)}: {word!r} is not a number. {advice}")
    if len(levels) > max(len(sheet) / 2, 2):
        raise InputError(
            f"column {name!r} has {len(levels)} different texts in {len(sheet)} rows. "
            f"Use --exclude {name!r} or --categorical {name!r}"
        )
    spellings: dict[str, str] = {}
    for level in levels:
        other = spellings.setdefault(folded(level).rstrip("."), level)
        if other != level:
            raise InputError(
                f"column {name!r} has both {other!r} and {level!r}. Correct one, or use "
                f"--categorical {name!r} if they are different categories"
            )
