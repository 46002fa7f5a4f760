"""The command's reader, for Python."""

import re
import warnings
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gausscov_cli.reading.account import Account
from gausscov_cli.reading.data import read_data
from gausscov_cli.reading.options import checked_reading
from gausscov_study.errors import InputError


class Table(NamedTuple):
    """`report` says what was read, as the command does."""

    X: pd.DataFrame
    y: pd.Series | None
    report: str


def read_table(path: str | PathLike[str], **options: Any) -> Table:
    """Read a file as `gausscov select` does. Its options are keywords, such as `skip_rows=2`.

    X has the covariates, with categories as such, and the sample names as its index. Columns in
    `include` are only kept from being set aside. What may be a misreading also raises a warning.
    """
    account = Account()
    try:
        data = read_data(Path(path), checked_reading(**options), account)
    except InputError as error:
        raise InputError(as_keywords(str(error))) from None
    columns, starts, widths = np.unique(data.sources, return_index=True, return_counts=True)
    X = pd.DataFrame(data.X[:, starts] if data.levels else data.X, data.samples, copy=False)
    names = [
        data.headings[j] or f"x{k}" for j, k in zip(columns, data.numbers[starts], strict=True)
    ]
    for column, levels in data.levels.items():
        k = int(np.searchsorted(columns, column))
        dummies = data.X[:, starts[k] : starts[k] + widths[k]]
        codes = dummies @ np.arange(1, widths[k] + 1) if len(levels) > 1 else np.zeros(len(X))
        X[k] = pd.Categorical.from_codes(codes.astype(int), levels)
    y: Any = pd.Categorical.from_codes(data.y.astype(int), data.classes) if data.classes else data.y
    for notice in account.record()["notices"]:
        if "--" in notice:  # it has a remedy, so it is a doubt
            warnings.warn(as_keywords(notice), stacklevel=2)
    return Table(
        X.set_axis(names, axis=1),
        None if account.target is None else pd.Series(y, X.index, name=account.target),
        as_keywords("\n".join(account.lines())),
    )


def as_keywords(message: str) -> str:
    return re.sub(r"(?<![\w'])--([a-z-]+)", lambda m: f"`{m[1].replace('-', '_')}`", message)
