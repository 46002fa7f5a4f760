"""The response: a column of the table, or of a second file joined by sample name."""

from collections import Counter

import numpy as np

from gausscov_cli.reading.columns import dummies, find_column, identifier_columns, levels_of
from gausscov_cli.reading.sheet import Sheet, listing
from gausscov_core.engine.arrays import Floats
from gausscov_study.errors import InputError


def coded_response(sheet: Sheet, column: int) -> Floats:
    name, levels = sheet.names[column], levels_of(sheet, column)
    if levels is None:
        return sheet.values[:, column].copy()
    if len(levels) != 2:
        raise InputError(
            f"the target {name!r} has the values {listing(levels)}, but must hold numbers or "
            "exactly two texts"
        )
    sheet.notices.append(f"The target {name!r} is coded {levels[0]!r} = 0, {levels[1]!r} = 1.")
    return dummies(sheet, column, levels)[:, 0]


def joined_response(
    sheet: Sheet, other: Sheet, target: str | None, by_order: bool, may_lack_some: bool
) -> tuple[str, Floats]:
    """The target's name and its values in the order of `sheet`, with NaN for unmatched samples."""
    keys = identifier_columns(other)
    rest = [column for column in range(len(other.names)) if column not in keys]
    if target is None and len(rest) != 1:
        raise InputError(f"name the response with --target: one of {listing(other.names)}")
    column = rest[0] if target is None else find_column(other, target, "--target")
    y, own_keys = coded_response(other, column), identifier_columns(sheet)
    keys = [key for key in keys if key != column]
    sheet.notices += other.notices
    if by_order or not keys or not own_keys:
        if len(y) != len(sheet.values):
            raise InputError(
                f"the table has {len(sheet.values)} rows and the response {len(y)}, and they "
                "do not both have sample names to join on. If samples are columns, add --transpose"
            )
        if not by_order and (keys or own_keys or len(other.names) > 1):
            raise InputError(
                "the files do not both have sample names, so rows cannot be matched safely. "
                "Call that column 'sample' in both, or add --by-order"
            )
        sheet.notices.append("The rows of the two files are matched in order.")
        return other.names[column], y
    ours, theirs = _sample_names(sheet, own_keys[0]), _sample_names(other, keys[0])
    by_name = dict(zip(theirs, y, strict=True))
    lacking = [name for name in ours if name not in by_name]
    if lacking and (not may_lack_some or len(lacking) == len(ours)):
        raise InputError(
            f"the response file lacks {len(lacking)} of the samples: {listing(lacking)}. It has "
            f"{listing(theirs, 3)}. --missing drop-rows leaves unmatched samples out"
        )
    if extra := sorted(set(theirs) - set(ours)):
        sheet.notices.append(f"Only in the response file, and not used: {listing(extra)}.")
    return other.names[column], np.array([by_name.get(name, np.nan) for name in ours])


def _sample_names(sheet: Sheet, column: int) -> list[str]:
    # One file may have read 007 as a number, and the other as a heading.
    names = [c.lstrip("0") or "0" if c and c.isdecimal() else c or "" for c in sheet.cells(column)]
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"sample names must differ for the join, but {listing(repeated)} repeat")
    return names
