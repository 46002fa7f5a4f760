"""Data frames and their columns. Those of Polars and Arrow become pandas's, through narwhals."""

import warnings
from numbers import Real
from typing import Any

import numpy as np

from gausscov_core.engine.arrays import Ints
from gausscov_core.engine.validation import is_frame, numeric_array, user_level


def as_pandas(value: Any) -> Any:
    """A frame or series of any library as one of pandas, and anything else as it is."""
    library = type(value).__module__.partition(".")[0]
    if library in ("numpy", "builtins", "scipy", "gausscov_core") or hasattr(value, "iloc"):
        return value
    import narwhals as nw

    wrapped = nw.from_native(value, allow_series=True, pass_through=True)
    if isinstance(wrapped, nw.LazyFrame):
        raise ValueError("a lazy frame has no values yet: collect it first")
    return wrapped.to_pandas() if isinstance(wrapped, nw.DataFrame | nw.Series) else value


def is_categorical(column: Any) -> bool:
    """Of a column or its type."""
    dtype = getattr(column, "dtype", column if hasattr(column, "kind") else None)
    return str(dtype).startswith(("category", "dictionary"))


def holds_numbers(column: Any) -> bool:
    """Booleans and numbers kept as text count. Categories do not, whatever their labels."""
    if is_categorical(column):
        return False
    try:
        numeric_array(column.to_frame(), "X")
    except ValueError:
        return False
    return True


def coded(column: Any) -> tuple[Ints, list[str]]:
    """Each row's level, or -1 for a gap, and the levels as text in sort order."""
    codes, found = column.factorize()
    texts = [f"{x:.15g}" if isinstance(x, float | np.floating) else str(x) for x in found]
    levels = sorted(set(texts))
    places = {level: code for code, level in enumerate(levels)}
    return np.array([*(places[text] for text in texts), -1])[codes], levels


def why_not_categories(column: Any) -> str | None:
    """For a column that does not hold numbers alone."""
    import pandas as pd

    if is_categorical(column):
        return None
    cells = column.dropna().astype(object)
    if not all(isinstance(cell, str | Real) for cell in cells):
        return f"must hold numbers or categories, but is of type {column.dtype}"
    is_word = pd.to_numeric(cells, errors="coerce").isna()
    if 0 < 2 * is_word.sum() <= len(cells):
        word = cells[is_word].iloc[0]
        return f"has {word!r} among numbers. Correct it, or give the column the type category"
    return None


def in_order_of(rows: Any, y: Any) -> Any:
    """`y` in the order of the row labels `rows`, if its index has just those in another order."""
    if rows is None or not hasattr(y, "iloc") or len(y) != len(rows) or y.index.equals(rows):
        return y
    if not (rows.is_unique and y.index.is_unique and y.index.isin(rows).all()):
        return y
    # Labels 0, 1, 2, ... may be what is left of a reset, and then the positions are right.
    if any(np.array_equal(index, np.arange(len(y))) for index in (rows, y.index)):
        warnings.warn(
            "y has the row labels of X in another order, and is paired by position. Pass "
            "y.loc[X.index] to pair by label, or y.to_numpy() if the positions are right",
            stacklevel=user_level(),
        )
        return y
    warnings.warn("y was put in the order of the row labels of X", stacklevel=user_level())
    return y.iloc[y.index.get_indexer(rows)]


def response_values(y: Any, rows: Any) -> Any:
    """Paired with these row labels, and with two categories as numbers."""
    y = as_pandas(y) if rows is None or not hasattr(y, "iloc") else in_order_of(rows, y)
    y = y.iloc[:, 0] if is_frame(y) and y.shape[1] == 1 else y
    if not is_categorical(y):
        return y
    codes, levels = coded(y)
    if len(levels) > 2:
        raise ValueError(
            f"y has {len(levels)} categories. Use GaussianCovariateClassifier, or "
            "y.astype(float) if they are quantities"
        )
    values = np.asarray(y)
    return values if values.dtype.kind in "biuf" else np.where(codes < 0, np.nan, codes)
