"""Stepwise selection."""

from dataclasses import replace
from typing import Any

from gausscov_core.base.arrays import Bools
from gausscov_core.fit import Fit
from gausscov_core.procedures.lookahead import looked_ahead
from gausscov_core.procedures.subsets import pruned
from gausscov_core.scoring.base import Scorer
from gausscov_core.scoring.dependent import DependentScorer
from gausscov_core.selection.doubts import FORCED
from gausscov_core.selection.guard import Guard
from gausscov_core.selection.loop import Path, enter, retraced, select, to_fit
from gausscov_core.selection.options import Options, spelt_out
from gausscov_core.selection.problem import Problem, make_problem
from gausscov_core.selection.stopping import forward_stop


@spelt_out(Options)
def stepwise(X: Any, y: Any, options: Options) -> Fit:
    """Add the best covariate for as long as it beats the best of as many noise covariates.

    With m covariates selected, and residual sums of squares ss0 before and ss1 after a step,
    u = I(ss1/ss0; (n - m - 2)/2, 1/2) and P = I(u; nu, q - m + 1 - nu), where I is the regularised
    incomplete beta function (Davies and Dümbgen, arXiv:1906.01990, section 4).

    Parameters
    ----------
    X : an array, data frame, sparse matrix, AnnData, Dask array, the X of `read_table`,
        `Interactions` or `Trigonometric`. It is never modified.
    y : one value for each row.
    alpha : stop at the first P-value of at least this. 1 never stops on a P-value.
    nu : compare with the nu-th best noise covariate. Any real number from 1.
    max_covariates, min_covariates : bounds on the number selected, `include` counted. A group
        counts once.
    exclude, include : 0-based indices or names of columns to leave out, or to enter first.
    pool_size : the q of the P-value, when X is a subset of a larger pool.
    intercept : whether to fit one.
    loss : "squared", "huber", "logistic", "kl", "l1", "poisson" (our extension) or a loss object.
    prune : keep the best subset of the selection whose members all beat noise given the others.
    groups : one label for each column. Columns with equal labels enter together.

    The others are our extensions, and not part of the papers.

    null : "permutation" judges each step against permuted residuals, or the permuted scores of
        another loss, as skewed data and few cases need.
    seed : of the permutations.
    lookahead : also try sets of covariates that mask each other.
    fdr : aim at this false discovery rate, in place of `alpha`.
    weights : the inverse variance of each row, up to a factor. They are not sampling weights.
    clusters : a label for each row. Rows with equal labels share a random level.
    kinship : the n-by-n covariance of a random effect, up to a factor, or "estimate".
    serial : True if the rows follow each other in time, or the order of their autoregression.
    offset : a known part of the linear predictor, such as the logarithm of an exposure.

    `weights`, `clusters` and `offset` may also name a column of X or of its `obs`.

    Examples
    --------
    >>> import numpy as np
    >>> X = np.random.default_rng(0).standard_normal((60, 1001))
    >>> stepwise(X[:, :1000], 3 * X[:, 7] - 2 * X[:, 99] + X[:, 1000]).indices.tolist()
    [7, 99]
    """
    return solved(make_problem(X, y, options))


def solved(problem: Problem) -> Fit:
    """Return the fit of one selection."""
    scorer, available = problem.scorer(), problem.available()
    path = select(problem, scorer, available, problem.pool)
    return finish(problem, scorer, path, available, problem.pool, Guard.beside(problem, scorer))[0]


def finish(
    problem: Problem,
    scorer: Scorer,
    path: Path,
    available: Bools,
    pool: int,
    guard: Guard,
) -> tuple[Fit, list[int]]:
    """Return the fit that the forward steps lead to, and its groups that were not given."""
    options, fixed = problem.options, len(problem.included)
    was_forced = options.alpha < 1 and any(p >= options.alpha for p in path.p_values[fixed:])
    if options.lookahead or options.prune:
        scorer.running_inflation()  # the scorer keeps it, which spares the guard a pass
    if options.fdr is not None:
        path = _cut_at_rate(problem, scorer, path, options.fdr)
    if options.lookahead or options.prune:
        path = _revised(problem, scorer, path, available, pool)
    found = path.groups[fixed:]
    if found and options.prune and was_forced:
        path.doubts.append(FORCED)
    jointly = options.prune or path.stop_reason == "lookahead"
    # Steps that only min_covariates let in claim nothing.
    claimed = found
    while claimed and not options.fdr and path.p_values[fixed + len(claimed) - 1] >= options.alpha:
        claimed = claimed[:-1]
    path.doubts += guard.notes_on(claimed, jointly, path.scores[fixed:], scorer)
    if found and options.fdr:
        path.doubts += guard.notes_on_rate(found)
    return to_fit(problem, scorer, path), found


def _revised(problem: Problem, scorer: Scorer, path: Path, available: Bools, pool: int) -> Path:
    """Return the path after looking ahead and pruning. These hold a covariance at its estimate."""
    if isinstance(scorer, DependentScorer):
        whitened = problem.whitened(scorer.whitening)
        path = _revised(whitened, whitened.scorer(), path, available, pool)
        return retraced(problem, scorer, path)
    if problem.options.lookahead:
        path = looked_ahead(problem, scorer, path, available, pool)
    if problem.options.prune and path.stop_reason != "lookahead":
        path = pruned(problem, scorer, path, pool)
    return path


def _cut_at_rate(problem: Problem, scorer: Scorer, path: Path, fdr: float) -> Path:
    fixed = len(problem.included)
    count = fixed + forward_stop(path.p_values[fixed:], fdr)
    if count == len(path.groups) and path.stop_reason != "p_value":
        return path
    shorter = enter(problem, scorer, path.groups[:count])
    return replace(shorter, p_values=path.p_values[:count], stop_reason="fdr", remarks=path.remarks)
