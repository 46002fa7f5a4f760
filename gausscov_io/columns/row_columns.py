"""Columns that describe the rows and are no covariates: weights, clusters and an offset."""

from typing import Any, NamedTuple

import numpy as np

from gausscov_core.base.arrays import Bools, Ints
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError, Option
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet


class RowColumn(NamedTuple):
    name: str
    values: np.ndarray


class SampleIds(NamedTuple):
    """How a kinship file may name the samples that are used.

    `positions` count from 0 among all `n_in_file` samples of the data file.
    """

    names: list[str] | None
    families: list[str] | None
    positions: Ints
    n_in_file: int


def find_row_columns(sheet: Sheet, reading: Reading, targets: list[int]) -> dict[str, int]:
    """Return the column that each option names."""
    found = {option: sheet.find(name, option) for option, name in reading.row_columns.items()}
    for option, column in found.items():
        if column in targets:
            raise InputError("{given} is the target", given=Option(option, sheet.names[column]))
    return found


def rows_to_drop(
    sheet: Sheet,
    columns: dict[str, int],
    lacks_y: Bools,
    drops: bool,
    account: Account,
    required: tuple[int, ...] = (),
) -> Bools:
    """Return the rows with a target that lack one of these columns. No mean can stand in there."""
    dropped = ~sheet.with_columns(required).present().all(axis=1) & ~lacks_y
    if dropped.any():
        account.notice(f"Dropped {dropped.sum():,} samples that lack a covariate, as plink2 does.")
    if (dropped | lacks_y).all() and not lacks_y.all():
        raise InputError("no sample has both the target and all covariates")
    for option, column in columns.items():
        is_gap = ~sheet.with_columns([column]).present()[:, 0] & ~lacks_y
        if is_gap.any() and not drops:
            raise InputError(
                "{place}: the value for {given} is missing. {option.missing:drop-rows} drops such "
                "rows, {count} in all",
                place=sheet.place(int(np.argmax(is_gap)), column),
                given=Option(option),
                count=int(is_gap.sum()),
            )
        if is_gap.any():
            account.notice(f"Dropped {is_gap.sum()} rows for gaps in {sheet.heading(column)!r}.")
        dropped |= is_gap
    account.ledger.rows.set_aside["gaps"] += int(dropped.sum())
    return dropped


def row_column(sheet: Sheet, column: int, option: str) -> RowColumn:
    """Return labels for clusters, and else numbers. The sheet has no gap in this column."""
    name, values = sheet.heading(column), sheet.values[:, column]
    if option == "clusters":
        return RowColumn(name, np.array(sheet.labels(column), dtype=object))
    is_wrong = ~np.isfinite(values) | ((values < 0) & (option == "weights"))
    if is_wrong.any():
        row = int(np.argmax(is_wrong))
        raise InputError(
            "{place}: {given} needs a finite number{sign}, not {cell!r}",
            place=sheet.place(row, column),
            given=Option(option),
            sign=" that is not negative" * (option == "weights"),
            cell=sheet.cells(column)[row],
        )
    return RowColumn(name, values.copy())


def facts_of(sheet: Sheet, left_out: list[int]) -> dict[str, Any]:
    """Return the columns of the samples' own table, for a selection on a stored matrix."""
    facts: dict[str, Any] = {}
    for column, name in enumerate(sheet.names):
        if column in sheet.words or column in sheet.factors:
            facts[name] = np.array(sheet.cells(column), dtype=object)
        elif not np.isnan(sheet.values[:, column]).all():
            facts[name] = sheet.values[:, column]
    gone = {sheet.names[column] for column in left_out}
    return {name: values for name, values in facts.items() if name not in gone}
