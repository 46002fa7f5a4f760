"""Rows that are no samples: totals and other summaries, and one that dominates the rest."""

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_io.base.messages import InputError, Message
from gausscov_io.cells.sheet import Sheet
from gausscov_io.cells.vocabulary import SUMMARY

# Summaries are looked for in so many rows at the end of a table.
LAST_ROWS = 6
_COLUMNS_TO_INSPECT, _FEWEST_ROWS = 500, 5
# A column can show a summary if its first so many values have so many different ones.
_VALUES_TO_INSPECT, _FEWEST_DIFFERENT = 50, 4
# A summary may have been rounded: by this share of the column's spread, and of a total itself.
_SHARE_OF_SPREAD, _SHARE_OF_TOTAL = 0.02, 1e-3
# Where the spread exceeds the second number, a mean may also have been rounded to two decimals.
_TWO_DECIMALS, _WIDE_SPREAD = 0.005, 0.2
# A row of totals adds up in this share of its cells.
_SHARE_OF_CELLS = 0.6
# A row dominates a column if it holds this share of the variation, and that of so many rows.
_DOMINANT_SHARE, _DOMINANT_ROWS, _FEWEST_ROWS_TO_DOMINATE = 0.25, 6, 8


def check_no_summary_rows(sheet: Sheet, naming: list[int], numbers: list[int]) -> None:
    """Refuse a summary row. `naming` names samples, and `numbers` are the rows' first places."""
    labelled = _labelled(sheet, naming)
    rows = labelled or _computed(sheet)
    if not rows:
        return
    first = min(rows)
    labels = [words[first] for words in sheet.words.values() if first in words]
    if first >= len(sheet) - LAST_ROWS:  # what follows a summary at the end is no sample either
        rows = list(range(first, len(sheet)))
    raise InputError(
        "{place} looks like a summary of the other rows. Remove it, or use {remedy}{otherwise}",
        place=f"{sheet.place(first)}: {labels[0]!r}" if labels else sheet.place(first),
        remedy=Message(" ".join(f"{{option.exclude_sample:{numbers[row]}}}" for row in rows)),
        otherwise=". Rename it if it is a sample" if labelled else "",
    )


def _labelled(sheet: Sheet, naming: list[int]) -> list[int]:
    """Return the rows that are named like a summary, or that have such a word once near the end."""
    rows, last_rows = set(), range(max(len(sheet) - LAST_ROWS, 0), len(sheet))
    for column, words in sheet.words.items():
        for row in words if column in naming else last_rows:
            word = words.get(row, "")
            if not SUMMARY.fullmatch(word):
                continue
            if column in naming or list(words.values()).count(word) == 1:
                rows.add(row)
    return sorted(rows)


def _some_columns(values: Floats) -> Floats:
    return values[:, :: max(values.shape[1] // _COLUMNS_TO_INSPECT, 1)]


def _computed(sheet: Sheet) -> list[int]:
    """Return a last row that is the sum, mean or deviation of those above, or a first of sums."""
    values, n = _some_columns(sheet.values), len(sheet)
    if n <= _FEWEST_ROWS:
        return []
    last_rows = range(max(n - LAST_ROWS, _FEWEST_ROWS), n)
    values = values[:, [_is_rich(column, last_rows.start) for column in values.T]]
    if values.shape[1] < 2:
        return []
    with np.errstate(all="ignore"):
        spread = np.nanstd(values[1 : last_rows.start], axis=0, ddof=1)
        for row in last_rows:
            given, above = values[row], values[:row]
            if _is_total(given, above, spread) or _is_mean_or_deviation(given, above, spread):
                return [row]
        return [0] if _is_total(values[0], values[1:], spread) else []


def _is_rich(column: Floats, n_rows: int) -> bool:
    """Return whether a column's first rows vary enough for a match not to be chance."""
    above = column[:n_rows]
    some = above[~np.isnan(above)][:_VALUES_TO_INSPECT]
    return len(np.unique(some)) >= _FEWEST_DIFFERENT and not np.isinf(column).any()


def _is_total(given: Floats, others: Floats, spread: Floats) -> bool:
    total = np.nansum(others, axis=0)
    adds_up = np.abs(given - total) <= _SHARE_OF_SPREAD * spread + _SHARE_OF_TOTAL * np.abs(total)
    stands_out = np.abs(total) > np.nanmax(np.abs(others), axis=0)
    return bool((adds_up & stands_out).sum() >= max(2, _SHARE_OF_CELLS * (~np.isnan(given)).sum()))


def _is_mean_or_deviation(given: Floats, others: Floats, spread: Floats) -> bool:
    is_filled = ~np.isnan(given)
    if is_filled.sum() < 3:
        return False
    tolerance = _SHARE_OF_SPREAD / 2 * spread + np.where(spread > _WIDE_SPREAD, _TWO_DECIMALS, 0)
    summaries = np.nanmean(others, axis=0), np.nanstd(others, axis=0, ddof=1)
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
