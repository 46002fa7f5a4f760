"""Lagged covariates for time series."""

from typing import TYPE_CHECKING, Any

import numpy as np

from gausscov_core.candidates import as_candidates, finite_columns
from gausscov_core.engine.validation import check_count

if TYPE_CHECKING:
    import pandas as pd


def lagged(X: Any, max_lag: int) -> "pd.DataFrame":
    """Lags 1 to `max_lag` of every series in X. The rows match `y[max_lag:]`.

    >>> lagged([10, 11, 12, 13], 2)
       x1_lag1  x1_lag2
    2     11.0     10.0
    3     12.0     11.0
    """
    import pandas as pd

    table = pd.DataFrame(X) if isinstance(X, pd.Series) else X
    series = as_candidates(np.reshape(table, (-1, 1)) if np.ndim(table) == 1 else table)
    n, q = series.shape
    if check_count(max_lag, "max_lag", 1) >= n:
        raise ValueError(f"max_lag is {max_lag}, but X has only {n} rows")
    values, lags = finite_columns(series, range(q)), range(1, max_lag + 1)
    return pd.DataFrame(
        np.column_stack([values[j, max_lag - lag : n - lag] for j in range(q) for lag in lags]),
        columns=[f"{series.name(j)}_lag{lag}" for j in range(q) for lag in lags],
        index=table.index[max_lag:] if isinstance(table, pd.DataFrame) else range(max_lag, n),
    )
