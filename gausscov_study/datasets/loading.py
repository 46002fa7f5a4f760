"""The papers' datasets, for use in Python."""

import warnings
from os import PathLike
from pathlib import Path

import pandas as pd

from gausscov_study.datasets.preparation import build, sources
from gausscov_study.errors import Unavailable
from gausscov_study.storage.paths import CONFIG, default_data_cache
from gausscov_study.storage.settings import read_yaml


def load_dataset(
    name: str, *, cache: str | PathLike[str] | None = None
) -> tuple[pd.DataFrame, pd.Series]:
    """Return one of the papers' datasets, prepared as the replication uses it.

    The first call downloads the published files and checks their SHA-256. Later calls read them
    from the cache. "boston", "stackloss" and "births" also load without a network.

    Parameters
    ----------
    name : str
        "leukemia", "colon", "prostate", "lymphoma", "srbct", "riboflavin", "osteoarthritis",
        "boston", "wine", "stackloss" or "births".
    cache : path, optional
        The folder for downloads. By default it is `data/` in a checkout, and
        `~/.cache/gausscov/data` for an installed package.

    Returns
    -------
    X : DataFrame
        The covariates. Where the source has no names, they are x1, x2 and so on, by the papers'
        column numbers. `X.attrs["credit"]` says who collected the data.
    y : Series
        The response. Classes are coded as numbers.

    Raises
    ------
    OSError
        If a file cannot be had. The message says where to get it, and where to put it.

    Examples
    --------
    >>> from gausscov_study import load_dataset
    >>> X, y = load_dataset("stackloss")
    >>> list(X), y.name
    (['Air.Flow', 'Water.Temp', 'Acid.Conc.'], 'stack.loss')
    """
    catalogue = read_yaml(CONFIG / "datasets.yaml")["datasets"]
    if not isinstance(name, str) or name not in catalogue:
        raise ValueError(f"name must be one of {', '.join(catalogue)}, not {name!r}")
    folder = default_data_cache() if cache is None else Path(cache).expanduser()
    try:
        dataset, description = build(name, folder)
    except Unavailable as reason:
        by_hand = [f"{each.addresses[0]} as {folder / each.name}" for each in sources(name)]
        raise OSError(f"{reason}. Or save {' and '.join(by_hand)}") from None
    if "warning" in description:
        warnings.warn(description["warning"], stacklevel=2)
    names = dataset.names or [f"x{column + 1}" for column in range(dataset.X.shape[1])]
    X = pd.DataFrame(dataset.X, columns=names)
    X.attrs["credit"] = description["credit"]
    return X, pd.Series(dataset.y, name=catalogue[name]["response"])
