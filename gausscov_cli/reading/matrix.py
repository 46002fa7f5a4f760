"""From columns with roles to numbers: missing values, dummies and the target's coding."""

from dataclasses import dataclass

import numpy as np

from gausscov_cli.reading import kinds
from gausscov_cli.reading.account import Account, listing
from gausscov_cli.reading.roles import Roles
from gausscov_cli.reading.sheet import Sheet, check_size, take_columns
from gausscov_cli.reading.summaries import dominating_row
from gausscov_core.engine.arrays import Bools, Floats, Ints
from gausscov_study.errors import InputError


@dataclass(frozen=True)
class Data:
    """`numbers` counts covariates from 1, excluded ones too. A category's dummies share theirs.

    With `classes`, y holds their positions. Without a target it is all zeros.
    """

    X: Floats
    y: Floats
    classes: list[str] | None
    names: list[str]
    numbers: Ints
    included: list[int]
    samples: list[str] | None
    # For each column of X its column in the table, and the levels of those that have any.
    sources: Ints
    headings: list[str]
    levels: dict[int, list[str]]
    has_header: bool


def to_data(roles: Roles, policy: str, account: Account) -> Data:
    sheet, used = roles.sheet, np.setdiff1d(roles.covariates, roles.excluded)
    account.covariates = len(used)
    y, classes = _target(roles, account)
    levels = _levels(sheet, used, roles.categorical)
    rows, used = complete(sheet, used, np.isnan(y), policy, account)
    if lost := set(roles.included) - set(used.tolist()):
        raise InputError(f"{sheet.names[lost.pop()]!r} is included, but has missing values")
    if not len(used):
        raise InputError("no column is left to serve as a covariate")
    if len(rows) < len(sheet):
        sheet = sheet.with_rows(rows)
        levels = _levels(sheet, used, set(levels))
    levels = {column: levels[column] for column in used.tolist() if column in levels}
    account.samples, account.covariates = len(rows), len(used)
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
    _doubt(sheet, X, y[rows], names, account)
    return Data(
        X=X,
        y=y[rows],
        classes=classes,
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


def complete(
    sheet: Sheet, used: Ints, lacks_y: Bools, policy: str, account: Account
) -> tuple[Ints, Ints]:
    """The rows and columns that remain under `policy`."""
    gaps, rows = ~take_columns(sheet.present(), used), np.arange(len(sheet))
    if not (gaps.any() or lacks_y.any()):
        return rows, used
    counts, incomplete = gaps.sum(axis=0), gaps.any(axis=1) | lacks_y
    gappy = used[counts > 0].tolist()
    described = [
        f"{sheet.heading(j)!r} ({n})" for j, n in zip(gappy, counts[counts > 0], strict=True)
    ]
    if lacks_y.any():
        described.insert(0, f"{account.target!r} ({lacks_y.sum()})")
    where = listing(described, 10, quote=False)
    hint = " If NA is a category, add --not-missing NA." if set(gappy) & set(sheet.words) else ""
    if policy == "drop-rows" and not incomplete.all():
        account.notice(f"Dropped {incomplete.sum()} of {len(rows)} rows for gaps in {where}.{hint}")
        return rows[~incomplete], used
    if policy == "drop-columns" and not lacks_y.any():
        account.put_aside("columns with gaps", map(sheet.heading, gappy))
        return rows, used[counts == 0]
    advice = f"--missing drop-rows drops {incomplete.sum()} of {len(rows)} rows"
    if not lacks_y.any():
        advice += f", --missing drop-columns {len(gappy)} of {len(used)} columns"
    first = sheet.place(int(np.argmax(incomplete)))
    raise InputError(f"values are missing in {where}, first in {first}.{hint} {advice}")


def _target(roles: Roles, account: Account) -> tuple[Floats, list[str] | None]:
    if (target := roles.target) is None:
        return np.zeros(len(roles.sheet)), None
    name, classes = target.names[0], kinds.levels_of(target, 0, roles.target_is_categorical)
    if classes is None:
        check_finite(target, target.values, np.arange(1))
        return target.values[:, 0].copy(), None
    if 0 not in target.words:
        classes.sort(key=float)
    if len(classes) < 2 or (len(classes) > 2 and not roles.target_is_categorical):
        raise InputError(
            f"the target {name!r} has the values {listing(classes)}, but must hold numbers or "
            f"exactly two texts. --categorical {name!r} sets each of more against the rest"
        )
    if len(classes) == 2:
        account.notice(f"The target {name!r} is coded {classes[0]!r} = 0, {classes[1]!r} = 1.")
    else:
        account.notice(f"Each class of {name!r} is set against the rest: {listing(classes)}.")
    return codes_of(target, 0, classes), classes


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
    check_finite(sheet, X, sources)
    return X, sources


def check_finite(sheet: Sheet, values: Floats, sources: Ints) -> None:
    if np.isinf(values).any():
        row, position = np.argwhere(np.isinf(values))[0]
        raise InputError(f"{sheet.place(row, sources[position])}: the value is infinite")


def _doubt(sheet: Sheet, X: Floats, y: Floats, names: list[str], account: Account) -> None:
    coded = [(names[j], code) for j, code in kinds.sentinels(X)]
    coded += [(str(account.target), code) for _, code in kinds.sentinels(y[:, None])]
    account.notice(
        "Read as a number, but it may mean missing: {}. --missing-value says so.",
        (f"{code} in {name!r}" for name, code in coded),
    )
    if (row := dominating_row(X)) is not None:
        account.notice(
            f"Warning: {sheet.place(row)} is far out in most columns, and may decide the "
            "result. If it is no sample, leave it out with --exclude-sample."
        )
