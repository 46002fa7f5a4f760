"""The door for X: whatever the user passes becomes `Candidates`."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.stored import Dense, Sparse
from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.validation import is_frame, numeric_array


def as_candidates(X: Any) -> Candidates:
    if isinstance(X, Candidates):
        return X
    is_sparse = not is_frame(X) and hasattr(X, "tocsr")
    matrix = X if is_sparse else numeric_array(X, "X")
    if matrix.ndim != 2 or 0 in matrix.shape:
        raise ValueError(f"X must have rows and columns, but has shape {matrix.shape}")
    if is_sparse:
        return Sparse(matrix)
    return Dense(matrix, [str(label) for label in X.columns] if is_frame(X) else None)


def finite_columns(candidates: Candidates, indices: Iterable[int]) -> Floats:
    """`candidates.take(indices)`, or an error that names the first cell that is not finite."""
    wanted = np.fromiter(indices, dtype=np.int64)
    columns = candidates.take(wanted)
    if not np.isfinite(columns).all():
        position, row = np.argwhere(~np.isfinite(columns))[0]
        place = candidates.describe(int(wanted[position]))
        raise ValueError(f"X has NaN or infinity in {place}, row {row + 1}")
    return columns
