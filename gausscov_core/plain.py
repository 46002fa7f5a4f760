"""The Gaussian covariate method for least squares, written to be read beside the papers.

It is slow, checks little, and uses nothing else of this package. The functions of the same names
in `gausscov_core` are fast, and the tests hold them to these. Numbers of equations, theorems and
sections are those of Davies and Dümbgen, *A Model-free Approach to Linear Least Squares
Regression* (2019, arXiv:1906.01990), and so is the notation:

    n, q    the numbers of rows and of candidate covariates
    ss0     the residual sum of squares of the covariates selected so far
    ss1     the same with one more covariate

Columns count from 0 here, and from 1 in the papers. The intercept takes one degree of freedom,
but it is none of the q candidates.
"""

from collections.abc import Collection, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

__all__ = ["all_subsets", "dependency_graph", "repeated_stepwise", "stepwise"]

Floats = NDArray[np.float64]

# A vector of which a fit leaves less than this share of its length is fitted exactly.
_ROUNDING = 1e-11
# Sums of squares that differ by less than this share of ss0 are equal.
_TIE = 1e-13


class Selection(NamedTuple):
    """The selected columns, their P-values, and the residual sum of squares after each."""

    indices: NDArray[np.int64]
    p_values: Floats
    rss: Floats


class Graph(NamedTuple):
    """The pairs of columns i < j that are joined, sorted."""

    edges: NDArray[np.int64]


def _p_value_against_one(ss1: float, ss0: float, n: int, m1: int) -> float:
    """Theorem 2.1 (ii): the chance that one Gaussian covariate would do as well.

        P(SS1 < ss1) = pbeta(ss1 / ss0, (n - m1) / 2, 1 / 2)

    The larger of the two fits has m1 columns, counting the intercept.
    """
    return float(special.betainc((n - m1) / 2, 1 / 2, min(ss1 / ss0, 1)))


def _p_value_against_many(p_against_one: float, n_left: int, nu: float) -> float:
    """Equations (2) and (16): the chance that the nu-th best of `n_left` would do as well.

    The P-values of Gaussian covariates are independent and uniform. So the nu-th smallest of
    them has the distribution Beta(nu, n_left + 1 - nu) of section 4.3. For nu = 1 this is (2):

        P = 1 - (1 - p_against_one)^n_left

    If fewer than nu are left, the worst of them stands for the nu-th best.
    """
    nu = min(nu, n_left)
    return float(special.betainc(nu, n_left + 1 - nu, p_against_one))


def stepwise(
    X: ArrayLike,
    y: ArrayLike,
    alpha: float = 0.01,
    nu: float = 1,
    *,
    max_covariates: int | None = None,
    exclude: Collection[int] = (),
    intercept: bool = True,
) -> Selection:
    """Section 4.1: add the best covariate for as long as its P-value is below alpha.

    Parameters
    ----------
    X : array-like of shape (n, q)
        The candidates.
    y : array-like of shape (n,)
        The response.
    alpha : float, default 0.01
        The cut-off. 1 never stops on a P-value.
    nu : float, default 1
        Compare with the nu-th best Gaussian covariate, as in section 4.3.
    max_covariates : int, optional
        Select at most this many.
    exclude : list of int, optional
        Columns that are no candidates, and do not count in q.
    intercept : bool, default True
        Whether to fit an intercept.

    Returns
    -------
    Selection
        `indices`, `p_values` and `rss`, in order of entry.

    Examples
    --------
    >>> import numpy as np
    >>> from gausscov_core import plain
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 1000))
    >>> y = 3 * X[:, 7] - 2 * X[:, 99] + rng.standard_normal(60)
    >>> plain.stepwise(X, y).indices.tolist()
    [7, 99]
    """
    X, y = _checked(X, y, alpha, nu, intercept)
    n, q = X.shape
    if not set(exclude) <= set(range(q)):
        raise ValueError(f"exclude must hold column numbers from 0 to {q - 1}")
    left = sorted(set(range(q)) - set(exclude))
    selected: list[int] = []
    p_values, rss = [], []
    while left and len(selected) != max_covariates:
        m1 = intercept + len(selected) + 1
        residual = _residuals(y, X[:, selected])
        ss0 = float(residual @ residual)
        if m1 == n or ss0 == 0:  # no degree of freedom is left, or nothing to explain
            break

        ss1 = _rss_with_each(X[:, left], X[:, selected], residual)
        best = int(np.argmax(ss1 <= ss1.min() + _TIE * ss0))  # of equals, the first
        if ss1[best] == np.inf:
            break

        p_against_one = _p_value_against_one(ss1[best], ss0, n, m1)
        p_value = _p_value_against_many(p_against_one, len(left), nu)
        if p_value >= alpha and alpha < 1:
            break
        selected.append(left.pop(best))
        p_values.append(p_value)
        rss.append(ss1[best])
    return Selection(np.array(selected, dtype=np.int64), np.array(p_values), np.array(rss))


def repeated_stepwise(
    X: ArrayLike, y: ArrayLike, alpha: float = 0.01, *, nu: float = 1, exclude: Collection[int] = ()
) -> list[Selection]:
    """Section 4.4: select, eliminate what was selected, and repeat until nothing is selected.

    The arguments are those of `stepwise`. It returns the selections in the order found.
    """
    used = list(exclude)
    selections: list[Selection] = []
    while True:
        selection = stepwise(X, y, alpha, nu, exclude=used)
        if len(selection.indices) == 0:
            return selections
        selections.append(selection)
        used += selection.indices.tolist()


def all_subsets(X: ArrayLike, y: ArrayLike, alpha: float = 0.01) -> list[Selection]:
    """Section 3: the largest subsets in which each covariate has a P-value below alpha.

    Each member is compared with one Gaussian covariate, given the other members. It returns the
    subsets from the smallest residual sum of squares on. The time doubles with each column.
    """
    X, y = _checked(X, y, alpha, 1, intercept=True)
    n, q = X.shape
    subsets = [subset for size in range(q + 1) for subset in combinations(range(q), size)]
    rss = {subset: _rss(y, X[:, list(subset)]) for subset in subsets}

    def p_value(member: int, subset: tuple[int, ...]) -> float:
        ss0 = rss[tuple(other for other in subset if other != member)]
        return _p_value_against_one(rss[subset], ss0, n, 1 + len(subset)) if ss0 > 0 else 1.0

    # The first step keeps the subsets whose members all beat noise.
    valid = {}
    for subset in subsets:
        if 0 < len(subset) < n - 1:
            p_values = [p_value(member, subset) for member in subset]
            if max(p_values) < alpha:
                valid[subset] = p_values
    # The second eliminates those that are a strict subset of another.
    maximal = [one for one in valid if not any(set(one) < set(other) for other in valid)]
    return [
        Selection(np.array(subset), np.array(valid[subset]), _rss_after_each(subset, rss))
        for subset in sorted(maximal, key=lambda subset: rss[subset])
    ]


def dependency_graph(
    X: ArrayLike, alpha: float = 0.05, nu: float = 1, repeated: bool = False
) -> Graph:
    """Section 6.1.2: each column selects from the others, at the level alpha / q.

    Two columns are joined if either selects the other. With `repeated`, each column uses
    `repeated_stepwise`.
    """
    X = np.asarray(X, dtype=float)
    q = X.shape[1]
    edges = set()
    for node in range(q):
        if repeated:
            selections = repeated_stepwise(X, X[:, node], alpha / q, nu=nu, exclude=[node])
        else:
            selections = [stepwise(X, X[:, node], alpha / q, nu, exclude=[node])]
        for selection in selections:
            edges |= {(min(node, other), max(node, other)) for other in selection.indices.tolist()}
    return Graph(np.array(sorted(edges), dtype=np.int64).reshape(-1, 2))


def _residuals(values: Floats, covariates: Floats) -> Floats:
    """Return what least squares on the covariates leaves of a vector, or of each column."""
    lengths = np.linalg.norm(covariates, axis=0)
    design = covariates[:, lengths > 0] / lengths[lengths > 0]  # so that units do not matter
    residuals = values - design @ np.linalg.lstsq(design, values, rcond=_ROUNDING)[0]
    is_rounding = np.linalg.norm(residuals, axis=0) <= _ROUNDING * np.linalg.norm(values, axis=0)
    return np.where(is_rounding, 0.0, residuals)


def _rss(y: Floats, covariates: Floats) -> float:
    return float((_residuals(y, covariates) ** 2).sum())


def _rss_with_each(candidates: Floats, selected: Floats, residual: Floats) -> Floats:
    """Return ss1 for each candidate. It is infinite for one that adds nothing to the selected.

    To add a candidate to a fit is to regress the fit's residual on the candidate's own residual.
    """
    own = _residuals(candidates, selected)
    squares = (own**2).sum(axis=0)
    is_new = squares > 0
    slopes = residual @ own[:, is_new] / squares[is_new]
    ss1 = np.full(len(squares), np.inf)
    ss1[is_new] = ((residual[:, None] - slopes * own[:, is_new]) ** 2).sum(axis=0)
    return ss1


def _rss_after_each(subset: Sequence[int], rss: dict[tuple[int, ...], float]) -> Floats:
    return np.array([rss[tuple(subset[: k + 1])] for k in range(len(subset))])


def _checked(
    X: ArrayLike, y: ArrayLike, alpha: float, nu: float, intercept: bool
) -> tuple[Floats, Floats]:
    """Return X and y as arrays. To fit an intercept is to centre them."""
    X, y = np.asarray(X, dtype=float), np.asarray(y, dtype=float)
    if X.ndim != 2 or y.shape != X.shape[:1]:
        raise ValueError(f"X must be n by q and y of length n, but they are {X.shape}, {y.shape}")
    if not (np.isfinite(X).all() and np.isfinite(y).all()):
        raise ValueError("X and y must not hold NaN or infinity")
    if not (0 < alpha <= 1 and nu >= 1):
        raise ValueError(f"alpha must be in (0, 1] and nu at least 1, but they are {alpha}, {nu}")
    if not intercept:
        return X, y
    # Subtracting the first row first makes a constant exactly 0, whatever the rounding of a mean.
    X, y = X - X[0], y - y[0]
    return X - X.mean(axis=0), y - y.mean()
