"""Least squares with an intercept, by `lstsq` and the F-test."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy import stats

from gausscov_study.values import Floats, Ints

Columns = Ints | list[int] | range


def with_intercept(X: Floats, columns: Iterable[int]) -> Floats:
    """The columns are scaled, so that their units do not decide the rank."""
    chosen = X[:, list(columns)]
    return np.column_stack([np.ones(len(X)), chosen / np.abs(chosen).max(axis=0)])


def residuals(X: Floats, y: Floats, columns: Iterable[int]) -> Floats:
    """y may have several columns."""
    design = with_intercept(X, columns)
    return y - design @ np.linalg.lstsq(design, y)[0]


def rss(X: Floats, y: Floats, columns: Iterable[int]) -> float:
    return float((residuals(X, y, columns) ** 2).sum())


def n_wrong(left: Floats) -> int:
    """Return the number of misclassifications among these residuals."""
    return int((np.abs(left) >= 0.5).sum())


def f_test(before: Any, after: Any, freedom: Any) -> Any:
    """Return the P-value of one more column, which takes the RSS from `before` to `after`."""
    return stats.f.sf((before - after) / after * freedom, 1, freedom)


def best_of(p_value: Any, pool: Any) -> Any:
    """Return the chance that any of `pool` noise columns has so small a P-value."""
    return stats.binom.sf(0, pool, p_value)


def member_p_values(X: Floats, y: Floats, columns: Columns) -> Floats:
    """Return the usual P-value of each column, given the others."""
    without = [rss(X, y, np.delete(columns, place)) for place in range(len(columns))]
    return f_test(np.array(without), rss(X, y, columns), len(y) - len(columns) - 1)


def intervals(X: Floats, y: Floats, columns: Columns) -> Floats:
    """Return the lower and the upper ends of the usual 95% intervals for these columns."""
    design, freedom = np.column_stack([np.ones(len(y)), X[:, columns]]), len(y) - len(columns) - 1
    inverse = np.linalg.pinv(design)
    estimates = inverse @ y
    variances = ((y - design @ estimates) ** 2).sum() / freedom * (inverse**2).sum(axis=1)
    reach = stats.t.ppf(0.975, freedom) * np.sqrt(variances)
    return np.array([estimates - reach, estimates + reach])[:, 1:]


def leave_one_out_error(X: Floats, y: Floats, columns: Iterable[int]) -> float:
    design, errors = with_intercept(X, columns), []
    for row in range(len(y)):
        slopes = np.linalg.lstsq(np.delete(design, row, axis=0), np.delete(y, row))[0]
        errors.append(y[row] - design[row] @ slopes)
    return float(np.sqrt(np.mean(np.square(errors))))


def outliers(left: Floats) -> dict[str, Any]:
    """Return the rows that Hampel's rule finds among these residuals, and their outlyingness."""
    sizes = np.abs(left) / np.median(np.abs(left))
    rows = np.flatnonzero(sizes > 5.2)
    return {"rows": " ".join(map(str, rows + 1))} | {f"row{i + 1}": sizes[i] for i in rows}
