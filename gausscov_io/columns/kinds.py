"""What a column is: a name, a date, a number or a category."""

from collections import Counter

import numpy as np

from gausscov_core.candidates.framed import MAX_LEVELS
from gausscov_io.base.messages import InputError, Message
from gausscov_io.cells import vocabulary
from gausscov_io.cells.numerals import is_number
from gausscov_io.cells.sheet import Sheet, are_whole, folded

# Usual codes for a missing value.
_SENTINELS = (-9, -99, -999, -9999)
# Of a column of names, more than this share differ. Of quantities, at most this share are not.
_DISTINCT_NAMES, _STRAY_WORDS = 0.9, 0.1
_WORDS_TO_INSPECT, _MAX_UNITS = 1000, 3
# With more texts than this beside numbers, a column is not one of categories.
_FEW_LEVELS = 10
# Row numbers from which some rows were removed span at most this multiple of the rows.
_SPARSEST_COUNT = 2


def sample_names(sheet: Sheet) -> list[int]:
    """Return the columns of text that hardly repeats, or of distinct numbers headed like an id."""
    return [j for j in sorted({*sheet.words, *_may_be_whole(sheet)}) if _names_samples(sheet, j)]


def _may_be_whole(sheet: Sheet) -> list[int]:
    """Return the columns that start with two different whole numbers. It spares most a look."""
    top = sheet.values[:2]
    with np.errstate(invalid="ignore"):
        return np.flatnonzero(
            (top % 1 == 0).all(axis=0) & ((top[0] != top[-1]) | (len(top) < 2))
        ).tolist()


def _names_samples(sheet: Sheet, column: int) -> bool:
    words = sheet.words.get(column)
    is_headed_so = bool(vocabulary.SAMPLE_NAMES.fullmatch(sheet.names[column]))
    if not words:
        return is_headed_so and _numbers_name_rows(sheet, column)
    if not is_headed_so and len(words) <= len(sheet) / 2:
        return False
    if _share_distinct(sheet, column) <= _DISTINCT_NAMES:
        return False
    return is_headed_so or not (_are_quantities(words) or _are_dates(words))


def _share_distinct(sheet: Sheet, column: int) -> float:
    words, numbers = sheet.words.get(column, {}), sheet.values[:, column]
    numbers = numbers[~np.isnan(numbers)]
    return (len(set(words.values())) + len(np.unique(numbers))) / (len(words) + len(numbers))


def _numbers_name_rows(sheet: Sheet, column: int) -> bool:
    """Return whether numbers are like ids. Under a heading such as `cases`, they must count."""
    if not are_distinct_integers(sheet, column):
        return False
    if vocabulary.PLURALS.fullmatch(sheet.names[column]):
        return counts_rows(sheet, column)
    is_doubtful = bool(vocabulary.MAY_BE_A_QUANTITY.fullmatch(sheet.names[column]))
    return not is_doubtful or float(np.ptp(sheet.values[:, column])) < _SPARSEST_COUNT * len(sheet)


def row_numbers(sheet: Sheet) -> list[int]:
    """Return the columns that are a saved index. One with a name of its own is a covariate."""
    return [column for column in _may_be_whole(sheet) if _is_saved_index(sheet, column)]


def _is_saved_index(sheet: Sheet, column: int) -> bool:
    name = sheet.names[column]
    if not sheet.has_header or name == "X":  # R's name for row names, if they come first
        return column == 0 and counts_rows(sheet, column)
    if name.casefold() in ("x", "n"):  # these name covariates just as often
        return False
    return bool(vocabulary.ROW_NUMBERS.fullmatch(name)) and _numbers_name_rows(sheet, column)


def unnamed_index(sheet: Sheet) -> list[int]:
    """Return the first columns if they alone have no heading. Such an index may repeat."""
    if not vocabulary.NO_HEADING.fullmatch(sheet.names[0]):
        return []
    is_unnamed = [bool(vocabulary.NO_HEADING.fullmatch(name)) for name in sheet.names]
    count = sum(is_unnamed)
    return list(range(count)) if all(is_unnamed[:count]) and count < len(is_unnamed) else []


def free_text(sheet: Sheet) -> list[int]:
    """Return the columns of text that repeats too little to be categories."""
    return [
        column
        for column, words in sheet.words.items()
        if column not in sheet.factors
        and len(set(words.values())) > max(len(sheet) / 2, 2)
        and not _are_quantities(words)
    ]


def are_distinct_integers(sheet: Sheet, column: int) -> bool:
    values = sheet.values[:, column]
    are_integers = bool(np.isfinite(values).all()) and are_whole(values)
    if not are_integers or len(np.unique(values)) == len(sheet):
        return are_integers
    return len(set(sheet.labels(column))) == len(sheet)  # 007 is not 7


def counts_rows(sheet: Sheet, column: int) -> bool:
    """Return whether a column is 0, 1, 2, ... or 1, 2, 3, ..."""
    values = sheet.values[:, column]
    return values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def dates(sheet: Sheet) -> list[int]:
    """Return the columns that hold dates, and fewer numbers than dates."""
    return [
        column
        for column, words in sheet.words.items()
        if _are_dates(words) and len(words) > (~np.isnan(sheet.values[:, column])).sum()
    ]


def remarks(sheet: Sheet) -> list[int]:
    """Return the columns that have the same text in every row."""
    all_text = [column for column, words in sheet.words.items() if len(words) == len(sheet)]
    return [column for column in all_text if len(set(sheet.words[column].values())) == 1]


def sentinels(values: np.ndarray) -> list[tuple[int, int]]:
    """Return the columns whose only negative value is a usual code for a gap, with that code."""
    lowest = np.fmin.reduce(values, axis=0)
    found = []
    for column in np.flatnonzero(np.isin(lowest, _SENTINELS)).tolist():
        negative = values[values[:, column] < 0, column]
        if (negative == lowest[column]).all():
            found.append((column, int(lowest[column])))
    return found


def _are_dates(words: dict[int, str]) -> bool:
    return all(vocabulary.DATE.fullmatch(word) for word in words.values())


def _are_quantities(words: dict[int, str]) -> bool:
    """Return whether most are numbers with a unit or a sign, such as 5 mg, 26.9 kg/m2 or <0.1."""
    some = list(words.values())[:_WORDS_TO_INSPECT]
    others = [word for word in some if not vocabulary.QUANTITY.fullmatch(word)]
    matches = map(vocabulary.LONG_QUANTITY.fullmatch, others)
    long_units = [match["unit"] for match in matches if match]
    n_stray = len(others)
    if len(set(long_units)) <= min(_MAX_UNITS, len(long_units) / _MAX_UNITS):
        n_stray -= len(long_units)  # they recur, so they are units and not words
    return n_stray <= _STRAY_WORDS * len(some)


def levels_of(sheet: Sheet, column: int, is_declared: bool) -> list[str] | None:
    """Return the sorted categories of a text column, or None for a numeric one."""
    is_declared = is_declared or column in sheet.factors
    if column not in sheet.words and not is_declared:
        return None
    levels = sorted({cell for cell in sheet.cells(column) if cell is not None})
    if not is_declared:
        _check_not_numbers(sheet, column, levels)
        _check_levels(sheet.heading(column), levels, len(sheet))
    if len(levels) > MAX_LEVELS:
        raise InputError(
            "column {column!r} has {count:,} categories, whose dummies take {cells:,} cells. "
            "The limit is {limit} categories. Use {option.exclude:{column}}",
            column=sheet.heading(column),
            count=len(levels),
            cells=len(sheet) * (len(levels) - 1),
            limit=MAX_LEVELS,
        )
    return levels


def _check_not_numbers(sheet: Sheet, column: int, levels: list[str]) -> None:
    """Refuse as categories what looks like dates, or like numbers with a slip or a unit."""
    words, name = sheet.words[column], sheet.heading(column)
    n_numbers = int((~np.isnan(sheet.values[:, column])).sum())
    if _are_dates(words) and not n_numbers:
        raise InputError(
            "column {column!r} holds dates. Turn them into numbers, leave it out with "
            "{option.exclude:{column}}, or use {option.categorical:{column}}",
            column=name,
        )
    counts = Counter(words.values())
    if not _may_be_numbers(counts, n_numbers, len(levels), _are_quantities(words)):
        return
    row, word = min(words.items())
    if n_numbers and np.isnan(sheet.values[row]).all():
        advice = Message(
            "If that row has units or more names, use {option.exclude_sample:{row}}", row=row + 1
        )
    else:
        advice = Message(
            "Correct it, or use {missing}{decimal}{option.exclude:{column}} or "
            "{option.categorical:{column}}",
            missing=Message("{option.missing_value:{cell}}, ", cell=word)
            if len(counts) == 1
            else "",
            decimal=Message("{option.decimal}, ") if is_number(word) else "",
            column=name,
        )
    raise InputError(
        "{place}: {cell!r} is not a number. {advice}",
        place=sheet.place(row, column),
        cell=word,
        advice=advice,
    )


def _may_be_numbers(words: Counter[str], n_numbers: int, n_levels: int, has_units: bool) -> bool:
    """Return whether a column with these words is likelier measurements than categories."""
    # A few labels that recur, such as 1st or 8 or more hours, are categories like any others.
    do_recur = n_levels <= max((words.total() + n_numbers) / 2, 2)
    if has_units and n_levels > 2 and not (do_recur and n_levels <= _FEW_LEVELS):
        return True
    if n_levels - len(words) > max(_FEW_LEVELS, len(words)):  # most of its levels are numbers
        return True
    may_be_gap = any(map(vocabulary.MAY_MEAN_MISSING.fullmatch, words))
    has_slips = may_be_gap or max(words.values()) == 1
    return n_numbers >= words.total() and (has_slips or not do_recur)


def _check_levels(name: str, levels: list[str], n_rows: int) -> None:
    """Refuse as categories what looks like free text, or has one level in two spellings."""
    if len(levels) > max(n_rows / 2, 2):
        raise InputError(
            "column {column!r} has {count} different texts in {rows} rows. "
            "Use {option.exclude:{column}} or {option.categorical:{column}}",
            column=name,
            count=len(levels),
            rows=n_rows,
        )
    if len(levels) > _FEW_LEVELS:  # among so many, such a pair only gets a notice
        return
    if pair := two_spellings(levels):
        raise InputError(
            "column {column!r} has both {levels[0]!r} and {levels[1]!r}. Correct one, or use "
            "{option.categorical:{column}} if they are different categories",
            column=name,
            levels=pair,
        )


def two_spellings(levels: list[str]) -> tuple[str, str] | None:
    """Return two levels that differ only in case, spacing or a last point, if there are such."""
    spellings: dict[str, str] = {}
    for level in levels:
        other = spellings.setdefault(folded(level).rstrip("."), level)
        if other != level and not vocabulary.ALLELE_PAIRS.fullmatch(level):
            return other, level
    return None
