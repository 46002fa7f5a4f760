"""Checks of users' arguments. Every message names the argument at fault."""

import math
import sys
from collections.abc import Sequence
from numbers import Integral, Number, Real
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats


def user_level() -> int:
    """Return the `stacklevel` at which a warning of the caller points at the user's code."""
    level = 1
    frame = sys._getframe(1)
    ours = ("gausscov_core.", "contextlib")  # which decorates some procedures
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(ours):
        level = level + 1
        frame = frame.f_back
    return level


def is_frame(value: Any) -> bool:
    """Return whether this is a pandas DataFrame, without importing pandas."""
    return hasattr(value, "columns") and hasattr(value, "iloc")


def numeric_array(value: Any, argument: str) -> np.ndarray:
    """Return `value` as an array of real numbers, without a copy where it is one already."""
    if is_frame(value):
        return _frame_values(value, argument)
    if not _is_array_like(value):  # NumPy would take it apart item by item, which may never end
        raise ValueError(
            f"{argument} must be an array of real numbers, not a {type(value).__name__}"
        )
    if np.ma.is_masked(value):
        raise ValueError(f"{argument} has masked entries: fill or drop them first")
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O":
            array = array.astype(np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{argument} must be an array of real numbers: {error}") from None
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{argument} must hold real numbers, not {array.dtype}")
    return array


def _is_array_like(value: Any) -> bool:
    protocols = ("__array__", "__array_interface__", "__array_struct__")
    return isinstance(value, Sequence | Number) or any(hasattr(value, name) for name in protocols)


def _frame_values(frame: Any, argument: str) -> np.ndarray:
    for position, dtype in enumerate(frame.dtypes):
        if dtype.kind not in "biuf":
            try:
                numeric_array(frame.iloc[:, position], argument)
            except ValueError:
                name = str(frame.columns[position])
                raise ValueError(
                    f"{argument} must hold real numbers, but column {position + 1} ({name!r}) "
                    f"is of type {dtype}"
                ) from None
    return frame.to_numpy(dtype=np.float64, na_value=np.nan)


def check_vector(value: Any, argument: str, length: int | None = None) -> Floats:
    """Return `value` as a vector of finite numbers. A matrix of one column counts as one."""
    vector = numeric_array(value, argument)
    if vector.ndim == 2 and vector.shape[1] == 1:
        vector = vector[:, 0]
    if vector.ndim != 1:
        raise ValueError(f"{argument} must have one dimension, but has shape {vector.shape}")
    if length is not None and len(vector) != length:
        raise ValueError(f"{argument} has {len(vector)} values, but X has {length} rows")
    finite = np.isfinite(vector)
    if not finite.all():
        raise ValueError(f"{argument} has NaN or infinity in row {np.argmin(finite) + 1}")
    return np.ascontiguousarray(vector, dtype=np.float64)


def check_response(y: Any, n_rows: int, intercept: bool) -> Floats:
    """Return y as a vector, if there is something in it to explain."""
    response = check_vector(y, "y", n_rows)
    if n_rows < 2 + intercept:
        raise ValueError(f"X has {n_rows} rows, but at least {2 + intercept} are needed")
    if response.min() == response.max():
        raise ValueError("y is constant, so there is nothing to explain")
    return response


def check_probability(value: Any, argument: str) -> float:
    if not isinstance(value, Real) or not 0 < float(value) <= 1:
        raise ValueError(f"{argument} must be above 0 and at most 1, not {value!r}")
    return float(value)


def check_nu(nu: Any) -> float:
    if not isinstance(nu, Real) or not 1 <= float(nu) < math.inf:
        raise ValueError(f"nu must be a finite number of at least 1, not {nu!r}")
    return float(nu)


def check_flag(value: Any, argument: str) -> bool:
    if isinstance(value, str):  # "no" would count as true
        raise ValueError(f"{argument} must be true or false, not the text {value!r}")
    return bool(value)


def check_count(value: Any, argument: str, minimum: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise ValueError(f"{argument} must be a whole number of at least {minimum}, not {value!r}")
    return int(value)
