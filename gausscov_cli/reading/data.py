"""Give the columns of a sheet their roles, and deal with missing values as the user asks."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gausscov_cli.reading.columns import (
    check_no_total_row,
    dummies,
    find_column,
    identifier_columns,
    levels_of,
)
from gausscov_cli.reading.files import read_sheet
from gausscov_cli.reading.response import coded_response, joined_response
from gausscov_cli.reading.sheet import Dialect, Sheet, listing
from gausscov_core.engine.arrays import Floats, Ints
from gausscov_study.errors import InputError


@dataclass(frozen=True)
class Roles:
    target: str | None = None
    response: Path | None = None
    by_order: bool = False
    include: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    categorical: tuple[str, ...] = ()
    missing: str = "error"


@dataclass(frozen=True)
class Data:
    """`numbers` counts covariates from 1, excluded ones too. A category's dummies share theirs."""

    X: Floats
    y: Floats
    names: list[str]
    numbers: Ints
    included: list[int]
    notices: list[str]


def read_data(path: Path, dialect: Dialect, roles: Roles) -> Data:
    """Without a target or a response file, y is all zeros."""
    sheet = read_sheet(path, dialect)
    check_no_total_row(sheet)
    target, name, y = _response(sheet, dialect, roles)
    include, exclude, categorical = (
        [find_column(sheet, wanted, f"--{option}") for wanted in getattr(roles, option)]
        for option in ("include", "exclude", "categorical")
    )
    if clash := set(include) & {*exclude, target}:
        raise InputError(
            f"{sheet.names[clash.pop()]!r} is included, but also excluded or the target"
        )
    aside = [j for j in identifier_columns(sheet) if j not in (target, *include, *categorical)]
    if aside:
        labels = listing([sheet.names[j] or f"column {j + 1}" for j in aside])
        sheet.notices.append(f"Set aside as sample names or row numbers: {labels}.")
    remarks = [
        j
        for j, words in sheet.words.items()
        if len(words) == len(y) and len(set(words.values())) == 1 and j not in (target, *include)
    ]
    if remarks:
        labels = listing([sheet.names[j] for j in remarks])
        sheet.notices.append(f"Set aside as the same text in every row: {labels}.")
    covariates = np.setdiff1d(np.arange(len(sheet.names)), [*aside, *remarks, target])
    used = np.setdiff1d(covariates, exclude)
    rows, used = _complete(sheet, used, name, y, roles.missing)
    if lost := set(include) - set(used.tolist()):
        raise InputError(f"{sheet.names[lost.pop()]!r} is included, but has missing values")
    if not len(used):
        raise InputError("no column is left to serve as a covariate")
    kept = sheet.subset(rows.tolist(), list(range(len(sheet.names))))
    X, names, sources = _encode(kept, used, set(categorical))
    included = [int(j) for column in include for j in np.flatnonzero(sources == column)]
    numbers = np.searchsorted(covariates, sources) + 1
    names = [name or f"x{number}" for name, number in zip(names, numbers, strict=True)]
    return Data(X, y[rows], names, numbers, included, sheet.notices)


def _response(sheet: Sheet, dialect: Dialect, roles: Roles) -> tuple[int, str, Floats]:
    """The target's column, or -1 if the sheet has none, its name and its values."""
    if roles.response is not None:
        other = read_sheet(roles.response, replace(Dialect(), missing_words=dialect.missing_words))
        lenient = roles.missing == "drop-rows"
        name, y = joined_response(sheet, other, roles.target, roles.by_order, lenient)
        # A copy of the response among the covariates would explain it perfectly.
        if other.has_header and sheet.has_header and name in sheet.names:
            sheet.notices.append(f"Set aside the table's own column {name!r}.")
            return sheet.names.index(name), name, y
        return -1, name, y
    if roles.target is None:
        return -1, "", np.zeros(len(sheet.values))
    column = find_column(sheet, roles.target, "--target")
    return column, sheet.names[column], coded_response(sheet, column)


def _complete(sheet: Sheet, used: Ints, target: str, y: Floats, policy: str) -> tuple[Ints, Ints]:
    """The rows and columns that remain under `policy`."""
    gaps, lacks_y = ~sheet.present()[:, used], np.isnan(y)
    counts, rows = gaps.sum(axis=0), np.arange(len(y))
    described = [f"{target!r} ({lacks_y.sum()})"] * bool(lacks_y.any())
    described += [f"{sheet.names[used[k]]!r} ({counts[k]})" for k in np.flatnonzero(counts)]
    if not described:
        return rows, used
    where, incomplete = listing(described, 10, quote=False), gaps.any(axis=1) | lacks_y
    if policy == "drop-rows" and not incomplete.all():
        sheet.notices.append(f"Dropped {incomplete.sum()} of {len(y)} rows for gaps in {where}.")
        return rows[~incomplete], used
    if policy == "drop-columns" and not lacks_y.any():
        sheet.notices.append(f"Dropped the columns with gaps: {where}.")
        return rows, used[counts == 0]
    raise InputError(
        f"values are missing in {where}, first in {sheet.row_places[np.argmax(incomplete)]}. "
        f"--missing drop-rows drops {incomplete.sum()} of {len(y)} rows"
        + (
            ""
            if lacks_y.any()
            else f", --missing drop-columns {len(described)} of {len(used)} columns"
        )
    )


def _encode(sheet: Sheet, used: Ints, categorical: set[int]) -> tuple[Floats, list[str], Ints]:
    """The covariates, their names, and the column of the sheet that each came from."""
    names: list[str] = []
    sources, factors = [], {}
    for column in used.tolist():
        name, levels = sheet.names[column], levels_of(sheet, column, column in categorical)
        labels = [name]
        if levels is not None:
            factors[len(names)] = dummies(sheet, column, levels)
            labels = [f"{name}={level}" for level in levels[1:] or levels]
            sheet.notices.append(
                f"{name!r} has the categories {listing(levels)}, set against the first."
            )
        names += labels
        sources += [column] * len(labels)
    X = sheet.values.take(sources, axis=1)
    for start, indicators in factors.items():
        X[:, start : start + indicators.shape[1]] = indicators
    if np.isinf(X).any():
        row, position = np.argwhere(np.isinf(X))[0]
        raise InputError(f"{sheet.place(row, sources[position])}: the value is infinite")
    return X, names, np.array(sources)
