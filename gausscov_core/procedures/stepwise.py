"""Stepwise selection: once, repeatedly, and with each selected covariate left out in turn."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gausscov_core.engine.arrays import Bools, Floats
from gausscov_core.engine.problem import Problem, make_problem
from gausscov_core.engine.selection import select, to_fit
from gausscov_core.engine.validation import check_count
from gausscov_core.fit import Fit
from gausscov_core.procedures.subsets import pruned
from gausscov_core.scoring.base import Scorer


def stepwise(
    X: Any,
    y: Any,
    alpha: float = 0.01,
    nu: float = 1,
    max_covariates: int | None = None,
    min_covariates: int = 0,
    exclude: Any = (),
    include: Any = (),
    pool_size: int | None = None,
    intercept: bool = True,
    loss: Any = "squared",
    prune: bool = False,
    *,
    groups: Any = None,
) -> Fit:
    """Add the best covariate for as long as it beats the best of as many noise covariates.

    With m covariates selected, and residual sums of squares ss0 before and ss1 after a step,
    u = I(ss1/ss0; (n - m - 2)/2, 1/2) and P = I(u; nu, q - m + 1 - nu), where I is the regularised
    incomplete beta function (Davies and Dümbgen, arXiv:1807.09633, section 4).

    Parameters
    ----------
    X : array, DataFrame, sparse matrix, `Interactions` or `Trigonometric`. Never modified.
    y : one value for each row.
    alpha : stop at the first P-value of at least this. 1 never stops on a P-value.
    nu : compare with the nu-th best noise covariate. Any real number from 1.
    max_covariates, min_covariates : bounds on the number selected, `include` counted. A group
        counts once.
    exclude, include : 0-based indices or names of columns to leave out, or to enter first.
    pool_size : the q of the P-value, when X is a subset of a larger pool.
    intercept : whether to fit one.
    loss : "squared", "huber", "logistic", "kl", "l1" or a loss object.
    prune : keep the best subset of the selection whose members all beat noise given the others.
    groups : one label for each column. Columns with equal labels enter together.

    Examples
    --------
    >>> X = np.random.default_rng(0).standard_normal((60, 1001))
    >>> stepwise(X[:, :1000], 3 * X[:, 7] - 2 * X[:, 99] + X[:, 1000]).indices.tolist()
    [7, 99]
    """
    limits = (max_covariates, min_covariates, exclude, include, pool_size)
    problem = make_problem(X, y, alpha, nu, *limits, intercept, loss, prune, groups)
    return _approximate(problem, problem.scorer(), problem.available(), problem.pool)[0]


def repeated_stepwise(
    X: Any, y: Any, alpha: float = 0.01, max_approximations: int | None = None, **options: Any
) -> Sequence[Fit]:
    """Select, set the selected covariates aside, and select again until none beats noise.

    The pool shrinks as columns are used up. `options` are those of `stepwise`. Section 4.4 of
    Davies and Dümbgen.

    >>> X = np.random.default_rng(0).standard_normal((60, 50))
    >>> X[:, 2] = X[:, 1] + X[:, 2] / 2
    >>> [fit.names for fit in repeated_stepwise(X[:, 1:], X[:, 1] + X[:, 0] / 4)]
    [['x1'], ['x2']]
    """
    problem = make_problem(X, y, alpha, **options)
    limit = problem.groups.count
    if max_approximations is not None:
        limit = check_count(max_approximations, "max_approximations")
    scorer, available, pool = problem.scorer(), problem.available(), problem.pool
    fits: list[Fit] = []
    while len(fits) < limit:
        fit, found = _approximate(problem, scorer, available, pool)
        if not found:
            break
        fits.append(fit)
        available[found] = False
        pool -= len(found)
    return fits


def alternative_approximations(
    X: Any, y: Any, alpha: float = 0.01, depth: int = 1, **options: Any
) -> Sequence[Fit]:
    """Select, then select again without each selected covariate in turn, `depth` levels down.

    Returns the distinct selections, smallest RSS first. `options` are those of `stepwise`.

    >>> X = np.random.default_rng(0).standard_normal((60, 50))
    >>> X[:, 2] = X[:, 1] + X[:, 2] / 2
    >>> [fit.names for fit in alternative_approximations(X[:, 1:], X[:, 1] + X[:, 0] / 4)]
    [['x1'], ['x2']]
    """
    problem = make_problem(X, y, alpha, **options)
    scorer = problem.scorer()
    fits: dict[frozenset[int], Fit] = {}
    omissions: set[frozenset[int]] = {frozenset()}
    for _ in range(check_count(depth, "depth") + 1):
        deeper: set[frozenset[int]] = set()
        for omitted in sorted(omissions, key=sorted):
            available = problem.available()
            available[list(omitted)] = False
            fit, found = _approximate(problem, scorer, available, problem.pool - len(omitted))
            if found:
                fits.setdefault(frozenset(found), fit)
            deeper.update(omitted | {group} for group in found)
        omissions = deeper
    return sorted(fits.values(), key=lambda fit: fit.rss[-1])


def averaged_fit(fits: Sequence[Fit], X: Any) -> Floats:
    """The mean of the fitted values of several approximations."""
    if not len(fits):
        raise ValueError("fits is empty, so there is nothing to average")
    return np.mean([fit.predict(X) for fit in fits], axis=0)


def _approximate(
    problem: Problem, scorer: Scorer, available: Bools, pool: int
) -> tuple[Fit, list[int]]:
    """One approximation, and the groups in it that were found rather than given."""
    path = select(problem, scorer, available, pool)
    if problem.prune:
        path = pruned(problem, scorer, path, pool)
    return to_fit(problem, scorer, path), path.groups[len(problem.included) :]
