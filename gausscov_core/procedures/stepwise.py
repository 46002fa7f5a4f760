"""Stepwise selection."""

from typing import Any

from gausscov_core.engine.arrays import Bools
from gausscov_core.engine.options import Options, spelt_out
from gausscov_core.engine.problem import Problem, make_problem
from gausscov_core.engine.selection import Path, select, to_fit
from gausscov_core.fit import Fit
from gausscov_core.procedures.subsets import pruned
from gausscov_core.scoring.base import Scorer


@spelt_out(Options)
def stepwise(X: Any, y: Any, options: Options) -> Fit:
    """Add the best covariate for as long as it beats the best of as many noise covariates.

    With m covariates selected, and residual sums of squares ss0 before and ss1 after a step,
    u = I(ss1/ss0; (n - m - 2)/2, 1/2) and P = I(u; nu, q - m + 1 - nu), where I is the regularised
    incomplete beta function (Davies and Dümbgen, arXiv:1906.01990, section 4).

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
    >>> import numpy as np
    >>> X = np.random.default_rng(0).standard_normal((60, 1001))
    >>> stepwise(X[:, :1000], 3 * X[:, 7] - 2 * X[:, 99] + X[:, 1000]).indices.tolist()
    [7, 99]
    """
    problem = make_problem(X, y, options)
    return approximate(problem, problem.scorer(), problem.available(), problem.pool)[0]


def approximate(
    problem: Problem, scorer: Scorer, available: Bools, pool: int
) -> tuple[Fit, list[int]]:
    """One approximation, and the groups in it that were found rather than given."""
    return finish(problem, scorer, select(problem, scorer, available, pool), pool)


def finish(problem: Problem, scorer: Scorer, path: Path, pool: int) -> tuple[Fit, list[int]]:
    if problem.options.prune:
        path = pruned(problem, scorer, path, pool)
    return to_fit(problem, scorer, path), path.groups[len(problem.included) :]
