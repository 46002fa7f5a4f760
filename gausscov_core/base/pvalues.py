"""P-values and thresholds. All work in the lower tail, so small values keep their digits."""

import math
from typing import Any

import numpy as np
from scipy import special

from gausscov_core.base.validation import check_count, check_nu, check_probability

# Below this the library's tails lose digits to underflow in intermediate products.
_DEEP_TAIL = 1e-200


def single_p_value(ratio: Any, dof: Any, width: Any = 1) -> Any:
    """Return the chance that `width` noise covariates shrink the RSS to `ratio` of it or less.

    `dof` counts the residual degrees of freedom after they enter.
    """
    return special.betainc(dof / 2, width / 2, ratio)


def pooled_p_value(single: Any, pool: Any, nu: float = 1) -> Any:
    """Return the chance that the `nu`-th best of `pool` noise covariates beats P = `single`.

    A pool of fewer than `nu` is represented by its worst member.
    """
    order = nu if nu == 1 else np.minimum(nu, pool)
    return special.betainc(order, pool + 1 - order, single)


def critical_single_p_value(alpha: float, pool: Any, nu: float = 1) -> Any:
    """Return the single P-value whose pooled one equals `alpha`."""
    order = np.minimum(nu, pool)
    return special.betaincinv(order, pool + 1 - order, alpha)


def critical_ratio(alpha: float, dof: Any, pool: Any, nu: float = 1, width: Any = 1) -> Any:
    """Return the RSS ratio at which the pooled P-value of `width` columns equals `alpha`."""
    return special.betaincinv(dof / 2, width / 2, critical_single_p_value(alpha, pool, nu))


def log_single_p_value(ratio: float, dof: int, width: int) -> float:
    """Return the logarithm of `single_p_value`, which still ranks where that underflows."""
    single = single_p_value(ratio, dof, width)
    if single > _DEEP_TAIL:
        return math.log(single)
    if ratio == 0:
        return -math.inf
    a, b = dof / 2, width / 2
    leading_term = a * math.log(ratio) + (b - 1) * math.log1p(-ratio)
    return leading_term - math.log(a) - float(special.betaln(a, b))


def log_chi_squared_p_value(statistic: float, width: int) -> float:
    """Return the logarithm of the chi-squared tail with `width` degrees of freedom."""
    single = special.chdtrc(width, statistic)
    if single > _DEEP_TAIL:
        return math.log(single)
    return (width / 2 - 1) * math.log(statistic / 2) - statistic / 2 - math.lgamma(width / 2)


def stopping_threshold(
    n: int,
    q: int,
    alpha: float = 0.01,
    nu: float = 1,
    n_selected: int = 0,
    intercept: bool = True,
) -> float:
    """Return the share of the RSS that the next covariate must remove to be selected.

    It solves P = alpha for 1 - ss1 / ss0, where P is the P-value of `stepwise`.

    Parameters
    ----------
    n, q : int
        The numbers of rows and of candidates.
    alpha, nu : float
        As for `stepwise`.
    n_selected : int, default 0
        The number of covariates in the fit so far.
    intercept : bool, default True
        Whether the fit has an intercept.

    Returns
    -------
    float
        The share, between 0 and 1.

    References
    ----------
    Davies and Dümbgen (2019), A Model-free Approach to Linear Least Squares Regression,
    arXiv:1906.01990, equation (3).

    Examples
    --------
    >>> import gausscov_core as gc
    >>> round(gc.stopping_threshold(72, 3571), 4)
    0.2707
    """
    n_selected = check_count(n_selected, "n_selected")
    dof = check_count(n, "n", n_selected + 2 + intercept) - n_selected - 1 - intercept
    pool = check_count(q, "q", n_selected + 1) - n_selected
    return 1 - float(critical_ratio(check_probability(alpha, "alpha"), dof, pool, check_nu(nu)))


def asymptotic_threshold(n: int, q: int, alpha: float = 0.01) -> float:
    """Return the limit of `stopping_threshold` for large n and q.

    It is::

        (2 log(q) - log(log(q)) - 2 log(-log(1 - alpha)) - log(pi)) / n

    Parameters
    ----------
    n, q : int
        The numbers of rows and of candidates.
    alpha : float, default 0.01
        As for `stepwise`.

    Returns
    -------
    float
        The share of the RSS that the first covariate must remove.

    References
    ----------
    Davies and Dümbgen (2019), A Model-free Approach to Linear Least Squares Regression,
    arXiv:1906.01990, Theorem 4.1.

    Examples
    --------
    >>> import gausscov_core as gc
    >>> round(gc.asymptotic_threshold(72, 3571), 4)
    0.3099
    """
    log_q = math.log(check_count(q, "q", 2))
    if check_probability(alpha, "alpha") == 1:
        return 0.0
    rate = -math.log1p(-alpha)
    return (2 * log_q - math.log(log_q * math.pi) - 2 * math.log(rate)) / check_count(n, "n", 1)
