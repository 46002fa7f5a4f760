"""Missing values, and what `--missing` does about them."""

import numpy as np

from gausscov_cli.reading.account import Account, listing
from gausscov_cli.reading.sheet import Sheet, take_columns
from gausscov_core.engine.arrays import Bools, Floats, Ints, blocks
from gausscov_study.errors import InputError


def complete(
    sheet: Sheet,
    used: Ints,
    lacks_y: Bools,
    policy: str | None,
    account: Account,
    target: str | None = None,
) -> tuple[Ints, Ints]:
    """The rows and columns that remain under `policy`. Under `mean` they may still have gaps."""
    gaps, rows = ~take_columns(sheet.present(), used), np.arange(len(sheet))
    if not (gaps.any() or lacks_y.any()):
        return rows, used
    if lacks_y.all():
        raise InputError(f"the target {target!r} is missing for every sample")
    if policy == "mean":
        _tell_of_unknown(lacks_y, target, account)
        counts, n = gaps[~lacks_y].sum(axis=0), int((~lacks_y).sum())
        account.put_aside("empty", map(sheet.heading, used[counts == n].tolist()))
        used, counts = used[counts < n], counts[counts < n]
        tell_of_means(counts, n, [sheet.heading(j) for j in used[counts > 0].tolist()], account)
        return rows[~lacks_y], used
    counts, incomplete = gaps.sum(axis=0), gaps.any(axis=1) | lacks_y
    gappy = used[counts > 0].tolist()
    described = [
        f"{sheet.heading(j)!r} ({n})" for j, n in zip(gappy, counts[counts > 0], strict=True)
    ]
    if lacks_y.any():
        described.insert(0, f"{target!r} ({lacks_y.sum()})")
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
    if gappy:
        advice += ", and --missing mean fills the covariates' gaps"
    first = sheet.place(int(np.argmax(incomplete)))
    raise InputError(f"values are missing in {where}, first in {first}.{hint} {advice}")


def _tell_of_unknown(lacks_y: Bools, target: str | None, account: Account) -> None:
    if lacks_y.any():
        account.notice(
            "Dropped the samples whose target is missing: {}.",
            [f"{lacks_y.sum():,} of {len(lacks_y):,} for {target!r}"],
        )


def tell_of_means(counts: Ints, n_rows: int, gappy: list[str], account: Account) -> None:
    """`counts` are the gaps of every column, and `gappy` the names of those that have any."""
    if total := int(counts.sum()):
        account.notice(
            f"Filled {total:,} missing values ({100 * total / (n_rows * len(counts)):.2g}%) with "
            f"their column's mean, in {len(gappy):,} of {len(counts):,} columns: "
            f"{listing(gappy, 4)}."
        )


def filled(X: Floats) -> Floats:
    """With each column's mean in its gaps. X is copied if it has any."""
    if not np.isnan(X).any():
        return X
    X = X.copy(order="K")
    for part in blocks(X.shape[1], len(X)):
        block = X[:, part]
        gaps = np.isnan(block)
        block[gaps] = 0
        np.copyto(block, block.sum(axis=0) / np.maximum((~gaps).sum(axis=0), 1), where=gaps)
    return X
