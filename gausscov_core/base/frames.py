"""Data frames and their columns. Those of Polars and Arrow become pandas's, through narwhals."""

import warnings
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from gausscov_core.base.arrays import Ints
from gausscov_core.base.optional import libraries_for
from gausscov_core.base.validation import is_frame, numeric_array, user_level

# The code of a missing cell among the codes of levels.
GAP = -1
_NEVER_FRAMES = ("numpy", "builtins", "scipy", "gausscov_core")


class Target(NamedTuple):
    """What y was called, and the classes that 0, 1, ... stand for. A saved model keeps both."""

    name: str | None = None
    classes: tuple[str, ...] | None = None


def as_pandas(value: Any) -> Any:
    """Return a frame or series of any library as one of pandas, and anything else as it is."""
    library = type(value).__module__.partition(".")[0]
    if library == "dask" and hasattr(value, "npartitions") and not hasattr(value, "chunks"):
        raise ValueError(
            "a Dask frame has no values yet: call .compute(), or pass .to_dask_array(lengths=True)"
        )
    if library in _NEVER_FRAMES or hasattr(value, "iloc"):
        return value
    import narwhals as nw

    wrapped = nw.from_native(value, allow_series=True, pass_through=True)
    if isinstance(wrapped, nw.LazyFrame):
        raise ValueError("a lazy frame has no values yet: collect it first")
    if not isinstance(wrapped, nw.DataFrame | nw.Series):
        return value
    with libraries_for(f"a frame of {library}"):
        import pandas  # noqa: F401
        import pyarrow  # noqa: F401
    return wrapped.to_pandas()


def is_categorical(column: Any) -> bool:
    """Return whether a column, or a column's type, is declared to hold categories."""
    is_type = hasattr(column, "kind") and not hasattr(column, "dtype")
    dtype = column if is_type else getattr(column, "dtype", None)
    return str(dtype).startswith(("category", "dictionary"))


def holds_numbers(column: Any) -> bool:
    """Return whether a column is numeric. Booleans and numerals in text are, categories are not."""
    if is_categorical(column):
        return False
    try:
        numeric_array(column.to_frame(), "X")
    except ValueError:
        return False
    return True


def coded(column: Any) -> tuple[Ints, list[str]]:
    """Return each row's code, which is `GAP` or a place among the levels, and the sorted levels."""
    codes, found = column.factorize()
    texts = [level_text(value) for value in found]
    levels = sorted(set(texts))
    places = {level: code for code, level in enumerate(levels)}
    # factorize marks a gap by -1, which picks the last entry.
    new_codes = np.array([*(places[text] for text in texts), GAP])
    return new_codes[codes], levels


def level_text(value: Any) -> str:
    """Return a category's label as text. 2.0 and 2 are the same label."""
    return f"{value:.15g}" if isinstance(value, float | np.floating) else str(value)


def in_natural_order(labels: list[str]) -> list[str]:
    """Return the labels sorted by value if all are numerals, and else as text."""
    try:
        return sorted(labels, key=float)
    except ValueError:
        return sorted(labels)


def why_not_categories(column: Any) -> str | None:
    """Return why a column that is not numeric cannot pass for categories, or None if it can."""
    import pandas as pd

    if is_categorical(column):
        return None
    cells = column.dropna().astype(object)
    if not all(isinstance(cell, str | Real) for cell in cells):
        return f"must hold numbers or categories, but is of type {column.dtype}"
    words = cells[pd.to_numeric(cells, errors="coerce").isna()]
    is_mostly_numbers = len(words) <= len(cells) / 2
    if len(words) and is_mostly_numbers:
        return (
            f"has {words.iloc[0]!r} among numbers. Correct it, or give the column the type category"
        )
    return None


def in_order_of(rows: Any, y: Any, name: str = "y") -> Any:
    """Return y in the order of the row labels `rows`, if its index has those in another order."""
    if rows is None or not hasattr(y, "iloc") or len(y) != len(rows) or y.index.equals(rows):
        return y
    is_counted = any(np.array_equal(index, np.arange(len(y))) for index in (rows, y.index))
    own = y.index
    if own.dtype != rows.dtype and own.nlevels == rows.nlevels == 1:  # a file's "17" is pandas's 17
        own, rows = own.astype(str), rows.astype(str)
        if own.equals(rows):
            return y
    if not (rows.is_unique and own.is_unique and own.isin(rows).all()):
        if not is_counted:
            _check_unmatched(rows, own, name)
        return y
    # Labels 0, 1, 2, ... may be what is left of a reset, and then the positions are right.
    if is_counted:
        warnings.warn(
            f"{name} has the row labels of X in another order, and is paired by position. Pass "
            f"{name}.loc[X.index] to pair by label, or {name}.to_numpy() if the positions are "
            "right",
            stacklevel=user_level(),
        )
        return y
    warnings.warn(f"{name} was put in the order of the row labels of X", stacklevel=user_level())
    return y.iloc[own.get_indexer(rows)]


def _check_unmatched(rows: Any, own: Any, name: str) -> None:
    """Refuse names that match in part. Numbers or dates may be shifted on purpose, as for a lag."""
    n_shared = int(own.isin(rows).sum())
    are_names = all(each.inferred_type in ("string", "categorical") for each in (rows, own))
    remedy = f"Pass {name}.to_numpy() if the positions are right"
    if are_names and n_shared:
        strange = own[~own.isin(rows)]
        fault = f"X lacks {strange[0]!r}" if len(strange) else "some occur more than once"
        raise ValueError(f"the row labels of {name} cannot be matched to X's: {fault}. {remedy}")
    if are_names or n_shared:
        warnings.warn(
            f"{name} has other row labels than X, and is paired by position. {remedy}",
            stacklevel=user_level(),
        )


def response_values(y: Any, rows: Any = None) -> tuple[Any, Target]:
    """Return y, paired with these row labels and with two categories as numbers, and its names."""
    y = as_pandas(in_order_of(rows, y))
    if is_frame(y) and y.shape[1] == 1:
        y = y.iloc[:, 0]
    name = name_of(y)
    if not is_categorical(y):
        return y, Target(name)
    codes, levels = coded(y)
    if len(levels) > 2:
        raise ValueError(
            f"y has {len(levels)} categories. Use GaussianCovariateClassifier, or "
            "y.astype(float) if they are quantities"
        )
    values = np.asarray(y)
    if values.dtype.kind in "biuf":
        return values, Target(name)
    classes = in_natural_order(levels)
    is_last_class = codes == levels.index(classes[-1]) if levels else codes
    return np.where(codes == GAP, np.nan, is_last_class), Target(name, tuple(classes))


def name_of(y: Any) -> str | None:
    """Return the name of a series or of a frame's only column, or None."""
    name = y.columns[0] if is_frame(y) and y.shape[1] == 1 else getattr(y, "name", None)
    return str(name) if hasattr(y, "iloc") and name is not None else None
