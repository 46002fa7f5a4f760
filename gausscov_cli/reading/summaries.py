"""Rows that are no samples: totals and other summaries, and one that dominates the rest."""

import numpy as np

from gausscov_cli.reading.sheet import Sheet
from gausscov_cli.reading.vocabulary import SUMMARY
from gausscov_core.engine.arrays import Floats
from gausscov_study.errors import InputError

_LAST_ROWS, _COLUMNS_TO_INSPECT, _FEWEST_ROWS = 6, 500, 5


def check_no_summary_rows(sheet: Sheet, naming: list[int], numbers: list[int]) -> None:
    """`naming` has the columns of sample names. `numbers` are the rows' places as first read."""
    rows, why = _labelled(sheet, naming), "is labelled"
    if not rows:
        rows, why = _computed(sheet), "adds up"
    if not rows:
        return
    row = min(rows)
    label = next((words[row] for words in sheet.words.values() if row in words), None)
    if row >= len(sheet) - _LAST_ROWS:
        rows = list(range(row, len(sheet)))
    remedy = " ".join(f"--exclude-sample {numbers[each]}" for each in rows)
    raise InputError(
        f"{sheet.place(row)}{f': {label!r}' if label else ''} looks like a summary of the other "
        f"rows. Remove it, or use {remedy}"
        + (". Rename it if it is a sample" if why == "is labelled" else "")
    )


def _labelled(sheet: Sheet, naming: list[int]) -> list[int]:
    rows = set()
    for column, words in sheet.words.items():
        places = words if column in naming else range(max(len(sheet) - _LAST_ROWS, 0), len(sheet))
        for row in places:
            word = words.get(row, "")
            if SUMMARY.fullmatch(word) and (
                column in naming or list(words.values()).count(word) == 1
            ):
                rows.add(row)
    return sorted(rows)


def _some_columns(values: Floats) -> Floats:
    return values[:, :: max(values.shape[1] // _COLUMNS_TO_INSPECT, 1)]


def _computed(sheet: Sheet) -> list[int]:
    """A last row that is the sum, mean or deviation of those above, or a first that is a sum."""
    values, n = _some_columns(sheet.values), len(sheet)
    if n <= _FEWEST_ROWS:
        return []
    last = range(max(n - _LAST_ROWS, _FEWEST_ROWS), n)
    above = np.ma.masked_invalid(values[: last.start]).filled(np.nan)
    is_rich = np.array([len(np.unique(c[~np.isnan(c)][:50])) > 3 for c in above.T])
    is_rich &= ~np.isinf(values).any(axis=0)
    if is_rich.sum() < 2:
        return []
    values = values[:, is_rich]
    with np.errstate(all="ignore"):
        spread = np.nanstd(values[1 : last.start], axis=0, ddof=1)
        for row, others in [*((row, values[:row]) for row in last), (0, values[1:])]:
            given, total = values[row], np.nansum(others, axis=0)
            is_filled, tolerance = ~np.isnan(given), 0.02 * spread
            is_total = np.abs(given - total) <= tolerance + 1e-3 * np.abs(total)
            is_total &= np.abs(total) > np.nanmax(np.abs(others), axis=0)
            if is_total.sum() >= max(2, 0.6 * is_filled.sum()):
                return [row]
            if row and is_filled.sum() >= 3:
                for summary in (np.nanmean(others, axis=0), np.nanstd(others, axis=0, ddof=1)):
                    if (np.abs(given - summary) <= tolerance / 2 + 0.005 * (spread > 0.2))[
                        is_filled
                    ].all():
                        return [row]
    return []


def dominating_row(X: Floats) -> int | None:
    """The row that holds a large share of the variation in most columns, if one does."""
    values, n = _some_columns(X), len(X)
    if n < 8:
        return None
    with np.errstate(all="ignore"):
        squares = (values - values.mean(axis=0)) ** 2
        totals = squares.sum(axis=0)
        counts = (squares > max(0.25, 6 / n) * totals).sum(axis=1)
    n_varying = (totals > 0).sum()
    return int(counts.argmax()) if n_varying >= 3 and counts.max() > n_varying / 2 else None
