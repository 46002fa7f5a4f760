"""Put the target and the adjustments, from the samples' columns, beside a stored matrix."""

import difflib
from dataclasses import replace
from typing import Any

import numpy as np

from gausscov_cli.reading import kinds
from gausscov_cli.reading.account import Account, listing
from gausscov_cli.reading.data import without_excluded
from gausscov_cli.reading.in_place.stored import Stored
from gausscov_cli.reading.matrix import NO_COVARIATES, Data, to_data
from gausscov_cli.reading.options import Reading
from gausscov_cli.reading.roles import Roles, target_columns
from gausscov_cli.reading.sheet import Sheet, check_size
from gausscov_core.candidates.adjusted import Adjusted
from gausscov_core.engine.arrays import Ints
from gausscov_study.errors import InputError


def assembled(stored: Stored, reading: Reading, account: Account) -> list[list[Data]]:
    reading = stored.with_defaults(reading)
    account.samples, account.covariates = len(stored.samples), len(stored.names)
    sheet, targets = _samples(stored, reading, account)
    own = [name for name in reading.include if sheet.matching(name) or name not in stored.names]
    for number in (name for name in own if name.isdecimal() and not sheet.matching(name)):
        raise InputError(
            f"--include {number} could count the columns of several files. Give a name"
        )
    included = list(dict.fromkeys(sheet.find(name, "--include") for name in own))
    if both := set(included) & set(targets):
        raise InputError(f"{sheet.names[both.pop()]!r} is included, but also the target")
    forced = [_column(stored, name, "--include") for name in reading.include if name not in own]
    excluded = [_column(stored, name, "--exclude") for name in reading.exclude]
    account.put_aside("excluded", (stored.names[j] for j in excluded))
    copies = {sheet.names[j] for j in targets}.intersection(stored.names)
    account.put_aside("the matrix's own copy of the target", sorted(copies))
    excluded += [j for j, name in enumerate(stored.names) if name in copies] if copies else []
    roles = Roles(
        sheet,
        [stored.target(sheet.with_columns([j]), reading, account) for j in targets],
        np.array(sorted(included), dtype=np.int64),
        included,
        [],
        {sheet.find(name, "--categorical") for name in reading.categorical},
        next(iter(kinds.sample_names(sheet)), None),
    )
    columns, groups = np.setdiff1d(np.arange(len(stored.names)), excluded), []
    for group in to_data(roles, stored.sample_policy(reading), account):
        rows = sheet.places[group[0].rows] - 1
        shared = _widened(group[0], stored, rows, columns, forced, reading, account)
        groups.append([replace(data, **shared) for data in group])
    return groups


def sheet_for(
    stored: Stored, wanted: list[dict[str, Any]], reading: Reading, account: Account
) -> Sheet:
    """The samples' columns, and those of the matrix that a model lists in `wanted`."""
    sheet, _ = _samples(stored, stored.with_defaults(reading), account, has_targets=False)
    alleles = {column["name"]: column.get("allele") for column in wanted}
    columns = np.array([j for j, name in enumerate(stored.names) if name in alleles], np.int64)
    names = [stored.names[j] for j in columns]
    check_size(len(sheet) * len(names))
    values = stored.values(sheet.places - 1, columns, [alleles[name] for name in names])
    return sheet.beside(Sheet(names, values, {}, sheet.unit, sheet.places))


def _samples(
    stored: Stored, reading: Reading, account: Account, has_targets: bool = True
) -> tuple[Sheet, list[int]]:
    """With the response file's columns, which go before the file's own of the same name."""
    sheet = without_excluded(stored.samples, reading, account)[0]
    if reading.response is None:
        return sheet, target_columns(sheet, reading, account) if has_targets else []
    other, targets = stored.response(sheet, reading, account, has_targets)
    own = [j for j, name in enumerate(sheet.names) if j == 0 or not other.matching(name)]
    return sheet.with_columns(own).beside(other), [len(own) + j for j in targets]


def _column(stored: Stored, name: str, option: str) -> int:
    if (count := stored.names.count(name)) == 1:
        return stored.names.index(name)
    if not count and name.isdecimal() and 1 <= int(name) <= len(stored.names):
        return int(name) - 1
    close = difflib.get_close_matches(name, stored.names[:50_000], 3) or stored.names[:3]
    hint = "Give its number" if count else f"There are {listing(close)}"
    raise InputError(f"{option} {name!r} names {count} columns of the matrix. {hint}")


def _widened(
    data: Data,
    stored: Stored,
    rows: Ints,
    columns: Ints,
    forced: list[int],
    reading: Reading,
    account: Account,
) -> dict[str, Any]:
    """The fields of `data` with the matrix in front of its own columns."""
    X, kept = stored.candidates(rows, columns, reading, account)
    if not len(kept):
        raise InputError(NO_COVARIATES)
    if lost := np.setdiff1d(forced, kept).tolist():
        raise InputError(f"{stored.names[lost[0]]!r} is included, but was excluded or set aside")
    X = Adjusted(X, data.X) if data.names else X
    X.labels = names = [*map(stored.names.__getitem__, kept.tolist()), *data.names]
    account.covariates, width = len(names), len(stored.names)
    return {
        "X": X,
        "names": names,
        "numbers": np.append(kept + 1, width + data.numbers),
        "included": [len(kept) + j for j in data.included] + np.searchsorted(kept, forced).tolist(),
        "sources": np.append(kept, width + data.sources),
        "headings": stored.names + data.headings,
        "levels": {width + column: each for column, each in data.levels.items()},
    }
