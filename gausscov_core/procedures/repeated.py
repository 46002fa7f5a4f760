"""Several approximations: from what is left, or with each selected covariate left out in turn."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gausscov_core.assembly import problem_for, rule_for, scorer_for
from gausscov_core.base.arrays import Floats
from gausscov_core.base.validation import check_count
from gausscov_core.fit import Fit, each_warning_once
from gausscov_core.guard.fits import Guard
from gausscov_core.options import Options
from gausscov_core.procedures.forward import finish, stepwise
from gausscov_core.selection.loop import walk


@each_warning_once()
def repeated_stepwise(
    X: Any, y: Any, alpha: float = 0.01, max_approximations: int | None = None, **options: Any
) -> Sequence[Fit]:
    """Select, set the selected covariates aside, and select again until none beats noise.

    Where many columns carry the same signal, as genes do, one selection shows only a few of them.
    The papers call each selection an *approximation*. The pool q shrinks as columns are used up.

    Parameters
    ----------
    X, y : array-like
        The candidates and the response, as for `stepwise`.
    alpha : float, default 0.01
        A covariate enters only if its P-value is below this.
    max_approximations : int, optional
        Stop after this many selections.
    **options
        Any other option of `stepwise`.

    Returns
    -------
    list of Fit
        The approximations, in the order in which they were found. It may be empty.

    References
    ----------
    Davies and Dümbgen (2019), A Model-free Approach to Linear Least Squares Regression,
    arXiv:1906.01990, section 4.4.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 50))
    >>> X[:, 1] = X[:, 0] + X[:, 1] / 2  # the first two columns are alike
    >>> y = X[:, 0] + rng.standard_normal(60) / 4
    >>> [fit.names for fit in gc.repeated_stepwise(X, y)]
    [['x1'], ['x2']]
    """
    problem = problem_for(X, y, Options(alpha, **options))
    limit = problem.groups.count
    if max_approximations is not None:
        limit = check_count(max_approximations, "max_approximations")
    scorer = scorer_for(problem)
    guard = Guard(problem, scorer.source_in_rows()) if problem.options.guard else None
    available = problem.available()
    pool = problem.pool
    fits: list[Fit] = []
    while len(fits) < limit:
        path = walk(problem, scorer, rule_for(problem), available, pool)
        fit, found = finish(problem, scorer, path, available, pool, guard)
        if not found:
            break
        fits.append(fit)
        available[found] = False
        pool -= len(found)
    return fits


@each_warning_once()
def alternative_approximations(
    X: Any, y: Any, alpha: float = 0.01, depth: int = 1, **options: Any
) -> Sequence[Fit]:
    """Select, and then select again without each selected covariate in turn.

    Unlike `repeated_stepwise`, it lets the selections overlap.

    Parameters
    ----------
    X, y : array-like
        The candidates and the response, as for `stepwise`.
    alpha : float, default 0.01
        A covariate enters only if its P-value is below this.
    depth : int, default 1
        How many covariates may be left out at once.
    **options
        Any other option of `stepwise`.

    Returns
    -------
    list of Fit
        The distinct selections, the one with the smallest RSS first.

    References
    ----------
    The function f3st of the authors' R package gausscov 1.1.8. It is not in the three papers.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 50))
    >>> X[:, 1] = X[:, 0] + X[:, 1] / 2  # the first two columns are alike
    >>> y = X[:, 0] + rng.standard_normal(60) / 4
    >>> [fit.names for fit in gc.alternative_approximations(X, y)]
    [['x1'], ['x2']]
    """
    problem = problem_for(X, y, Options(alpha, **options))
    scorer = scorer_for(problem)
    guard = Guard(problem, scorer.source_in_rows()) if problem.options.guard else None
    fits: dict[frozenset[int], Fit] = {}
    omissions: set[frozenset[int]] = {frozenset()}
    for _ in range(check_count(depth, "depth") + 1):
        deeper: set[frozenset[int]] = set()
        for omitted in sorted(omissions, key=sorted):
            available = problem.available()
            available[list(omitted)] = False
            pool = problem.pool - len(omitted)
            path = walk(problem, scorer, rule_for(problem), available, pool)
            fit, found = finish(problem, scorer, path, available, pool, guard)
            if found:
                fits.setdefault(frozenset(found), fit)
            deeper.update(omitted | {group} for group in found)
        omissions = deeper
    return sorted(fits.values(), key=lambda fit: fit.rss[-1])


def first_approximations(X: Any, y: Any, count: int, **options: Any) -> list[Fit]:
    """Return up to `count` fits of repeated selection, or else the empty selection."""
    if check_count(count, "n_approximations", 1) > 1:
        fits = repeated_stepwise(X, y, max_approximations=count, **options)
        if fits:
            return list(fits)
    return [stepwise(X, y, **options)]


def averaged_coefficients(fits: Sequence[Fit]) -> tuple[Floats, float]:
    """Return the fits' mean slope for each candidate, and their mean intercept."""
    slopes = np.zeros(fits[0]._n_columns)
    for fit in fits:
        slopes[fit._candidate_indices] += fit.coef / len(fits)
    return slopes, float(np.mean([fit.intercept for fit in fits]))


def averaged_fit(fits: Sequence[Fit], X: Any, *, offset: Any = None) -> Floats:
    """Return the mean of the fitted values of several approximations.

    Parameters
    ----------
    fits : list of Fit
        Such as the result of `repeated_stepwise`.
    X : array-like of shape (n, q)
        The rows to predict.
    offset : array-like of shape (n,), optional
        The offset of these rows, if the fits had one.

    Returns
    -------
    ndarray of shape (n,)
        The mean prediction for each row.

    References
    ----------
    Davies (2018), Lasso, knockoff and Gaussian covariates: a comparison,
    arXiv:1805.01862, section 2.5.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 50))
    >>> X[:, 1] = X[:, 0] + X[:, 1] / 2  # the first two columns are alike
    >>> y = X[:, 0] + rng.standard_normal(60) / 4
    >>> gc.averaged_fit(gc.repeated_stepwise(X, y), X).shape
    (60,)
    """
    if not len(fits):
        raise ValueError("fits is empty, so there is nothing to average")
    return np.mean([fit.predict(X, offset=offset) for fit in fits], axis=0)
