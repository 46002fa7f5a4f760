"""Put the rows of a response file in the order of the table's samples."""

from collections import Counter
from itertools import product
from typing import Any

import numpy as np

from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError, Message, listing
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet
from gausscov_io.columns import kinds
from gausscov_io.columns.exclusion import REMOVED_ROWS

# A column of the table and one of the response file, or a row of each.
Pair = tuple[int, int]
_MAY_HAVE_HEADER = Message("If the first row holds names, add {option.header}")


def joined(
    sheet: Sheet, other: Sheet, targets: list[int], reading: Reading, account: Account
) -> tuple[Sheet, int | None]:
    """Return `other` with a row for each of `sheet`, empty where it has none, and the key."""
    pair = None if reading.by_order else _key(sheet, other, targets, reading)
    if pair is None:
        rows = _in_order(sheet, other, reading, account)
        account.notice("The rows of the two files are matched in order.")
        return _with_rows(other, rows), None
    account.join = sheet.heading(pair[0])
    ours, theirs = keys(sheet, pair[0]), keys(other, pair[1])
    for names in (ours, theirs):
        repeated = [name for name, count in Counter(names).items() if count > 1]
        if repeated:
            raise InputError(
                "sample names must differ for the join, but {repeated} repeat", repeated=repeated
            )
    row_of = {name: row for row, name in enumerate(theirs)}
    lacking = [name for name in ours if name not in row_of]
    may_lack_some = reading.missing in ("drop-rows", "mean")
    if len(lacking) == len(ours) or (lacking and not may_lack_some):
        raise _unmatched(sheet, ours, theirs, lacking, reading)
    extra = sorted(set(theirs) - set(ours))
    account.notice_cases("Only in the response file, and not used: {cases}.", map(repr, extra))
    return _with_rows(other, [row_of.get(name, -1) for name in ours]), pair[0]


def keys(sheet: Sheet, column: int) -> list[str]:
    """Return a column as sample names. One file may have kept 007 or 7.0 where the other has 7."""
    names = [name.removesuffix(".0") for name in sheet.labels(column)]
    return [_without_leading_zeros(name) if name.isdecimal() else name for name in names]


def _without_leading_zeros(digits: str) -> str:
    return digits.lstrip("0") or "0"


def _unmatched(
    sheet: Sheet, ours: list[str], theirs: list[str], lacking: list[str], reading: Reading
) -> InputError:
    """Return the error for samples that the response file lacks, with the likeliest remedy."""
    lacks_all = len(lacking) == len(ours)
    if lacks_all and not reading.transpose and set(theirs) & set(sheet.names):
        advice = Message("Those head the table's columns, so add {option.transpose}")
    elif not sheet.has_header and (lacks_all or lacking == ours[:1]):
        advice = _MAY_HAVE_HEADER
    elif lacks_all:
        advice = Message("{option.key} names the column to join on")
    else:
        advice = Message("{option.missing:drop-rows} leaves unmatched samples out")
    return InputError(
        "{start}the response file lacks {count} of the samples: {lacking}. It has {has}. {advice}",
        start="no samples are in common: " if lacks_all else "",
        count=len(lacking),
        lacking=lacking,
        has=listing(theirs, 3),
        advice=advice,
    )


def _key(sheet: Sheet, other: Sheet, targets: list[int], reading: Reading) -> Pair | None:
    """Return the columns to join on, or None if the files do not both name their samples."""
    if reading.key is not None:
        return _named_key(sheet, other, reading.key)
    ours = kinds.sample_names(sheet)
    theirs = [column for column in kinds.sample_names(other) if column not in targets]
    if not ours and not theirs:
        ours = kinds.row_numbers(sheet)
        theirs = [column for column in kinds.row_numbers(other) if column not in targets]
        _check_no_shared_numbers(sheet, other, {*theirs, *targets})
    paired_rows = {pair: _paired_rows(sheet, other, pair) for pair in product(ours, theirs)}
    if not paired_rows:
        return None
    best = max(paired_rows, key=lambda pair: len(paired_rows[pair]))
    for rival, rows in paired_rows.items():
        is_serious = len(rows) > len(paired_rows[best]) / 2
        if is_serious and not rows <= paired_rows[best]:
            joins = [f"{sheet.heading(a)!r} with {other.heading(b)!r}" for a, b in (best, rival)]
            raise InputError(
                "joining {joins} pairs other rows. Choose with {option.key}",
                joins=" or ".join(joins),
            )
    return best


def _named_key(sheet: Sheet, other: Sheet, key: str) -> Pair:
    """Return the columns that `a=b` names in the two files, or that one name does in both."""
    if "=" in key and not sheet.matching(key):
        ours, theirs = key.split("=", 1)
        return sheet.find(ours, "key"), other.find(theirs, "key")
    is_name_in_one = not key.isdecimal() and bool(sheet.matching(key) or other.matching(key))

    def column(table: Sheet) -> int:
        names = kinds.sample_names(table)
        has_its_own = is_name_in_one and len(names) == 1 and not table.matching(key)
        return names[0] if has_its_own else table.find(key, "key")

    return column(sheet), column(other)


def _check_no_shared_numbers(sheet: Sheet, other: Sheet, but: set[int]) -> None:
    for column, name in enumerate(other.names):
        is_shared = other.has_header and column not in but and name in sheet.names
        if is_shared and name and kinds.are_distinct_integers(other, column):
            raise InputError(
                "both files have {column!r}, which may name the samples. Say so with "
                "{option.key:{column}}, or add {option.by_order}",
                column=name,
            )


def _paired_rows(sheet: Sheet, other: Sheet, columns: Pair) -> set[Pair]:
    row_of = {name: row for row, name in enumerate(keys(other, columns[1])) if name}
    ours = enumerate(keys(sheet, columns[0]))
    return {(row, row_of[name]) for row, name in ours if name in row_of}


def _in_order(sheet: Sheet, other: Sheet, reading: Reading, account: Account) -> list[int]:
    """Return the row of `other` that stands in the place of each row, or -1 if that is empty.

    Empty rows count, and so do excluded samples unless the response file lacks just as many.
    """
    ours, n_ours = _slots_of(sheet)
    theirs, n_theirs = _slots_of(other)
    n_gone = sum(account.ledger.rows.set_aside[reason] for reason in REMOVED_ROWS)
    ends = int(ours[-1]) + 1, int(theirs[-1]) + 1
    # Empty rows at the end of the longer file are padding.
    fit_as_they_stand = n_ours == n_theirs or max(ends) <= min(n_ours, n_theirs)
    if not fit_as_they_stand or (n_gone and n_ours - n_gone == n_theirs):
        has_empty_rows = len(sheet) + n_gone < n_ours or len(other) < ends[1]
        if len(sheet) != len(other) or has_empty_rows:
            raise InputError(
                "the table has {rows} rows and the response {responses}, and they do not both have "
                "sample names to join on. If samples are columns, add {option.transpose}. {header}",
                rows=n_ours,
                responses=n_theirs,
                header=_MAY_HAVE_HEADER,
            )
        ours = theirs
    has_names = kinds.sample_names(sheet) or kinds.row_numbers(sheet) or len(other.names) > 1
    if has_names and not reading.by_order:
        raise InputError(
            "the files do not both have sample names, so rows cannot be matched safely. Name "
            "their column with {option.key}, or add {option.by_order}. {header}",
            header=_MAY_HAVE_HEADER,
        )
    row_of = {slot: row for row, slot in enumerate(theirs.tolist())}
    return [row_of.get(slot, -1) for slot in ours.tolist()]


def _slots_of(sheet: Sheet) -> tuple[Any, int]:
    if sheet.slots is None:
        return np.arange(len(sheet)), len(sheet)
    return sheet.slots, sheet.n_slots


def _with_rows(other: Sheet, rows: list[int]) -> Sheet:
    """Return these rows of the other file, and count them in its ledger."""
    tally = other.ledger.rows
    tally.used = len(set(rows) - {-1})
    tally.set_aside["without a partner"] = len(other) - tally.used
    return other.with_rows(rows)
