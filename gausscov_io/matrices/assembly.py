"""Put the target and the adjustments, from the samples' columns, beside a stored matrix."""

from dataclasses import replace
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Ints
from gausscov_core.candidates.adjusted import Adjusted
from gausscov_core.candidates.base import Candidates
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError, Option, listing
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet, check_size, close_names, is_position
from gausscov_io.columns import kinds
from gausscov_io.columns.data import NO_COVARIATES, Data, to_data
from gausscov_io.columns.exclusion import without_excluded
from gausscov_io.columns.roles import (
    Roles,
    check_not_targets,
    count_response_columns,
    target_columns,
)
from gausscov_io.columns.row_columns import SampleIds, facts_of, find_row_columns
from gausscov_io.matrices.stored import Stored


def assembled(stored: Stored, reading: Reading, account: Account) -> list[list[Data]]:
    """Return a `Data` for each target. Those of one list share their X."""
    account.samples, account.covariates = len(stored.samples), len(stored.names)
    account.ledger.rows.in_file, account.ledger.columns.in_file = (
        account.samples,
        account.covariates,
    )
    sheet, targets = _samples(stored, reading, account)
    adjustments, forced = _included(stored, sheet, reading)
    check_not_targets(sheet, adjustments, targets)
    columns = _columns_left(stored, [sheet.names[j] for j in targets], reading, account)
    roles = Roles(
        sheet=sheet,
        targets=[stored.target(sheet.with_columns([j]), reading, account) for j in targets],
        covariates=np.array(sorted(adjustments), dtype=np.int64),
        included=adjustments,
        excluded=[],
        categorical={sheet.find(name, "categorical") for name in reading.categorical},
        naming=next(iter(kinds.sample_names(sheet)), None),
        row_columns=find_row_columns(sheet, reading, targets),
    )
    groups, drops_rows = [], reading.missing == "drop-rows"
    for group in to_data(roles, stored.sample_policy(reading), account, drops_rows):
        rows = sheet.places[group[0].rows] - 1
        matrix, kept = stored.candidates(rows, columns, reading, account)
        shared = _widened(group[0], stored.names, matrix, kept, forced)
        shared |= _on_rows(stored, sheet.with_rows(group[0].rows), targets)
        account.covariates, account.ledger.columns.used = len(shared["names"]), len(kept)
        groups.append([replace(data, **shared) for data in group])
    return groups


def sheet_for(
    stored: Stored, alleles: dict[str, str | None], reading: Reading, account: Account
) -> Sheet:
    """Return the samples' columns, and those of the matrix that a model names, with its alleles."""
    sheet, _ = _samples(stored, reading, account, has_targets=False)
    columns = np.array([j for j, name in enumerate(stored.names) if name in alleles], np.int64)
    names = [stored.names[j] for j in columns]
    check_size(len(sheet) * len(names))
    values = stored.values(sheet.places - 1, columns, [alleles[name] for name in names])
    return sheet.beside(Sheet(names, values, {}, sheet.unit, sheet.places))


def _samples(
    stored: Stored, reading: Reading, account: Account, has_targets: bool = True
) -> tuple[Sheet, list[int]]:
    """Return the samples' columns and the targets among them. A response file's take precedence."""
    sheet, _ = without_excluded(stored.samples, reading, account)
    if reading.response is None:
        return sheet, target_columns(sheet, reading, account) if has_targets else []
    other, targets = stored.response(sheet, reading, account, has_targets)
    count_response_columns(other, len(other.names), account)
    own = [j for j, name in enumerate(sheet.names) if j == 0 or not other.matching(name)]
    return sheet.with_columns(own).beside(other), [len(own) + j for j in targets]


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


def _columns_left(stored: Stored, targets: list[str], reading: Reading, account: Account) -> Ints:
    """Return the columns of the matrix that are neither excluded nor a target."""
    gone = list(dict.fromkeys(_column(stored, name, "exclude") for name in reading.exclude))
    account.put_aside("excluded", (stored.names[j] for j in gone))
    copies = set(targets).intersection(stored.names)
    if copies:
        own = [j for j, name in enumerate(stored.names) if name in copies and j not in gone]
        account.put_aside("the matrix's own copy of the target", (stored.names[j] for j in own))
        gone += own
    return np.setdiff1d(np.arange(len(stored.names)), gone)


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
    width = len(all_names)
    return {
        "X": Adjusted(matrix, data.X) if data.names else matrix,
        "names": [all_names[j] for j in kept.tolist()] + data.names,
        "numbers": np.append(kept + 1, width + data.numbers),
        "included": [len(kept) + j for j in data.included] + np.searchsorted(kept, forced).tolist(),
        "sources": np.append(kept, width + data.sources),
        "headings": all_names + data.headings,
        "levels": {width + column: each for column, each in data.levels.items()},
    }
