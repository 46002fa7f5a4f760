"""What a design draws, and the check of what a user's design returns."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from gausscov_study.values import Floats, Ints, finite_array


@dataclass(frozen=True, eq=False)
class Sample:
    """`support` holds the true columns, 0-based. Scores that need a missing part are left out."""

    X: Floats
    y: Floats
    support: Ints | None = None
    X_test: Floats | None = None
    y_test: Floats | None = None
    X_validation: Floats | None = None
    y_validation: Floats | None = None
    # Of a row of X, which has mean zero. As a function it is built only if it is needed.
    covariance: Floats | Callable[[], Floats] | None = None
    coefficients: Floats | None = None
    noise_variance: float | None = None
    # The test rows' numbers in a dataset.
    test_rows: Ints | None = None

    def covariance_matrix(self) -> Floats | None:
        return self.covariance() if callable(self.covariance) else self.covariance


def checked_sample(drawn: Any) -> Sample:
    sample = _as_sample(drawn)
    X, y = _checked_pair(sample.X, sample.y, "")
    q = X.shape[1]
    parts: dict[str, Any] = {"X": X, "y": y}
    for suffix in ("_test", "_validation"):
        pair = getattr(sample, f"X{suffix}"), getattr(sample, f"y{suffix}")
        if pair[0] is not None or pair[1] is not None:
            parts[f"X{suffix}"], parts[f"y{suffix}"] = _checked_pair(*pair, suffix)
            if (width := parts[f"X{suffix}"].shape[1]) != q:
                raise ValueError(f"X{suffix} has {width} columns, but X has {q}")
    if sample.support is not None:
        parts["support"] = column_indices(sample.support, q, "the true columns")
    if sample.coefficients is not None:
        parts["coefficients"] = finite_array(sample.coefficients, "coefficients", 1)
        if len(parts["coefficients"]) != q:
            raise ValueError(f"coefficients must have one value for each of the {q} columns")
    if sample.covariance is not None and not callable(sample.covariance):
        parts["covariance"] = finite_array(sample.covariance, "covariance", 2)
        if parts["covariance"].shape != (q, q):
            raise ValueError(f"covariance must have {q} rows and columns")
    if sample.noise_variance is not None and not sample.noise_variance > 0:
        raise ValueError("noise_variance must be above 0")
    return replace(sample, **parts)


def column_indices(given: Any, q: int, what: str) -> Ints:
    """Return columns that were given as 0-based indices or as a Boolean mask."""
    wanted = f"{what} must be distinct column indices from 0 to {q - 1}, or {q} Booleans"
    if not isinstance(given, Iterable) or isinstance(given, str | Mapping):
        raise ValueError(f"{wanted}, not {type(given).__name__}")
    values = np.array(list(given))
    if values.dtype == bool and values.shape == (q,):
        return np.flatnonzero(values)
    is_listed = values.ndim == 1 and values.dtype.kind in "iuf"
    if not is_listed or len(set(values.tolist()) & set(range(q))) != len(values):
        raise ValueError(f"{wanted}, not {np.array2string(values, threshold=8)}")
    return values.astype(np.int64)


def _as_sample(drawn: Any) -> Sample:
    names = [field.name for field in fields(Sample)][:-1]
    if isinstance(drawn, Sample):
        return drawn
    if isinstance(drawn, Mapping) and {"X", "y"} <= set(drawn) <= set(names):
        return Sample(**drawn)
    if isinstance(drawn, tuple | list) and 2 <= len(drawn) <= 5:
        return Sample(*drawn)
    raise ValueError(
        "draw must return X, y and the true columns, or a dictionary with the keys X, y and any "
        f"of {', '.join(names[2:])}"
    )


def _checked_pair(X: Any, y: Any, suffix: str) -> tuple[Floats, Floats]:
    if X is None or y is None:
        raise ValueError(f"X{suffix} and y{suffix} must both be given")
    matrix, response = finite_array(X, f"X{suffix}", 2), finite_array(y, f"y{suffix}", 1)
    if not matrix.size:
        raise ValueError(f"X{suffix} must have rows and columns")
    if len(response) != len(matrix):
        raise ValueError(f"y{suffix} has {len(response)} values, but X has {len(matrix)} rows")
    return matrix, response
