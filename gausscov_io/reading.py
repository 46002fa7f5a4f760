"""The stages of reading, in their order."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet
from gausscov_io.columns import kinds
from gausscov_io.columns.data import NO_COVARIATES, Data, how_read, to_data
from gausscov_io.columns.exclusion import without_excluded
from gausscov_io.columns.orientation import transposed
from gausscov_io.columns.roles import assign
from gausscov_io.columns.row_columns import SampleIds
from gausscov_io.columns.summaries import check_no_summary_rows
from gausscov_io.formats.detection import read_sheet
from gausscov_io.matrices.assembly import assembled
from gausscov_io.matrices.detection import open_in_place
from gausscov_io.matrices.stored import covariate_file


def read_traits(
    paths: Path | Sequence[Path], reading: Reading, account: Account, needs_target: bool = True
) -> list[list[Data]]:
    """Return a `Data` for each target, or one without. Those of one list share their X.

    Unless `needs_target`, a file's own default target is not taken.
    """
    files = as_paths(paths)
    stored = open_in_place(files, reading, account)
    if stored is not None:
        return assembled(stored, stored.with_defaults(reading, needs_target), account)
    sheet = read_samples(files[0], reading, account)
    if reading.transpose:
        reading = _with_samples_among_excluded(reading, sheet, account)
    sheet, numbers = without_excluded(sheet, reading, account)
    check_no_summary_rows(sheet, kinds.sample_names(sheet), numbers, reading, account)
    other = None
    if reading.response:
        with account.counting("response"):
            other = read_sheet(reading.response, reading.of_response, account)
    adjustments = [
        covariate_file(sheet, Path(each), reading, account) for each in reading.covariates
    ]
    roles, groups = assign(sheet, other, adjustments, reading, account), []
    for group in to_data(roles, reading.missing, account, reading.missing == "drop-rows"):
        ids = SampleIds(
            group[0].samples, None, np.asarray(sheet.slots)[group[0].rows], sheet.n_slots
        )
        groups.append(
            [replace(data, sample_ids=ids, how_read=how_read(reading, account)) for data in group]
        )
    if not all(group[0].names for group in groups):
        raise InputError(NO_COVARIATES)
    return groups


def as_paths(given: Any) -> list[Path]:
    """Return one file, or several of PLINK's filesets, as a list."""
    paths = [given] if isinstance(given, str | PathLike) else list(given)
    if not paths:
        raise InputError("no file was given")
    return list(map(Path, paths))


def read_samples(path: Path, reading: Reading, account: Account) -> Sheet:
    """Return the table with one row for each sample."""
    if reading.maf is not None:
        raise InputError("{option.maf} filters the variants of a PLINK .bed file", file=str(path))
    sheet = read_sheet(path, reading, account)
    if reading.transpose:
        sheet = transposed(sheet, reading, account)
    account.samples = len(sheet)
    return sheet


def _with_samples_among_excluded(reading: Reading, sheet: Sheet, account: Account) -> Reading:
    """Return the options for a turned table, where an excluded column may have become a sample."""
    already_gone = {name for names in account.set_aside.values() for name in names}
    variables, samples = [], list(reading.exclude_sample)
    for name in reading.exclude:
        if sheet.matching(name) or not (name in already_gone or name in sheet.labels(0)):
            variables.append(name)
        elif name not in already_gone:
            samples.append(name)
    return replace(reading, exclude=tuple(variables), exclude_sample=tuple(samples))
