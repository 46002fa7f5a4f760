"""The command's reader, for Python."""

import re
import warnings
from itertools import compress
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gausscov_cli.reading.account import Account
from gausscov_cli.reading.data import read_traits
from gausscov_cli.reading.matrix import Data
from gausscov_cli.reading.options import checked_reading
from gausscov_study.errors import InputError


class Table(NamedTuple):
    """`report` says what was read, as the command does."""

    X: Any
    y: pd.Series | pd.DataFrame | None
    report: str


def read_table(path: str | PathLike[str], **options: Any) -> Table:
    """Read a file as `gausscov select` does. Its options are keywords, such as `skip_rows=2`.

    X is a frame of the covariates, with categories as such, and the sample names as its index.
    For .bed, .h5ad and .mtx it stays packed or sparse, and the functions of `gausscov_core` take
    it. Columns in `include` are only kept in X: name them again in the selection. Several targets
    make y a frame. What may be a misreading also raises a warning.
    """
    account = Account()
    try:
        traits, *others = read_traits(Path(path), checked_reading(**options), account)
    except InputError as error:
        raise InputError(as_keywords(str(error))) from None
    if others:
        raise InputError(
            f"the targets {traits[0].target!r} and {others[0][0].target!r} are known for different "
            "samples, so they cannot share one X. Read them one by one"
        )
    for notice in account.record()["notices"]:
        if "--" in notice or notice.startswith("Filled"):
            warnings.warn(as_keywords(notice), stacklevel=2)
    targets = [_series(data) for data in traits if data.target is not None]
    return Table(
        traits[0].X if traits[0].is_in_place else _frame(traits[0]),
        pd.concat(targets, axis=1) if len(targets) > 1 else next(iter(targets), None),
        as_keywords("\n".join(account.lines())),
    )


def _series(data: Data) -> pd.Series:
    y: Any = pd.Categorical.from_codes(data.y.astype(int), data.classes) if data.classes else data.y
    return pd.Series(y, data.samples, name=data.target)


def _frame(data: Data) -> pd.DataFrame:
    """A category whose gaps were filled with means stays as its dummies."""
    names, kept, categories = list(data.names), np.ones(len(data.names), bool), {}
    for column, levels in data.levels.items():
        places = np.flatnonzero(data.sources == column)
        if not (data.X[:, places] % 1).any():
            codes = data.X[:, places] @ np.arange(1, len(places) + 1) * (len(levels) > 1)
            categories[places[0]] = pd.Categorical.from_codes(codes.astype(int), levels)
            names[places[0]] = data.headings[column] or f"x{data.numbers[places[0]]}"
            kept[places[1:]] = False
    X = pd.DataFrame(data.X if kept.all() else data.X[:, kept], data.samples, copy=False)
    for place, values in categories.items():
        X[int(kept[:place].sum())] = values
    return X.set_axis(list(compress(names, kept)), axis=1)


def as_keywords(message: str) -> str:
    return re.sub(r"(?<![\w'])--([a-z-]+)", lambda m: f"`{m[1].replace('-', '_')}`", message)
