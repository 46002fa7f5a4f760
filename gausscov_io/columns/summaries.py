"""Rows that are no samples: totals and other summaries, and one that dominates the rest."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from gausscov_core.base.arrays import Floats, Ints, blocks
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError, Message
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet, shape_of, take_columns
from gausscov_io.cells.vocabulary import SUMMARY, SUMMARY_WORDS

# Summaries are looked for in so many rows at the end of a table.
LAST_ROWS = 6
_COLUMNS_TO_INSPECT, _FEWEST_ROWS = 500, 5
# In a long table, fewer columns are inspected.
_CELLS_TO_INSPECT, _FEWEST_COLUMNS = 1_000_000, 4
# A column can show a summary if its first so many values have so many different ones.
_VALUES_TO_INSPECT, _FEWEST_DIFFERENT = 50, 4
# A designed experiment has few levels of each factor.
_MOST_LEVELS_OF_A_DESIGN = 7
# A summary may have been rounded: by this share of the column's spread, and of a total itself.
_SHARE_OF_SPREAD, _SHARE_OF_TOTAL = 0.02, 1e-3
# Where the spread exceeds the second number, a mean may also have been rounded to two decimals.
_TWO_DECIMALS, _WIDE_SPREAD = 0.005, 0.2
# A row of totals adds up in this share of its cells.
_SHARE_OF_CELLS = 0.6
# A row dominates a column if it holds this share of the variation, and that of so many rows.
_DOMINANT_SHARE, _DOMINANT_ROWS, _FEWEST_ROWS_TO_DOMINATE = 0.25, 6, 8


def check_no_summary_rows(
    sheet: Sheet, naming: list[int], numbers: Ints, reading: Reading, account: Account
) -> None:
    """Refuse a summary row. `naming` names samples, and `numbers` are the rows' first places.

    It takes two signs: values that sum others up, and a label or a size that sets the row apart.
    """
    if reading.as_is:
        return
    labelled = _labelled(sheet, naming)
    rows = [row for row in labelled if _sums_up(sheet.values, row, labelled)]
    rows = rows or _computed(sheet, naming)
    rows = [row for row in rows if reading.may_guess_about(_label_of(sheet, row, numbers))]
    if not rows:
        account.notice_cases(
            "Kept as a sample, since it sums up no other rows: {cases}. {option.exclude_sample} "
            "leaves it out.",
            (
                repr(name)
                for row in labelled
                if (name := _label_of(sheet, row, numbers)) not in reading.use
            ),
        )
        return
    first, name = min(rows), _label_of(sheet, min(rows), numbers)
    if first >= len(sheet) - LAST_ROWS:  # what follows a summary at the end is no sample either
        rows = list(range(first, len(sheet)))
    raise InputError(
        "{place} looks like a summary of the other rows. Remove it, or use {remedy}. If it is a "
        "sample, add {option.use:{name}}",
        place=sheet.place(first) if name.isdecimal() else f"{sheet.place(first)}: {name!r}",
        remedy=Message(" ".join(f"{{option.exclude_sample:{numbers[row]}}}" for row in rows)),
        name=name,
    )


def check_no_summary_variable(sheet: Sheet, columns: Ints, reading: Reading) -> None:
    """Refuse a summary among the last of these columns, which were rows of the file."""
    labelled = [
        place
        for place in range(max(len(columns) - LAST_ROWS, 0), len(columns))
        if SUMMARY.fullmatch(sheet.names[columns[place]])
    ]
    for place in labelled:
        name = sheet.names[columns[place]]
        if reading.may_guess_about(name) and _sums_up(sheet.values.T[columns], place, labelled):
            raise InputError(
                "the row {row!r} looks like a summary of the rows above. Remove it, or use "
                "{option.exclude:{row}}. If it is a variable, add {option.use:{row}}",
                row=name,
            )


def _label_of(sheet: Sheet, row: int, numbers: Ints) -> str:
    """Return the row's word for a summary, or else its first word, or else its position."""
    labels = [words[row] for words in sheet.words.values() if row in words]
    return next(filter(SUMMARY.fullmatch, labels), labels[0] if labels else str(numbers[row]))


def _labelled(sheet: Sheet, naming: list[int]) -> list[int]:
    """Return the rows that are named like a summary, or that have such a word once near the end."""
    rows, last_rows = set(), range(max(len(sheet) - LAST_ROWS, 0), len(sheet))
    for column, words in sheet.words.items():
        # One look rules out most columns.
        may_have_one = column in naming and SUMMARY_WORDS.search("\n".join(words.values()).lower())
        for row in words if may_have_one else last_rows:
            word = words.get(row, "")
            if not SUMMARY.fullmatch(word):
                continue
            if column in naming or list(words.values()).count(word) == 1:
                rows.add(row)
    return sorted(rows)


def _sums_up(values: Floats, row: int, labelled: list[int]) -> bool:
    """Return whether a row is a statistic of all plain rows, or of those since the last summary."""
    values = _some_columns(values)
    plain = np.setdiff1d(np.arange(len(values)), labelled)
    starts = [each for each in labelled if each < plain[plain < row].max(initial=-1)]
    block = plain[(plain > max(starts, default=-1)) & (plain < row)]
    return any(is_statistic(values[row], values[rows]) for rows in (plain, block) if len(rows) > 1)


def is_statistic(given: Floats, others: Floats) -> bool:
    """Return whether most values are a usual statistic of `others`, or lie beyond all of them."""
    is_filled = ~np.isnan(given) & ((~np.isnan(others)).sum(axis=0) > 1)
    given, others = given[is_filled], others[:, is_filled]
    if not len(given):
        return True  # a label alone is no sample either
    with np.errstate(all="ignore"):
        spread, counts = np.nanstd(others, axis=0, ddof=1), (~np.isnan(others)).sum(axis=0)
        lowest, highest = np.nanmin(others, axis=0), np.nanmax(others, axis=0)
        totals = np.nansum(others, axis=0)
        statistics = [totals, totals / counts, np.nanmedian(others, axis=0), lowest, highest]
        statistics += [spread, np.nanstd(others, axis=0), spread**2, spread / np.sqrt(counts)]
        tolerance = _SHARE_OF_SPREAD * spread + _half_of_last_digit(given)
        signs = [np.abs(given - each) <= tolerance for each in statistics]
        signs.append((given < lowest - spread) | (given > highest + spread))
    return any(sign.mean() >= _SHARE_OF_CELLS for sign in signs)


def _half_of_last_digit(values: Floats) -> float:
    """Return how far rounding to the fewest decimals that these values have can have moved them."""
    decimals = next((k for k in range(4) if np.array_equal(values.round(k), values)), None)
    return 0.0 if decimals is None else 0.5 * 10.0**-decimals


def _some_columns(values: Floats) -> Floats:
    count = min(max(_CELLS_TO_INSPECT // len(values), _FEWEST_COLUMNS), _COLUMNS_TO_INSPECT)
    return values[:, :: max(values.shape[1] // count, 1)]


def _computed(sheet: Sheet, naming: list[int]) -> list[int]:
    """Return a last row that is the sum, mean or deviation of those above, or a first of sums."""
    values, n = _some_columns(sheet.values), len(sheet)
    if n <= _FEWEST_ROWS:
        return []
    last_rows = range(max(n - LAST_ROWS, _FEWEST_ROWS), n)
    is_rich = [_is_rich(column, last_rows.start) and not _halves(column) for column in values.T]
    values = take_columns(values, np.flatnonzero(is_rich))
    if values.shape[1] < 2:
        return []
    with np.errstate(all="ignore"):
        above = _Totals.of(values[1 : last_rows.start])
        spread, with_first = above.deviations, above.with_row(values[0])
        for row in last_rows:
            is_mean = _is_mean_or_deviation(values[row], with_first, spread)
            if _is_total(values[row], with_first, spread) or (
                is_mean and _is_apart(sheet, row, naming)
            ):
                return [row]
            above, with_first = above.with_row(values[row]), with_first.with_row(values[row])
        return [0] if _is_total(values[0], above, spread) else []


def _is_apart(sheet: Sheet, row: int, naming: list[int]) -> bool:
    """Return whether a row that equals the mean is unlike the centre point of a design."""
    if naming:
        shapes = [shape_of(label) for label in sheet.labels(naming[0])]
        return shapes.count(shapes[row]) <= LAST_ROWS // 2 or shapes[row] == "a"
    columns = _some_columns(sheet.values[:_VALUES_TO_INSPECT]).T
    return any(len(np.unique(each[~np.isnan(each)])) > _MOST_LEVELS_OF_A_DESIGN for each in columns)


class _Totals(NamedTuple):
    """What is known of some rows. Sums are of differences from `origins`, which keeps digits."""

    origins: Floats
    counts: Floats
    sums: Floats
    squares: Floats
    peaks: Floats

    @classmethod
    def of(cls, values: Floats) -> "_Totals":
        origins = np.fmax.reduce(values[:_VALUES_TO_INSPECT], axis=0)
        empty = cls(np.nan_to_num(origins), *np.zeros((4, values.shape[1])))
        return reduce(cls.with_rows, (values[part] for part in blocks(*values.shape)), empty)

    def with_rows(self, values: Floats) -> "_Totals":
        is_gap, differences = np.isnan(values), values - self.origins
        differences[is_gap] = 0
        return _Totals(
            self.origins,
            self.counts + len(values) - np.count_nonzero(is_gap, axis=0),
            self.sums + differences.sum(axis=0),
            self.squares + np.einsum("ij,ij->j", differences, differences),
            np.fmax(self.peaks, np.fmax.reduce(np.abs(values), axis=0)),
        )

    def with_row(self, row: Floats) -> "_Totals":
        return self.with_rows(row[None])

    @property
    def totals(self) -> Floats:
        return self.sums + self.counts * self.origins

    @property
    def deviations(self) -> Floats:
        return np.sqrt((self.squares - self.sums**2 / self.counts) / (self.counts - 1))


def _is_rich(column: Floats, n_rows: int) -> bool:
    """Return whether a column's first rows vary enough for a match not to be chance."""
    above = column[: min(n_rows, 20 * _VALUES_TO_INSPECT)]
    some = above[~np.isnan(above)][:_VALUES_TO_INSPECT]
    return len(np.unique(some)) >= _FEWEST_DIFFERENT


def _halves(column: Floats) -> bool:
    """Return whether it is a dilution series, each of whose values nearly sums the smaller ones."""
    largest = np.sort(np.abs(column[np.isfinite(column)]))[-_FEWEST_DIFFERENT - 1 :]
    return bool(np.allclose(largest[1:], 2 * largest[:-1], rtol=_SHARE_OF_SPREAD, atol=0))


def _is_total(given: Floats, others: _Totals, spread: Floats) -> bool:
    total = others.totals
    adds_up = np.abs(given - total) <= _SHARE_OF_SPREAD * spread + _SHARE_OF_TOTAL * np.abs(total)
    stands_out = np.abs(total) > others.peaks
    return bool((adds_up & stands_out).sum() >= max(2, _SHARE_OF_CELLS * (~np.isnan(given)).sum()))


def _is_mean_or_deviation(given: Floats, others: _Totals, spread: Floats) -> bool:
    is_filled = ~np.isnan(given)
    if is_filled.sum() < 3:
        return False
    tolerance = _SHARE_OF_SPREAD / 2 * spread + np.where(spread > _WIDE_SPREAD, _TWO_DECIMALS, 0)
    summaries = others.totals / others.counts, others.deviations
    return any((np.abs(given - each) <= tolerance)[is_filled].all() for each in summaries)


def dominating_row(X: Floats) -> int | None:
    """Return the row that holds a large share of the variation in most columns, if one does."""
    values, n = _some_columns(X), len(X)
    if n < _FEWEST_ROWS_TO_DOMINATE:
        return None
    with np.errstate(all="ignore"):
        squares = (values - values.mean(axis=0)) ** 2
        totals = squares.sum(axis=0)
        counts = (squares > max(_DOMINANT_SHARE, _DOMINANT_ROWS / n) * totals).sum(axis=1)
    n_varying = (totals > 0).sum()
    return int(counts.argmax()) if n_varying >= 3 and counts.max() > n_varying / 2 else None
