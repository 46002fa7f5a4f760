"""Which column is the target, which are covariates, and which are set aside."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from gausscov_cli.reading import kinds
from gausscov_cli.reading.account import Account, listing
from gausscov_cli.reading.join import joined
from gausscov_cli.reading.options import Reading
from gausscov_cli.reading.sheet import Sheet
from gausscov_cli.reading.vocabulary import COUNTER, SUMMARY
from gausscov_core.engine.arrays import Ints
from gausscov_study.errors import InputError


@dataclass(frozen=True)
class Roles:
    """Columns of `sheet`. `target` is a sheet of its own. `covariates` has excluded ones too."""

    sheet: Sheet
    target: Sheet | None
    target_is_categorical: bool
    covariates: Ints
    included: list[int]
    excluded: list[int]
    categorical: set[int]
    naming: int | None


def assign(sheet: Sheet, other: Sheet | None, reading: Reading, account: Account) -> Roles:
    """`other` is the response file."""
    target, own, key = None, None, None
    names, numbers = kinds.sample_names(sheet), kinds.row_numbers(sheet)
    if other is not None:
        column = _response_column(other, reading)
        account.target = other.names[column]
        other, key = joined(sheet, other, column, reading, account)
        target = other.with_columns([column])
        # A copy of the response among the covariates would explain it perfectly.
        if other.has_header and sheet.has_header and account.target in sheet.names:
            own = sheet.names.index(account.target)
            account.put_aside("the table's own copy of the target", [account.target])
        if borrowed := [
            name for name in reading.include if not sheet.matching(name) and other.matching(name)
        ]:
            columns = [other.find(name, "--include") for name in borrowed]
            if column in columns:
                raise InputError(f"{account.target!r} is included, but also the target")
            sheet = sheet.beside(other.with_columns(columns))
    elif reading.target is not None:
        own = sheet.find(reading.target, "--target")
        target, account.target = sheet.with_columns([own]), sheet.names[own]
    declared = [n for n in reading.categorical if not (target and _is_target(n, target, sheet))]
    categorical = {sheet.find(name, "--categorical") for name in declared}
    included = [sheet.find(name, "--include") for name in reading.include]
    excluded = [sheet.find(name, "--exclude") for name in reading.exclude]
    if clash := set(included) & {*excluded, own}:
        raise InputError(
            f"{sheet.names[clash.pop()]!r} is included, but also excluded or the target"
        )
    aside = {own}
    for reason, columns in {
        "sample names or row numbers": sorted({*names, *numbers, *([] if key is None else [key])}),
        "annotations": sorted(sheet.annotations),
        "dates": kinds.dates(sheet),
        "the same text in every row": kinds.remarks(sheet),
        "counters of reads, not genes": [
            j for j, n in enumerate(sheet.names) if "_" in n and COUNTER.fullmatch(n)
        ],
    }.items():
        fresh = [j for j in columns if j not in aside and j not in (*included, *categorical)]
        account.put_aside(reason, map(sheet.heading, fresh))
        aside.update(fresh)
    covariates = np.array([j for j in range(len(sheet.names)) if j not in aside], dtype=np.int64)
    _inspect(sheet, np.setdiff1d(covariates, [*excluded, *included]), reading, account)
    is_categorical = len(declared) < len(reading.categorical) or own in categorical
    naming = names[0] if key is None and names else key
    return Roles(sheet, target, is_categorical, covariates, included, excluded, categorical, naming)


def _is_target(name: str, target: Sheet, sheet: Sheet) -> bool:
    return name in target.names or bool(target.matching(name) and name not in sheet.names)


def _response_column(other: Sheet, reading: Reading) -> int:
    if reading.target is not None:
        return other.find(reading.target, "--target")
    named = [*reading.include, *(reading.key or "").split("=")]
    taken = {*kinds.sample_names(other), *kinds.row_numbers(other), *other.annotations}
    taken.update(j for name in filter(None, named) for j in other.matching(name))
    rest = [column for column in range(len(other.names)) if column not in taken]
    if len(rest) != 1:
        raise InputError(f"name the response with --target: one of {listing(other.names)}")
    return rest[0]


def _inspect(sheet: Sheet, columns: Ints, reading: Reading, account: Account) -> None:
    """What may be amiss with covariates that the user has not spoken of."""
    if reading.transpose:
        for name in (sheet.names[j] for j in columns[-6:] if SUMMARY.fullmatch(sheet.names[j])):
            raise InputError(
                f"the row {name!r} looks like a summary of the rows above. Remove it, or use "
                f"--exclude {name!r}. Rename it if it is a variable"
            )
    counts = Counter(sheet.names[j] for j in columns.tolist())
    repeated = (repr(name) for name, count in counts.items() if count > 1 and name)
    account.notice("These names occur more than once, so go by the column number: {}.", repeated)
    may_count = columns[sheet.values[-1, columns] - sheet.values[0, columns] == len(sheet) - 1]
    account.notice(
        "Kept as a covariate, though it counts the rows: {}. --exclude leaves it out.",
        (repr(sheet.heading(j)) for j in may_count if kinds.counts_rows(sheet, j)),
    )
