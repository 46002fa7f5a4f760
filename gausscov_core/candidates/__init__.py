"""The door for X: whatever the user passes becomes `Candidates`."""

import warnings
from collections.abc import Iterable
from importlib.util import find_spec
from typing import Any

import numpy as np

from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.framed import Framed
from gausscov_core.candidates.stored import Dense
from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.frames import as_pandas, response_values
from gausscov_core.engine.validation import check_response, is_frame, numeric_array, user_level

_LARGE_ZARR_BYTES = 1 << 28


def as_candidates(X: Any, dummies: bool = False) -> Candidates:
    """`dummies` is for callers that can treat the columns of a group as one."""
    if isinstance(X, Candidates):
        return X
    if (chunked := _as_dask_array(X)) is not None:
        from gausscov_core.candidates.chunked import Chunked

        return Chunked(chunked)
    given = as_pandas(X)
    is_sparse = not is_frame(given) and hasattr(given, "tocsr")
    matrix = given if is_sparse or is_frame(given) else numeric_array(given, "X")
    if matrix.ndim != 2 or 0 in matrix.shape:
        raise ValueError(f"X must have rows and columns, but has shape {matrix.shape}")
    if is_frame(matrix):
        return Framed(matrix, dummies, has_index=given is X)
    if is_sparse:
        from gausscov_core.candidates.sparse import sparse_candidates

        return sparse_candidates(matrix)
    return Dense(matrix)


def _as_dask_array(X: Any) -> Any:
    """A Zarr array is read through Dask too."""
    module = type(X).__module__
    if module.startswith("dask.array"):
        return X
    if not (module.startswith("zarr") and hasattr(X, "chunks")):
        return None
    if find_spec("dask"):
        import dask.array

        return dask.array.from_zarr(X)
    if X.nbytes > _LARGE_ZARR_BYTES:
        warnings.warn(
            "X is loaded whole. To read it chunk by chunk, run: pip install 'dask[distributed]'",
            stacklevel=user_level(),
        )
    return None


def response_for(candidates: Candidates, y: Any, intercept: bool) -> Floats:
    """The door for y."""
    return check_response(response_values(y, candidates.row_labels), candidates.shape[0], intercept)


def finite_columns(candidates: Candidates, indices: Iterable[int]) -> Floats:
    """`candidates.take(indices)`, or an error that names the first cell that is not finite."""
    wanted = np.fromiter(indices, dtype=np.int64)
    columns = candidates.take(wanted)
    if not np.isfinite(columns).all():
        position, row = np.argwhere(~np.isfinite(columns))[0]
        place = candidates.describe(int(wanted[position]))
        if fault := (candidates.faults or {}).get(int(wanted[position])):
            raise ValueError(f"{place} of X {fault}")
        raise ValueError(f"X has NaN or infinity in {place}, row {row + 1}")
    return columns
