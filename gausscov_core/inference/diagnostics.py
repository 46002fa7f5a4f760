"""What the residuals of a fit say about single observations."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.frames import response_values
from gausscov_core.base.validation import check_vector


@dataclass(frozen=True, eq=False, kw_only=True)
class Outliers:
    """0-based rows, and their absolute residuals in units of the median absolute residual."""

    indices: Ints
    outlyingness: Floats


def misclassifications(y: Any, fitted: Any) -> int:
    """Count the class codes that are 0.5 or more from their fitted value.

    Parameters
    ----------
    y, fitted : array-like of shape (n,)
        The class codes, such as 0 and 1, and the fitted values.

    Returns
    -------
    int
        The number of misclassified rows.

    References
    ----------
    Davies (2018), Lasso, knockoff and Gaussian covariates: a comparison,
    arXiv:1805.01862, section 2.5. The papers state no rule, so the 0.5 is our reading.

    Examples
    --------
    >>> import gausscov_core as gc
    >>> gc.misclassifications([0, 1, 2], [0.2, 0.5, 2.4])
    1
    """
    return int((_absolute_residuals(y, fitted) >= 0.5).sum())


def hampel_outliers(y: Any, fitted: Any, threshold: float = 5.2) -> Outliers:
    """Return the rows whose absolute residual is far above the median one.

    Parameters
    ----------
    y, fitted : array-like of shape (n,)
        The observed and the fitted values.
    threshold : float, default 5.2
        An outlier's absolute residual exceeds this many times the median one.

    Returns
    -------
    Outliers
        `indices` are the 0-based rows, and `outlyingness` their residuals in units of the median.

    References
    ----------
    Davies (2017), Stepwise Choice of Covariates in High Dimensional Regression,
    arXiv:1610.05131, section 4.3, after Hampel (1985).

    Examples
    --------
    >>> import gausscov_core as gc
    >>> gc.hampel_outliers([1, -1, 1, 9], [0, 0, 0, 0]).indices.tolist()
    [3]
    """
    residuals = _absolute_residuals(y, fitted)
    typical = np.median(residuals)
    indices = np.flatnonzero(residuals > threshold * typical)
    with np.errstate(divide="ignore"):
        return Outliers(indices=indices, outlyingness=residuals[indices] / typical)


def _absolute_residuals(y: Any, fitted: Any) -> Floats:
    observed, predicted = check_vector(response_values(y)[0], "y"), check_vector(fitted, "fitted")
    if len(observed) != len(predicted):
        raise ValueError(f"y has {len(observed)} values, but fitted has {len(predicted)}")
    return np.abs(observed - predicted)
