"""From columns with roles to numbers: missing values, dummies and the target's coding."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from gausscov_cli.reading import kinds
from gausscov_cli.reading.account import Account, listing
from gausscov_cli.reading.gaps import complete, filled
from gausscov_cli.reading.roles import Roles, Target
from gausscov_cli.reading.sheet import Sheet, check_size, take_columns
from gausscov_cli.reading.summaries import dominating_row
from gausscov_core.engine.arrays import Floats, Ints
from gausscov_study.errors import InputError

NO_COVARIATES = "no column is left to serve as a covariate"


@dataclass(frozen=True)
class Data:
    """`numbers` counts covariates from 1, excluded ones too. A category's dummies share theirs.

    With `classes`, y holds their positions. Without a target it is all zeros. X is an array, or
    the candidates of a file that is read in place.
    """

    X: Any
    y: Floats
    classes: list[str] | None
    target: str | None
    names: list[str]
    numbers: Ints
    included: list[int]
    samples: list[str] | None
    # The rows of the sheet that are used.
    rows: Ints
    # For each column of X its column in the table, and the levels of those that have any.
    sources: Ints
    headings: list[str]
    levels: dict[int, list[str]]
    has_header: bool

    @property
    def is_in_place(self) -> bool:
        return not isinstance(self.X, np.ndarray)


class _Trait(NamedTuple):
    name: str | None
    y: Floats
    classes: list[str] | None


def to_data(roles: Roles, policy: str | None, account: Account) -> Iterator[list[Data]]:
    """A `Data` for each target. Those with the same samples share their X and come together."""
    account.covariates = len(np.setdiff1d(roles.covariates, roles.excluded))
    traits = [_trait(target, account) for target in roles.targets]
    groups: dict[bytes, list[_Trait]] = {}
    for trait in traits or [_Trait(None, np.zeros(len(roles.sheet)), None)]:
        groups.setdefault(np.isnan(trait.y).tobytes(), []).append(trait)
    most = 0
    for group in groups.values():
        data = _first_data(roles, group, policy, account)
        account.samples = most = max(most, len(data.rows))
        if len(groups) > 1:
            account.notice(
                "Each target has the samples in which it is known: {}.",
                (f"{trait.name!r} {len(data.rows):,}" for trait in group),
            )
        yield [replace(data, y=y[data.rows], classes=c, target=name) for name, y, c in group]


def _first_data(roles: Roles, traits: list[_Trait], policy: str | None, account: Account) -> Data:
    sheet, used = roles.sheet, np.setdiff1d(roles.covariates, roles.excluded)
    levels, (target, y, classes) = _levels(sheet, used, roles.categorical), traits[0]
    rows, used = complete(sheet, used, np.isnan(y), policy, account, target)
    if lost := set(roles.included) - set(used.tolist()):
        raise InputError(f"{sheet.names[lost.pop()]!r} is included, but has missing values")
    if len(rows) < len(sheet):
        sheet = sheet.with_rows(rows)
        levels = _levels(sheet, used, set(levels))
    levels = {column: levels[column] for column in used.tolist() if column in levels}
    account.covariates = len(used)
    account.notice(
        "Categories, each set against its first: {}.",
        (f"{sheet.heading(j)!r} ({listing(each, 4)})" for j, each in levels.items()),
    )
    X, sources = _encode(sheet, used, levels)
    numbers = np.searchsorted(roles.covariates, sources) + 1
    names = [
        sheet.names[j] or f"x{k}" for j, k in zip(sources.tolist(), numbers.tolist(), strict=True)
    ]
    for column, each in levels.items():
        for place, level in enumerate(each[1:] or each, int(np.searchsorted(sources, column))):
            names[place] += f"={level}"
    coded = [(names[j], code) for j, code in kinds.sentinels(X)]
    coded += [(str(t.name), code) for t in traits for _, code in kinds.sentinels(t.y[rows, None])]
    X = filled(X) if policy == "mean" else X
    _doubt(sheet, X, coded, account)
    return Data(
        X=X,
        y=y[rows],
        classes=classes,
        target=target,
        rows=rows,
        names=names,
        numbers=numbers,
        included=[int(j) for column in roles.included for j in np.flatnonzero(sources == column)],
        samples=None if roles.naming is None else sheet.labels(roles.naming),
        sources=sources,
        headings=sheet.names,
        levels=levels,
        has_header=sheet.has_header,
    )


def codes_of(sheet: Sheet, column: int, levels: list[str]) -> Floats:
    """Each cell's position among the levels, and NaN for a missing one."""
    codes: dict[str | None, float] = {level: code for code, level in enumerate(levels)}
    return np.array([codes.get(cell, np.nan) for cell in sheet.cells(column)], dtype=float)


def _trait(given: Target, account: Account) -> _Trait:
    target, is_categorical = given
    name, classes = target.names[0], kinds.levels_of(target, 0, is_categorical)
    if classes is None:
        check_finite(target, target.values, np.arange(1))
        return _Trait(name, target.values[:, 0].copy(), None)
    if 0 not in target.words:
        classes.sort(key=float)
    if len(classes) < 2 or (len(classes) > 2 and not is_categorical):
        raise InputError(
            f"the target {name!r} has the values {listing(classes)}, but must hold numbers or "
            f"exactly two texts. --categorical {name!r} sets each of more against the rest"
        )
    if len(classes) == 2:
        account.notice(f"The target {name!r} is coded {classes[0]!r} = 0, {classes[1]!r} = 1.")
    else:
        account.notice(f"Each class of {name!r} is set against the rest: {listing(classes)}.")
    return _Trait(name, codes_of(target, 0, classes), classes)


def _levels(sheet: Sheet, used: Ints, declared: set[int]) -> dict[int, list[str]]:
    columns = sorted({*sheet.words, *sheet.factors, *declared} & set(used.tolist()))
    return {column: kinds.levels_of(sheet, column, column in declared) or [] for column in columns}


def _encode(sheet: Sheet, used: Ints, levels: dict[int, list[str]]) -> tuple[Floats, Ints]:
    """The covariates, and the column of the sheet that each came from."""
    widths = np.ones(len(used), dtype=np.int64)
    widths[np.searchsorted(used, list(levels))] = [
        max(len(each) - 1, 1) for each in levels.values()
    ]
    if levels:
        widest = sheet.heading(int(used[widths.argmax()]))
        check_size(
            len(sheet) * int(widths.sum()), f"with the dummies of {widest!r} and the like it"
        )
    sources = np.repeat(used, widths)
    X = take_columns(sheet.values, sources)
    if not X.flags.forc or (levels and np.may_share_memory(X, sheet.values)):
        X = X.copy(order="K")
    for column, each in levels.items():
        start, codes = np.searchsorted(sources, column), codes_of(sheet, column, each)
        wanted = np.arange(len(each))[1:] if len(each) > 1 else np.arange(1)
        X[:, start : start + len(wanted)] = codes[:, None] == wanted
        X[np.isnan(codes), start : start + len(wanted)] = np.nan
    check_finite(sheet, X, sources)
    return X, sources


def check_finite(sheet: Sheet, values: Floats, sources: Ints) -> None:
    if np.isinf(values).any():
        row, position = np.argwhere(np.isinf(values))[0]
        raise InputError(f"{sheet.place(row, sources[position])}: the value is infinite")


def _doubt(sheet: Sheet, X: Floats, coded: list[tuple[str, int]], account: Account) -> None:
    account.notice(
        "Read as a number, but it may mean missing: {}. --missing-value says so.",
        (f"{code} in {name!r}" for name, code in coded),
    )
    if (row := dominating_row(X)) is not None:
        account.notice(
            f"Warning: {sheet.place(row)} is far out in most columns, and may decide the "
            "result. If it is no sample, leave it out with --exclude-sample."
        )
