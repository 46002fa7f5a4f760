"""Which column is the target, which are covariates, and which are set aside."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gausscov_cli.reading import kinds
from gausscov_cli.reading.account import Account, listing
from gausscov_cli.reading.join import joined
from gausscov_cli.reading.options import Reading
from gausscov_cli.reading.sheet import Sheet
from gausscov_cli.reading.vocabulary import COUNTER, SUMMARY
from gausscov_core.engine.arrays import Ints
from gausscov_study.errors import InputError


class Target(NamedTuple):
    """A sheet of one column."""

    sheet: Sheet
    is_categorical: bool


@dataclass(frozen=True)
class Roles:
    """Columns of `sheet`. `covariates` has excluded ones too."""

    sheet: Sheet
    targets: list[Target]
    covariates: Ints
    included: list[int]
    excluded: list[int]
    categorical: set[int]
    naming: int | None


def assign(sheet: Sheet, other: Sheet | None, reading: Reading, account: Account) -> Roles:
    """`other` is the response file."""
    key = None
    names, numbers = kinds.sample_names(sheet), kinds.row_numbers(sheet)
    if other is not None:
        columns = response_columns(other, reading, account)
        other, key = joined(sheet, other, columns, reading, account)
        targets = [other.with_columns([column]) for column in columns]
        # A copy of the response among the covariates would explain it perfectly.
        copies = [t.names[0] for t in targets if t.has_header and t.names[0] in sheet.names]
        own = [sheet.names.index(name) for name in copies if sheet.has_header]
        account.put_aside("the table's own copy of the target", (sheet.names[j] for j in own))
        if borrowed := [
            name for name in reading.include if not sheet.matching(name) and other.matching(name)
        ]:
            lent = [other.find(name, "--include") for name in borrowed]
            if both := set(columns) & set(lent):
                raise InputError(f"{other.names[both.pop()]!r} is included, but also the target")
            sheet = sheet.beside(other.with_columns(lent))
    else:
        own = target_columns(sheet, reading, account)
        targets = [sheet.with_columns([column]) for column in own]
    declared = [n for n in reading.categorical if not any(_is_target(n, t, sheet) for t in targets)]
    categorical = {sheet.find(name, "--categorical") for name in declared}
    included = [sheet.find(name, "--include") for name in reading.include]
    excluded = [sheet.find(name, "--exclude") for name in reading.exclude]
    if clash := set(included) & {*excluded, *own}:
        raise InputError(
            f"{sheet.names[clash.pop()]!r} is included, but also excluded or the target"
        )
    aside = set(own)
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
    by_position = [sheet.names[j] for j in categorical.intersection(own)]
    typed = [
        Target(each, any(_is_target(n, each, sheet) for n in [*reading.categorical, *by_position]))
        for each in targets
    ]
    naming = names[0] if key is None and names else key
    return Roles(sheet, typed, covariates, included, excluded, categorical, naming)


def _is_target(name: str, target: Sheet, sheet: Sheet) -> bool:
    return name in target.names or bool(target.matching(name) and name not in sheet.names)


def target_columns(sheet: Sheet, reading: Reading, account: Account) -> list[int]:
    columns = list(dict.fromkeys(sheet.find(name, "--target") for name in reading.target))
    if columns:
        account.name_targets([sheet.names[j] for j in columns])
    return columns


def response_columns(other: Sheet, reading: Reading, account: Account) -> list[int]:
    if reading.target:
        return target_columns(other, reading, account)
    named = [*reading.include, *(reading.key or "").split("=")]
    taken = {*kinds.sample_names(other), *kinds.row_numbers(other), *other.annotations}
    taken.update(j for name in filter(None, named) for j in other.matching(name))
    rest = [column for column in range(len(other.names)) if column not in taken]
    if not rest or (len(rest) > 1 and not reading.all_targets):
        raise InputError(f"name the response with --target: one of {listing(other.names)}")
    account.name_targets([other.names[j] for j in rest])
    return rest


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
