"""Missing values, and what the option `missing` does about them."""

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Ints, blocks
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError, Message, listing
from gausscov_io.cells.blanks import EMPTY_ROWS
from gausscov_io.cells.sheet import Sheet, take_columns

_SHOWN_COLUMNS = 10
_NA_MAY_BE_A_LEVEL = Message(" If NA is a category, add {option.not_missing:NA}.")


def complete(
    sheet: Sheet,
    used: Ints,
    lacks_y: Bools,
    policy: str | None,
    account: Account,
    target: str | None = None,
) -> tuple[Ints, Ints]:
    """Return the rows and columns that remain under `policy`. Under `mean` they may have gaps."""
    gaps, rows = ~take_columns(sheet.present(), used), np.arange(len(sheet))
    if not gaps.any() and not lacks_y.any():
        return rows, used
    if lacks_y.all():
        raise InputError("the target {target!r} is missing for every sample", target=target)
    if policy == "mean":
        _tell_of_unknown(lacks_y, target, account)
        return rows[~lacks_y], _columns_to_fill(sheet, used, gaps[~lacks_y], account)
    counts, is_incomplete = gaps.sum(axis=0), gaps.any(axis=1) | lacks_y
    gappy = used[counts > 0].tolist()
    described = [
        f"{sheet.heading(j)!r} ({n})" for j, n in zip(gappy, counts[counts > 0], strict=True)
    ]
    if lacks_y.any():
        described.insert(0, f"{target!r} ({lacks_y.sum()})")
    has_categories = bool(set(gappy) & set(sheet.words))
    facts = {
        "where": listing(described, _SHOWN_COLUMNS, quote=False),
        "hint": _NA_MAY_BE_A_LEVEL if has_categories else "",
        "incomplete_rows": int(is_incomplete.sum()),
        "rows": len(rows),
    }
    if policy == "drop-rows" and not is_incomplete.all():
        n_empty = account.ledger.rows.set_aside[EMPTY_ROWS]
        account.notice(
            "Dropped {dropped} of {rows} rows for gaps in {where}{empty}.{hint}",
            **facts | {"rows": len(rows) + n_empty},
            dropped=int(is_incomplete.sum()) + n_empty,
            empty=f", and in all columns ({n_empty})" if n_empty else "",
        )
        account.ledger.rows.set_aside["gaps"] += int(is_incomplete.sum())
        return rows[~is_incomplete], used
    if policy == "drop-columns" and not lacks_y.any():
        account.put_aside("columns with gaps", map(sheet.heading, gappy))
        return rows, used[counts == 0]
    remedies = []
    if not is_incomplete.all():
        remedies.append("{option.missing:drop-rows} drops {incomplete_rows} of {rows} rows")
    if not lacks_y.any() and len(gappy) < len(used):
        verb = "" if remedies else "drops "
        remedies.append(
            "{option.missing:drop-columns} " + verb + "{incomplete_columns} of {columns} columns"
        )
    if gappy:
        remedies.append(
            "and " * bool(remedies) + "{option.missing:mean} fills the covariates' gaps"
        )
    template = "values are missing in {where}, first in {place}.{hint} " + ", ".join(remedies)
    place = sheet.place(int(np.argmax(is_incomplete)))
    raise InputError(
        template, place=place, incomplete_columns=len(gappy), columns=len(used), **facts
    )


def _columns_to_fill(sheet: Sheet, used: Ints, gaps: Bools, account: Account) -> Ints:
    """Return the used columns that have a mean, and tell how many of their cells it will fill."""
    counts = gaps.sum(axis=0)
    is_empty = counts == len(gaps)
    account.put_aside("empty", map(sheet.heading, used[is_empty].tolist()))
    used, counts = used[~is_empty], counts[~is_empty]
    tell_of_means(counts, len(gaps), list(map(sheet.heading, used[counts > 0].tolist())), account)
    return used


def _tell_of_unknown(lacks_y: Bools, target: str | None, account: Account) -> None:
    account.ledger.rows.set_aside["no target"] += int(lacks_y.sum())
    if lacks_y.any():
        account.notice_cases(
            "Dropped the samples whose target is missing: {cases}.",
            [f"{lacks_y.sum():,} of {len(lacks_y):,} for {target!r}"],
        )


def tell_of_means(counts: Ints, n_rows: int, gappy: list[str], account: Account) -> None:
    """Tell of filled gaps. `counts` has every column's, and `gappy` names those that have any."""
    total = int(counts.sum())
    if total:
        notice = account.notice(
            f"Filled {total:,} missing values ({100 * total / (n_rows * len(counts)):.2g}%) with "
            f"their column's mean, in {len(gappy):,} of {len(counts):,} columns: "
            f"{listing(gappy, 4)}."
        )
        notice.changes_values = True


def filled(X: Floats) -> Floats:
    """Return X with each column's mean in its gaps. It is copied if it has any."""
    if not np.isnan(X).any():
        return X
    X = X.copy(order="K")
    for part in blocks(X.shape[1], len(X)):
        block = X[:, part]
        gaps = np.isnan(block)
        block[gaps] = 0
        np.copyto(block, block.sum(axis=0) / np.maximum((~gaps).sum(axis=0), 1), where=gaps)
    return X
