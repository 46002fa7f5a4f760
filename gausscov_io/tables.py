"""The reader for Python."""

import warnings
from collections.abc import Sequence
from os import PathLike
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gausscov_core.candidates.framed import FILE_FACTS
from gausscov_io.base.account import Account
from gausscov_io.base.messages import Audience, InputError
from gausscov_io.base.options import checked_reading
from gausscov_io.cells.sheet import are_whole
from gausscov_io.columns.data import Data
from gausscov_io.reading import as_paths, read_traits


class Table(NamedTuple):
    """`report` says what was read, as the command does."""

    X: Any
    y: pd.Series | pd.DataFrame | None
    report: str


def read_table(path: str | PathLike[str] | Sequence[str | PathLike[str]], **options: Any) -> Table:
    """Read a file as `gausscov select` reads it.

    It takes text tables, Excel, Parquet, R, SPSS, Stata and SAS files, PLINK's filesets, AnnData
    and Matrix Market. What may be a misreading raises a warning, and a file that cannot be read an
    `InputError`.

    Parameters
    ----------
    path : path, or list of paths
        The file, or PLINK's filesets.
    **options
        The options of `gausscov select` for reading, as keywords. The commonest are `target`,
        `response` for a second file that holds it, `exclude`, `categorical`, `missing` and
        `transpose`. Columns in `include`, `covariates`, `weights`, `clusters` and `offset` are
        only kept in X: name them again in the selection.

    Returns
    -------
    X : DataFrame or matrix
        The covariates, with the samples' names as the index. For .bed, .pgen, .h5ad and .mtx it
        stays packed or sparse, and every function of `gausscov_core` takes it.
    y : Series, DataFrame or None
        The target, or a frame of several.
    report : str
        What was read, and what was set aside.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> import pandas as pd
    >>> from gausscov_io import read_table
    >>> trial = pd.DataFrame({"dose": [1.5, 2.5, 4.0], "outcome": [3.1, 4.9, 8.2]})
    >>> with TemporaryDirectory() as folder:
    ...     trial.to_csv(Path(folder, "trial.csv"), index=False)
    ...     X, y, report = read_table(Path(folder, "trial.csv"), target="outcome")
    >>> list(X), y.name
    (['dose'], 'outcome')
    """
    if options.get("kinship") is not None:
        raise InputError("read_table returns no kinship. Call read_kinship(path, X) on its X")
    account = Account()
    traits, *others = read_traits(as_paths(path), checked_reading(**options), account)
    if others:
        raise InputError(
            "the targets {targets[0]!r} and {targets[1]!r} are known for different samples, so "
            "they cannot share one X. Read them one by one",
            targets=(traits[0].target, others[0][0].target),
        )
    for doubt in account.doubts(Audience.PYTHON):
        warnings.warn(doubt, stacklevel=2)
    X = traits[0].candidates() if traits[0].is_in_place else _frame(traits[0])
    targets = [_series(data) for data in traits if data.target is not None]
    y = pd.concat(targets, axis=1) if len(targets) > 1 else next(iter(targets), None)
    return Table(X, y, "\n".join(account.lines(Audience.PYTHON)))


def _series(data: Data) -> pd.Series:
    y: Any = pd.Categorical.from_codes(data.y.astype(int), data.classes) if data.classes else data.y
    return pd.Series(y, data.samples, name=data.target)


def _frame(data: Data) -> pd.DataFrame:
    """Return X with its dummies as categories again, but for those whose gaps hold means."""
    names, is_kept, categories = list(data.names), np.ones(len(data.names), bool), {}
    dummies = data.dummies()
    for column, levels in data.levels.items():
        places = data.places_of(column)
        if are_whole(data.X[:, places]):
            codes_of_places = [levels.index(dummies[place].level) for place in places]
            codes = (data.X[:, places] @ codes_of_places).astype(int)
            categories[places[0]] = pd.Categorical.from_codes(codes, levels)
            names[places[0]] = dummies[places[0]].heading
            is_kept[places[1:]] = False
    X = pd.DataFrame(data.X if is_kept.all() else data.X[:, is_kept], data.samples, copy=False)
    for place, values in categories.items():
        X[int(is_kept[:place].sum())] = values
    X.columns = pd.Index([name for name, kept in zip(names, is_kept, strict=True) if kept])
    for option, (name, values) in data.row_columns.items():
        if name not in X.columns:
            X[name] = pd.Categorical(values) if option == "clusters" else values
    X.attrs[FILE_FACTS] = data.file_facts()
    return X
