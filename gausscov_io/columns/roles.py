"""Which column is the target, which are covariates, and which are set aside."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gausscov_core.base.arrays import Ints
from gausscov_io.base.account import KEEPS_ONE, Account
from gausscov_io.base.messages import InputError, Message
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet, holds_counts
from gausscov_io.cells.vocabulary import is_read_counter
from gausscov_io.columns import kinds
from gausscov_io.columns.join import joined
from gausscov_io.columns.lists import listed_columns
from gausscov_io.columns.row_columns import find_row_columns
from gausscov_io.columns.summaries import check_no_summary_variable

_NAMES = "sample names or row numbers"


class Target(NamedTuple):
    """A sheet of one column."""

    sheet: Sheet
    is_categorical: bool


@dataclass(frozen=True)
class Roles:
    """Columns of `sheet`. `covariates` has excluded ones too, and `naming` names the samples."""

    sheet: Sheet
    targets: list[Target]
    covariates: Ints
    included: list[int]
    excluded: list[int]
    categorical: set[int]
    naming: int | None
    # The columns that describe the rows, under the option that names each.
    row_columns: dict[str, int]
    # A sample that lacks one of these is dropped, whatever is done about other gaps.
    required: tuple[int, ...] = ()


def assign(
    sheet: Sheet, other: Sheet | None, adjustments: list[Sheet], reading: Reading, account: Account
) -> Roles:
    """Return the role of each column. `other` is the response file, and `adjustments` stay in."""
    names, numbers = kinds.sample_names(sheet), kinds.row_numbers(sheet)
    if other is None:
        key, in_table = None, target_columns(sheet, reading, account)
        targets = [sheet.with_columns([column]) for column in in_table]
    else:
        in_response = response_columns(other, reading, account)
        other, key = joined(sheet, other, in_response, reading, account)
        n_own_columns = len(sheet.names)
        targets = [other.with_columns([column]) for column in in_response]
        in_table = _copies_of(targets, sheet, account)
        sheet = _with_borrowed_columns(sheet, other, in_response, reading)
        n_borrowed = len(sheet.names) - n_own_columns
        count_response_columns(other, len(targets) + n_borrowed + (key is not None))
        account.ledger.columns.used -= n_borrowed + len(in_table)
    sheet, given = with_adjustments(sheet, adjustments)
    account.ledger.columns.used -= len(given)
    declared = [n for n in reading.categorical if not any(_is_target(n, t, sheet) for t in targets)]
    categorical = {sheet.find(name, "categorical") for name in declared}
    # Text that a guess would have set aside or refused can only be categories.
    categorical |= sheet.words.keys() & _without_guesses(sheet, reading) - set(in_table)
    included = [sheet.find(name, "include") for name in reading.include]
    included += [column for column in given if column not in included]
    excluded = [sheet.find(name, "exclude") for name in reading.exclude]
    if reading.extract:
        is_listed = listed_columns(sheet.names, reading.extract, account)
        excluded += [j for j in np.flatnonzero(~is_listed).tolist() if j not in included]
    clash = set(included) & {*excluded, *in_table}
    if clash:
        raise InputError(
            "{column!r} is included, but also excluded or the target",
            column=sheet.names[min(clash)],
        )
    row_columns = find_row_columns(sheet, reading, in_table)
    excluded += [column for column in row_columns.values() if column not in included]
    asked_for = {
        *included,
        *(sheet.find(name, "categorical") for name in declared),
        *row_columns.values(),
    }
    naming = {*names, *numbers, *kinds.unnamed_index(sheet)}
    covariates = _covariates(sheet, set(in_table), naming, key, asked_for, reading, account)
    unwanted = set(excluded).intersection(covariates.tolist()) - set(row_columns.values())
    account.ledger.columns.set_aside["excluded"] += len(unwanted)
    account.ledger.columns.used += len({*in_table, *row_columns.values()} - set(included))
    _inspect(sheet, np.setdiff1d(covariates, [*excluded, *included]), reading, account)
    # A target may also have been declared categorical by its position.
    declared = [*reading.categorical, *(sheet.names[j] for j in categorical.intersection(in_table))]
    typed = [Target(t, any(_is_target(name, t, sheet) for name in declared)) for t in targets]
    name_column = names[0] if key is None and names else key
    return Roles(
        sheet, typed, covariates, included, excluded, categorical, name_column, row_columns
    )


def with_adjustments(sheet: Sheet, files: list[Sheet]) -> tuple[Sheet, list[int]]:
    """Return the sheet with the columns of these files of covariates, and where those stand."""
    start = len(sheet.names)
    for other in files:
        columns = [j for j in range(len(other.names)) if j not in other.annotations]
        other.ledger.columns.used = len(other.names)
        if not columns:
            raise InputError(Message("a file of {option.covariates} has no column but its names"))
        if twice := [other.names[j] for j in columns if other.names[j] in sheet.names[start:]]:
            raise InputError(
                "two files of {option.covariates} have {names}. Give them a header", names=twice
            )
        sheet = sheet.beside(other.with_columns(columns))
    return sheet, list(range(start, len(sheet.names)))


def target_columns(sheet: Sheet, reading: Reading, account: Account) -> list[int]:
    """Return the columns that the user has named as targets."""
    columns = list(dict.fromkeys(sheet.find(name, "target") for name in reading.target))
    if columns:
        account.name_targets([sheet.names[column] for column in columns])
    return columns


def response_columns(other: Sheet, reading: Reading, account: Account) -> list[int]:
    """Return the targets in the response file: those named, or else what has no other role."""
    if reading.target:
        return target_columns(other, reading, account)
    named = [*reading.include, *reading.row_columns.values(), *(reading.key or "").split("=")]
    taken = {*kinds.sample_names(other), *kinds.row_numbers(other), *other.annotations}
    taken.update(column for name in named if name for column in other.matching(name))
    rest = [column for column in range(len(other.names)) if column not in taken]
    if not rest or (len(rest) > 1 and not reading.all_targets):
        raise InputError(
            "name the response with {option.target}: one of {columns}", columns=other.names
        )
    account.name_targets([other.names[column] for column in rest])
    return rest


def check_not_targets(sheet: Sheet, included: list[int], targets: list[int]) -> None:
    both = set(included) & set(targets)
    if both:
        raise InputError(
            "{column!r} is included, but also the target", column=sheet.names[min(both)]
        )


def _copies_of(targets: list[Sheet], sheet: Sheet, account: Account) -> list[int]:
    """Return the table's own columns for the response file's targets. They would fit perfectly."""
    names = [target.names[0] for target in targets if target.has_header and sheet.has_header]
    copies = [sheet.names.index(name) for name in names if name in sheet.names]
    account.put_aside("the table's own copy of the target", (sheet.names[j] for j in copies))
    return copies


def _with_borrowed_columns(
    sheet: Sheet, other: Sheet, targets: list[int], reading: Reading
) -> Sheet:
    """Return the table with the columns that an option names and only the response file has."""
    wanted = dict.fromkeys([*reading.include, *reading.row_columns.values()])
    names = [name for name in wanted if not sheet.matching(name) and other.matching(name)]
    borrowed = [other.find(name, "include") for name in names]
    check_not_targets(other, borrowed, targets)
    return sheet.beside(other.with_columns(borrowed)) if borrowed else sheet


def _covariates(
    sheet: Sheet,
    targets: set[int],
    naming: set[int],
    key: int | None,
    asked_for: set[int],
    reading: Reading,
    account: Account,
) -> Ints:
    """Return the columns that are not set aside. Those that the user has asked for never are."""
    guesses = {
        _NAMES: sorted(naming),
        "dates": kinds.dates(sheet),
        "the same text in every row": kinds.remarks(sheet),
        "text that hardly repeats": kinds.free_text(sheet),
        "counters of reads, not genes": [
            column
            for column, name in enumerate(sheet.names)
            if is_read_counter(name) and holds_counts(sheet.values[:, column])
        ],
    }
    aside, wanted = set(targets), asked_for | columns_to_use(sheet, reading)

    def put_aside(reason: str, columns: Iterable[int], undo: Message | None = None) -> None:
        fresh = [column for column in columns if column not in aside and column not in wanted]
        account.put_aside(reason, map(sheet.heading, fresh), undo)
        aside.update(fresh)

    # What the file's format or the join declares is no guess.
    is_turned = reading.transpose and sheet.unit == "sample" and sheet.names[0] == "sample"
    put_aside(
        _NAMES, sorted({column for column in (0 if is_turned else None, key) if column is not None})
    )
    put_aside("annotations", sorted(sheet.annotations - naming))
    for reason, columns in guesses.items():
        put_aside(reason, [] if reading.as_is else columns, KEEPS_ONE)
    put_aside("annotations", sorted(sheet.annotations))
    return np.array([j for j in range(len(sheet.names)) if j not in aside], dtype=np.int64)


def columns_to_use(sheet: Sheet, reading: Reading) -> set[int]:
    """Return the columns that the option `use` names. Its other names may be those of rows."""
    return (
        {j for j in range(len(sheet.names)) if sheet.heading(j) in reading.use}
        if reading.use
        else set()
    )


def _without_guesses(sheet: Sheet, reading: Reading) -> set[int]:
    if not reading.as_is:
        return columns_to_use(sheet, reading)
    is_text = {j for j in sheet.words if np.isnan(sheet.values[:, j]).all()}
    return is_text - sheet.annotations


def count_response_columns(other: Sheet, n_used: int) -> None:
    tally = other.ledger.columns
    tally.used = min(n_used, len(other.names))
    tally.set_aside["not asked for"] = len(other.names) - tally.used


def _is_target(name: str, target: Sheet, sheet: Sheet) -> bool:
    return name in target.names or bool(target.matching(name) and name not in sheet.names)


def _inspect(sheet: Sheet, columns: Ints, reading: Reading, account: Account) -> None:
    """Say what may be amiss with covariates that the user has not spoken of."""
    if reading.transpose:
        check_no_summary_variable(sheet, columns, reading)
    counts = Counter(sheet.names[column] for column in columns.tolist())
    account.notice_cases(
        "These names occur more than once, so go by the column number: {cases}.",
        (repr(name) for name, count in counts.items() if count > 1 and name),
    )
    rises = sheet.values[-1, columns] - sheet.values[0, columns]
    may_count = columns[rises == len(sheet) - 1]
    account.notice_cases(
        "Kept as a covariate, though it counts the rows: {cases}. {option.exclude} leaves it out.",
        (repr(sheet.heading(j)) for j in may_count if kinds.counts_rows(sheet, j)),
    )
