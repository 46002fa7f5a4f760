"""The samples that the user leaves out, and rows that count reads and are no samples."""

import numpy as np

from gausscov_core.base.arrays import Ints
from gausscov_io.base.account import KEEPS_ONE, Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet, holds_counts, is_position
from gausscov_io.cells.vocabulary import is_read_counter
from gausscov_io.columns import kinds
from gausscov_io.columns.lists import listed_samples

REMOVED_ROWS = _COUNTERS, _EXCLUDED = "counters of reads, not genes", "excluded samples"


def without_excluded(sheet: Sheet, reading: Reading, account: Account) -> tuple[Sheet, Ints]:
    """Return the remaining rows, and the 1-based position that each of them had."""
    counters = {
        row: word
        for row, word in sheet.words.get(0, {}).items()
        if is_read_counter(word)
        and reading.may_guess_about(word)
        and holds_counts(sheet.values[row])
    }
    account.put_rows_aside(_COUNTERS, (counters[row] for row in sorted(counters)), KEEPS_ONE)
    gone = set(counters)
    if reading.exclude_sample:
        naming = dict.fromkeys([*kinds.sample_names(sheet), *sheet.words])
        columns = [sheet.labels(column) for column in naming]
        for name in reading.exclude_sample:
            rows = _rows_called(name, columns, len(sheet))
            account.put_rows_aside(_EXCLUDED, (sheet.place(r) for r in rows if r not in gone))
            gone.update(rows)
    for option, path in {"keep": reading.keep, "remove": reading.remove}.items():
        if path is not None:
            is_out = listed_samples(sheet, path, option, account) == (option == "remove")
            rows = [row for row in np.flatnonzero(is_out).tolist() if row not in gone]
            names = sheet.labels(next(iter(kinds.sample_names(sheet)), 0))
            account.put_rows_aside(_EXCLUDED, (names[row] for row in rows))
            gone.update(rows)
    kept = np.delete(np.arange(len(sheet)), list(gone))
    if not len(kept):
        raise InputError("every sample is excluded")
    account.samples = len(kept)
    return sheet.with_rows(kept), kept + 1


def _rows_called(name: str, columns: list[list[str]], n_rows: int) -> list[int]:
    """Return the rows with this name in the first column that has it, or else at this position."""
    for cells in columns:
        if name in cells:
            return [row for row, cell in enumerate(cells) if cell == name]
    if is_position(name, n_rows):
        return [int(name) - 1]
    raise InputError("{option.exclude_sample} {name!r} is no sample's name or position", name=name)
