"""Rows and columns in which no cell has a value."""

from dataclasses import replace

import numpy as np

from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet

EMPTY_ROWS = "empty rows"


def without_blanks(sheet: Sheet, reading: Reading, account: Account) -> Sheet:
    """Return the table of a file without its empty rows and columns, and open its ledger."""
    account.ledger.rows.in_file, account.ledger.columns.in_file = sheet.values.shape
    present = sheet.present()
    if not present.any() and not reading.use:
        raise InputError("the table has no rows of data")
    is_kept = np.asarray(present.any(axis=0))
    for column in np.flatnonzero(~is_kept).tolist():
        name = sheet.names[column]
        # In a table that will be turned, it is a sample, which must wait until it has been paired.
        is_kept[column] = bool(name) and (name in reading.use or reading.transpose)
    empty = [sheet.names[column] for column in np.flatnonzero(~is_kept)]
    account.put_aside("empty", filter(None, empty))
    account.ledger.columns.set_aside["empty"] += empty.count("")
    sheet = sheet.with_columns(np.flatnonzero(is_kept).tolist())
    return without_empty_rows(sheet, np.asarray(present.any(axis=1)), account)


def without_empty_rows(sheet: Sheet, is_filled: np.ndarray, account: Account) -> Sheet:
    """Return the filled rows. They keep their slots, for a pairing by order and for `predict`."""
    reason = (
        EMPTY_ROWS if account.ledger is account.ledgers["data"] else "empty rows of a second file"
    )
    account.put_rows_aside(reason, map(sheet.place, np.flatnonzero(~is_filled).tolist()))
    numbered = replace(
        sheet, slots=np.arange(len(sheet)), n_slots=len(sheet), ledger=account.ledger
    )
    names = sheet.words.get(0, {})
    numbered.empty_rows = {row: names.get(row, "") for row in np.flatnonzero(~is_filled).tolist()}
    return numbered.with_rows(np.flatnonzero(is_filled))
