"""Put the target and the adjustments, from the samples' columns, beside a stored matrix."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Ints
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.catalogue import VARIANT
from gausscov_core.candidates.stored import Dense
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError, Option, listing
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet, close_names, is_position
from gausscov_io.columns import kinds
from gausscov_io.columns.data import NO_COVARIATES, Data, how_read, to_data
from gausscov_io.columns.exclusion import without_excluded
from gausscov_io.columns.lists import listed_columns
from gausscov_io.columns.roles import (
    Roles,
    check_not_targets,
    count_response_columns,
    target_columns,
    with_adjustments,
)
from gausscov_io.columns.row_columns import SampleIds, facts_of, find_row_columns
from gausscov_io.matrices.side_by_side import SideBySide
from gausscov_io.matrices.stored import Stored


def assembled(stored: Stored, reading: Reading, account: Account) -> list[list[Data]]:
    """Return a `Data` for each target. Those of one list share their X."""
    account.samples, account.covariates = len(stored.samples), len(stored.names)
    account.ledger.rows.in_file, account.ledger.columns.in_file = (
        account.samples,
        account.covariates,
    )
    sheet, targets, given = samples_of(stored, reading, account)
    adjustments, forced = _included(stored, sheet, reading)
    check_not_targets(sheet, adjustments, targets)
    adjustments += [column for column in given if column not in adjustments]
    columns = _columns_left(stored, [sheet.names[j] for j in targets], forced, reading, account)
    roles = Roles(
        sheet=sheet,
        targets=[stored.target(sheet.with_columns([j]), reading, account) for j in targets],
        covariates=np.array(sorted(adjustments), dtype=np.int64),
        included=adjustments,
        excluded=[],
        categorical={sheet.find(name, "categorical") for name in reading.categorical},
        naming=next(iter(kinds.sample_names(sheet)), None),
        row_columns=find_row_columns(sheet, reading, targets),
        required=tuple(given) if stored.catalogue.kind == VARIANT else (),
    )
    groups, drops_rows = [], reading.missing == "drop-rows"
    for group in to_data(roles, stored.sample_policy(reading), account, drops_rows):
        rows = sheet.places[group[0].rows] - 1
        matrix, kept = stored.candidates(rows, columns, reading, account)
        shared = _widened(group[0], stored.names, matrix, kept, forced)
        shared["catalogue"] = stored.catalogue.of_columns(kept)
        shared["how_read"] = how_read(reading, account, getattr(stored, "layer", None))
        shared |= _on_rows(stored, sheet.with_rows(group[0].rows), targets)
        account.covariates, account.ledger.columns.used = len(shared["names"]), len(kept)
        groups.append([replace(data, **shared) for data in group])
    return groups


def samples_of(
    stored: Stored, reading: Reading, account: Account, has_targets: bool = True
) -> tuple[Sheet, list[int], list[int]]:
    """Return the samples' columns, the targets among them, and those from files of covariates.

    The columns of such a file, or of a response file, replace the samples' own of the same name.
    """
    sheet, _ = without_excluded(stored.samples, reading, account)
    other, targets = sheet.with_columns([]), list[int]()
    if reading.response is not None:
        other, targets = stored.response(sheet, reading, account, has_targets)
        count_response_columns(other, len(other.names))
    files = [stored.covariates(sheet, Path(each), reading, account) for each in reading.covariates]
    given = {
        name for file in files for j, name in enumerate(file.names) if j not in file.annotations
    }
    given -= set(reading.target)
    own = [
        j
        for j, name in enumerate(sheet.names)
        if j == 0 or not (other.matching(name) or name in given)
    ]
    sheet = sheet.with_columns(own).beside(other)
    targets = [len(own) + j for j in targets]
    if reading.response is None and has_targets:
        targets = target_columns(sheet, reading, account)
    target_names = {sheet.names[j] for j in targets}
    for file in files:  # one file may serve as both
        file.annotations |= {j for j, name in enumerate(file.names) if name in target_names}
    sheet, adjustments = with_adjustments(sheet, files)
    return sheet, targets, adjustments


def _on_rows(stored: Stored, sheet: Sheet, targets: list[int]) -> dict[str, Any]:
    """Return the fields of `Data` that describe its rows, which are those of `sheet`."""
    rows, target_names = sheet.places - 1, {sheet.names[column] for column in targets}
    unread = {k: v[rows] for k, v in stored.groupings().items() if k not in target_names}
    own = stored.samples.with_rows(rows)
    families = own.labels(1) if own.names[:2] == ["IID", "FID"] else None
    return {
        "row_facts": unread | facts_of(sheet, targets),
        "sample_ids": SampleIds(own.labels(0), families, rows, len(stored.samples)),
    }


def _included(stored: Stored, sheet: Sheet, reading: Reading) -> tuple[list[int], list[int]]:
    """Return the included columns among those of the samples, and among those of the matrix."""
    of_samples, of_matrix = [], []
    for name in reading.include:
        if not sheet.matching(name) and name in stored.names:
            of_matrix.append(_column(stored, name, "include"))
        elif not sheet.matching(name) and name.isdecimal():
            raise InputError(
                "{option.include} {number} could count the columns of several files. Give a name",
                number=name,
            )
        else:
            of_samples.append(sheet.find(name, "include"))
    return list(dict.fromkeys(of_samples)), of_matrix


def _columns_left(
    stored: Stored, targets: list[str], forced: list[int], reading: Reading, account: Account
) -> Ints:
    """Return the columns of the matrix that are neither excluded nor a target."""
    gone = list(dict.fromkeys(_column(stored, name, "exclude") for name in reading.exclude))
    account.put_aside("excluded", (stored.names[j] for j in gone))
    copies = set(targets).intersection(stored.names)
    if copies:
        own = [j for j, name in enumerate(stored.names) if name in copies and j not in gone]
        account.put_aside("the matrix's own copy of the target", (stored.names[j] for j in own))
        gone += own
    left = np.setdiff1d(np.arange(len(stored.names)), gone)
    if reading.extract is None:
        return left
    is_listed = listed_columns(stored.names, reading.extract, account)
    is_listed[forced] = True
    account.ledger.columns.set_aside["not extracted"] += int((~is_listed[left]).sum())
    return left[is_listed[left]]


def _column(stored: Stored, name: str, option: str) -> int:
    count = stored.names.count(name)
    if count == 1:
        return stored.names.index(name)
    if count == 0 and is_position(name, len(stored.names)):
        return int(name) - 1
    hint = "Give its number"
    if count == 0:
        hint = f"There are {listing(close_names(name, stored.names) or stored.names[:3])}"
    raise InputError(
        "{given} names {count} columns of the matrix. {hint}",
        given=Option(option, name),
        count=count,
        hint=hint,
    )


def _widened(
    data: Data, all_names: list[str], matrix: Candidates, kept: Ints, forced: list[int]
) -> dict[str, Any]:
    """Return the fields of `data` with the `kept` columns of the matrix in front of its own."""
    if not len(kept):
        raise InputError(NO_COVARIATES)
    lost = np.setdiff1d(forced, kept).tolist()
    if lost:
        raise InputError(
            "{column!r} is included, but was excluded or set aside", column=all_names[lost[0]]
        )
    width, X = len(all_names), SideBySide([matrix, Dense(data.X)]) if data.names else matrix
    X.strata = matrix.strata
    return {
        "X": X,
        "names": [all_names[j] for j in kept.tolist()] + data.names,
        "numbers": np.append(kept + 1, width + data.numbers),
        "included": [len(kept) + j for j in data.included] + np.searchsorted(kept, forced).tolist(),
        "sources": np.append(kept, width + data.sources),
        "headings": all_names + data.headings,
        "levels": {width + column: each for column, each in data.levels.items()},
    }
