"""Lagged covariates for time series."""

from typing import TYPE_CHECKING, Any

import numpy as np

from gausscov_core.base.frames import as_pandas
from gausscov_core.base.optional import libraries_for
from gausscov_core.base.validation import check_count
from gausscov_core.candidates.framed import Framed
from gausscov_core.candidates.inputs import as_candidates

if TYPE_CHECKING:
    import pandas as pd


def lagged(X: Any, max_lag: int) -> "pd.DataFrame":
    """Return the earlier values of one or more series, as candidates for an autoregression.

    Parameters
    ----------
    X : array-like of shape (n,) or (n, q)
        One series in each column, in the order of time. Categories stay categories.
    max_lag : int
        Lags 1 to this are made.

    Returns
    -------
    DataFrame of shape (n - max_lag, q * max_lag)
        Its rows match `y[max_lag:]`.

    References
    ----------
    The function flag of the authors' R package gausscov 1.1.8. It is not in the three papers.

    Examples
    --------
    >>> import gausscov_core as gc
    >>> gc.lagged([10, 11, 12, 13], 2)
       x1_lag1  x1_lag2
    2     11.0     10.0
    3     12.0     11.0
    """
    with libraries_for("lagged"):
        import pandas as pd

    table = as_pandas(X)
    if isinstance(table, pd.Series):
        table = table.to_frame()
    series = as_candidates(np.reshape(table, (-1, 1)) if _is_one_series(table) else table)
    n = series.shape[0]
    if check_count(max_lag, "max_lag", 1) >= n:
        raise ValueError(f"max_lag is {max_lag}, but X has only {n} rows")
    series.check_fits_in_memory("lagged")
    values = series.finite_columns(range(series.shape[1]))
    columns, names = [], []
    for column in range(series.n_given_columns):
        whole = values[column]
        name = series.name(column)
        if isinstance(series, Framed) and column in series.levels:
            whole = pd.Categorical(series.frame.iloc[:, column])
            name = series.headings[column]
        for lag in range(1, max_lag + 1):
            columns.append(whole[max_lag - lag : n - lag])
            names.append(f"{name}_lag{lag}")
    rows = range(n) if series.row_labels is None else series.row_labels
    return pd.DataFrame(dict(enumerate(columns)), index=rows[max_lag:]).set_axis(names, axis=1)


def _is_one_series(X: Any) -> bool:
    return len(X.shape) == 1 if hasattr(X, "shape") else np.ndim(X) == 1
