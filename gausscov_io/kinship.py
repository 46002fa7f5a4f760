"""A kinship file, matched to the samples of a data file."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.validation import is_frame
from gausscov_core.dependence.kinship import check_size
from gausscov_io.base.messages import InputError
from gausscov_io.columns.row_columns import SampleIds
from gausscov_io.formats.kinship import KinshipFile, open_kinship


def read_kinship(path: str | PathLike[str], X: Any) -> Floats:
    """Read a kinship matrix, and order it like the rows of X.

    Parameters
    ----------
    path : path
        GEMMA's square text, GCTA's .grm.bin or .grm.gz, PLINK 2's .rel or .king in any of their
        shapes, or a square table with the samples' names in its first row.
    X : array-like
        What `read_table` returns, or a frame or AnnData whose rows have the samples' ids. A file
        without ids must have the samples of the data file, or else the rows of X, in their order.

    Returns
    -------
    ndarray of shape (n, n)
        The matrix, to be passed to `stepwise` as `kinship`.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> import pandas as pd
    >>> from gausscov_io import read_kinship
    >>> names, related = ["a", "b", "c"], [[1, 0.5, 0], [0.5, 1, 0], [0, 0, 1]]
    >>> X = pd.DataFrame({"dose": [1.5, 2.5]}, index=["b", "a"])
    >>> with TemporaryDirectory() as folder:
    ...     pd.DataFrame(related, names, names).to_csv(Path(folder, "kinship.csv"))
    ...     read_kinship(Path(folder, "kinship.csv"), X).tolist()
    [[1.0, 0.5], [0.5, 1.0]]
    """
    ids = getattr(X, "sample_ids", None) if not is_frame(X) else None
    if ids is None:
        labels = X.index if is_frame(X) else getattr(X, "obs_names", None)
        is_counted = labels is None or np.array_equal(labels, np.arange(len(X)))
        names = None if is_counted or labels is None else list(map(str, labels))
        ids = SampleIds(names, None, np.arange(X.shape[0]), X.shape[0])
    return kinship_for(Path(path), ids)


def kinship_for(path: Path, ids: SampleIds) -> Floats:
    """Return the matrix for these samples."""
    check_size(len(ids.positions))
    kinship = open_kinship(path)
    places = _places(kinship, ids, path)
    matrix = kinship.part(places)
    if (is_gap := np.isnan(matrix)).any():
        pair = places[np.argwhere(is_gap)[0]].tolist()
        raise InputError(
            "{file} has no value for {count:,} pairs of the samples, such as {pair}. GCTA and "
            "PLINK leave a gap where two samples have no variant in common. Leave such samples out",
            file=str(path),
            count=int(np.triu(is_gap | is_gap.T).sum()),
            pair=[kinship.names[k] if kinship.names else str(k + 1) for k in pair],
        )
    return matrix


def _places(kinship: KinshipFile, ids: SampleIds, path: Path) -> Ints:
    if kinship.names is not None:
        return _places_by_id(kinship, ids, path)
    if kinship.size == ids.n_in_file:
        return ids.positions
    if kinship.size == len(ids.positions):
        return np.arange(kinship.size)
    raise InputError(
        f"{path} has no ids, so it must have the data's {ids.n_in_file:,} samples in their order, "
        f"but it has {kinship.size:,}"
    )


def _places_by_id(kinship: KinshipFile, ids: SampleIds, path: Path) -> Ints:
    if ids.names is None or kinship.names is None:
        raise InputError(f"{path} names its samples, and the data have no sample names to match")
    # PLINK 2 gives samples without a family the FID 0.
    by_pair = all(each and set(each) != {"0"} for each in (kinship.families, ids.families))
    theirs = _keys(kinship.names, kinship.families if by_pair else None)
    ours = _keys(ids.names, ids.families if by_pair else None)
    places = {key: place for place, key in enumerate(theirs)}
    if lacking := [key for key in ours if key not in places]:
        raise InputError(
            "the ids of {file} do not match the data's: it lacks {count:,} of {total:,} samples, "
            "such as {lacking}, and has {first}",
            file=str(path),
            count=len(lacking),
            total=len(ours),
            lacking=lacking[:3],
            first=theirs[:3],
        )
    repeated = {key for place, key in enumerate(theirs) if places[key] != place}.intersection(ours)
    if repeated:
        raise InputError(f"{path} has the id {min(repeated)!r} more than once")
    if ids.families and not by_pair and len(set(ours)) < len(ours):
        raise InputError(f"{path} has no families, and the data have an IID in more than one")
    return np.array([places[key] for key in ours], dtype=np.int64)


def _keys(names: Sequence[str], families: Sequence[str] | None) -> list[str]:
    return (
        list(names) if families is None else list(map(" ".join, zip(families, names, strict=True)))
    )
