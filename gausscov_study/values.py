"""The types of arrays, and checks of the values that users' studies hand in."""

from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def check_choice(value: object, argument: str, *choices: str) -> None:
    if value not in choices:
        raise ValueError(f"{argument} must be one of {', '.join(choices)}, not {value!r}")


def check_count(value: Any, argument: str, minimum: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise ValueError(f"{argument} must be a whole number of at least {minimum}, not {value!r}")
    return int(value)


def finite_array(value: Any, argument: str, dimensions: int) -> Floats:
    """Return a vector or a matrix of finite numbers. A matrix of one column counts as a vector."""
    if hasattr(value, "toarray"):  # a sparse matrix
        value = value.toarray()
    try:
        if np.iscomplexobj(value):
            raise ValueError("they are complex")
        array = np.ma.filled(value.astype(float), np.nan) if np.ma.is_masked(value) else value
        array = np.asarray(array, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{argument} must hold real numbers: {error}") from None
    if dimensions == 1 and array.shape[1:] == (1,):
        array = array[:, 0]
    if array.ndim != dimensions:
        wanted = "one dimension" if dimensions == 1 else "rows and columns"
        raise ValueError(f"{argument} must have {wanted}, but has shape {array.shape}")
    if not np.isfinite(array).all():
        row = np.argwhere(~np.isfinite(array))[0, 0]
        raise ValueError(
            f"{argument} must hold finite numbers, but has NaN or infinity in row {row + 1}"
        )
    return array
