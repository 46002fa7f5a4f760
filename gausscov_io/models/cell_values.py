"""The cells of new rows as the numbers that a model takes, and the rows that get a prediction."""

from typing import Any

import numpy as np

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.dependence.arguments import offset_of_new_rows
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.cells.numerals import parse_number
from gausscov_io.cells.sheet import Sheet
from gausscov_io.columns import gaps
from gausscov_io.columns.data import check_finite
from gausscov_io.columns.row_columns import rows_to_drop
from gausscov_io.models.matrix_columns import Column

# A frame's Booleans are numbers to a fit, and are words in the file that the frame is saved as.
_BOOLEANS = {"true": 1.0, "false": 0.0}


def usable_rows(sheet: Sheet, places: list[int], policy: str | None, account: Account) -> Bools:
    """Return which rows get a prediction under this policy for gaps."""
    used = np.array(sorted(places), dtype=np.int64)
    if policy == "mean":
        counts = (~sheet.present()[:, used]).sum(axis=0)
        account.notice_cases(
            "Gaps were filled with the model's means in {cases}.",
            (f"{sheet.heading(j)!r} ({n})" for j, n in zip(used, counts, strict=True) if n),
        )
        return np.ones(len(sheet), dtype=bool)
    rows, _ = gaps.complete(sheet, used, np.zeros(len(sheet), dtype=bool), policy, account)
    return np.isin(np.arange(len(sheet)), rows)


def offsets_of(offset: Any, sheet: Sheet, policy: str | None, account: Account) -> Floats:
    """Return the offset of each row, with NaN in a gap. The text 0 means none."""
    if not isinstance(offset, str):
        return offset_of_new_rows(None, 0 if offset is None else offset, len(sheet))
    if offset == "0" and not sheet.matching(offset):
        return np.zeros(len(sheet))
    if not sheet.matching(offset) and not offset.isdecimal():
        raise InputError(
            "the model needs the offset {column!r}, which the table lacks. Name its column with "
            "{option.offset}, or use {option.offset:0} for none",
            column=offset,
        )
    place, has_no_target = sheet.find(offset, "offset"), np.zeros(len(sheet), dtype=bool)
    rows_to_drop(sheet, {"offset": place}, has_no_target, policy == "drop-rows", account)
    return values_of({"levels": None}, sheet, place)


def values_of(column: Column, sheet: Sheet, place: int) -> Floats:
    """Return a column's numbers, or its places among the levels, with NaN in the gaps."""
    if column["levels"] is not None:
        return _codes(column["levels"], sheet, place)
    values = sheet.values[:, place].copy()
    for row, word in sheet.words.get(place, {}).items():
        if word.casefold() not in _BOOLEANS:
            raise InputError(
                "{place}: {cell!r} is not a number", place=sheet.place(row, place), cell=word
            )
        values[row] = _BOOLEANS[word.casefold()]
    check_finite(sheet, values[:, None], np.array([place]))
    return values


def _as_number(text: str) -> float | None:
    """A spreadsheet's TRUE is pandas's True, and a database's 1."""
    return _BOOLEANS.get(text.casefold(), parse_number(text, "."))


def _codes(levels: list[str], sheet: Sheet, place: int) -> Floats:
    """Return each cell's place among the levels. One table's 007 or 1.0 is another's 7 or 1."""
    numbers = list(map(_as_number, levels))
    codes: dict[str | None, float] = {None: np.nan} | {level: k for k, level in enumerate(levels)}
    cells = sheet.cells(place)
    for row, cell in enumerate(cells):
        if cell is None or cell in codes:
            continue
        number = _as_number(cell)
        if number is not None and numbers.count(number) == 1:
            codes[cell] = numbers.index(number)
        else:
            raise InputError(
                "{place}: the model has not seen {cell!r}, only {levels}",
                place=sheet.place(row, place),
                cell=cell,
                levels=levels,
            )
    return np.array([codes[cell] for cell in cells], dtype=float)
