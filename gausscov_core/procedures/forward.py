"""Stepwise selection."""

from typing import Any

from gausscov_core.assembly import problem_for, scorer_for, select
from gausscov_core.base.arrays import Bools
from gausscov_core.extensions.lookahead import looked_ahead
from gausscov_core.extensions.rows import whitened
from gausscov_core.extensions.rules import cut_at_rate
from gausscov_core.extensions.settling import retraced
from gausscov_core.fit import Fit
from gausscov_core.guard.fits import Guard
from gausscov_core.options import Options, spelt_out
from gausscov_core.procedures.subsets import pruned
from gausscov_core.scoring.base import Scorer
from gausscov_core.selection.loop import Path
from gausscov_core.selection.problem import Problem
from gausscov_core.selection.result import to_fit


@spelt_out(Options)
def stepwise(X: Any, y: Any, options: Options) -> Fit:
    """Add the best covariate for as long as it beats the best of as many noise covariates.

    Each step takes the column of X that lowers the residual sum of squares (RSS) most. Its P-value
    is the chance that Gaussian noise, in place of the remaining columns, would do as well. With
    n rows, q candidates, m of them selected, and an RSS of ss0 before and ss1 after the step::

        u = I(ss1 / ss0; (n - m - 2) / 2, 1 / 2)
        P = I(u; nu, q - m + 1 - nu)

    I is the regularised incomplete beta function. For nu = 1, P is 1 - (1 - u)^(q - m).

    Parameters
    ----------
    X : array-like of shape (n, q)
        The candidates: an array, data frame, sparse matrix, AnnData or Dask array, the X of
        `read_table`, `Interactions` or `Trigonometric`. It is never modified.
    y : array-like of shape (n,)
        The response.
    alpha : float, default 0.01
        Stop at the first P-value of at least this. 1 never stops on a P-value.
    nu : float, default 1
        Compare with the nu-th best noise covariate. A larger value misses fewer true covariates
        and admits more false ones. `false_positives` tells how many.
    max_covariates, min_covariates : int, optional
        Bounds on the number selected. `include` counts, and a group counts once.
    exclude, include : list of int or str, optional
        Columns to leave out, or to enter first, by 0-based index or by name.
    pool_size : int, optional
        The q of the P-value, if X is part of a larger pool of candidates.
    intercept : bool, default True
        Whether to fit an intercept.
    loss : str or loss object, default "squared"
        "squared" is least squares. "huber" and "l1" resist gross errors. For y between 0 and 1,
        "kl" is logistic regression, as R's `glm` fits it. "logistic" is not: it is least squares
        through the logistic function. "poisson" (our extension) fits counts as `glm` does. The
        tests are the papers', not `glm`'s: they divide the fall in the loss by the dispersion
        before the step, and for counts that gives a larger P. See also `Huber`, `L1` and `Loss`.
    prune : bool, default False
        Keep the best subset of the selection whose members all beat noise given the others.
    groups : array-like of shape (q,), optional
        A label for each column. Columns with equal labels enter together.
    null : {"gaussian", "permutation"}, default "gaussian"
        Our extension. "permutation" judges each step against permuted residuals, as skewed data
        and rare events need.
    seed : int, default 0
        The seed of the permutations.
    lookahead : bool, default False
        Our extension. Also try sets of covariates that mask each other.
    fdr : float, optional
        Our extension. Aim at this false discovery rate, in place of `alpha`.
    serial : bool or int, default False
        Our extension. True if the rows follow each other in time, or the order of their
        autoregression.
    guard : bool, default True
        Our extension. Check the result, and warn where its P-values may be too small. False gives
        the same result sooner.
    weights : array-like of shape (n,) or str, optional
        Our extension. The inverse variance of each row, up to a factor. They are not sampling
        weights. Here and for `clusters` and `offset`, text names a column of X or of its `obs`.
    clusters : array-like of shape (n,) or str, optional
        Our extension. A label for each row. Rows with equal labels share a random level.
    kinship : array of shape (n, n) or "estimate", optional
        Our extension. The covariance of a random effect, up to a factor.
    offset : array-like of shape (n,) or str, optional
        Our extension. A known part of the linear predictor, such as the log of an exposure.

    Returns
    -------
    Fit
        The covariates in order of entry, with P-values and coefficients. Print it for a table.

    Notes
    -----
    A selected covariate beats noise. It need not be a cause, since a correlated column can stand
    in for one. A `FitWarning` is raised where skewed data or dependent rows make the P-values too
    small. NaN, infinity and arguments out of range raise a `ValueError`.

    References
    ----------
    Davies and Dümbgen (2019), A Model-free Approach to Linear Least Squares Regression,
    arXiv:1906.01990, section 4.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 1000))
    >>> y = 3 * X[:, 7] - 2 * X[:, 99] + rng.standard_normal(60)
    >>> fit = gc.stepwise(X, y)
    >>> fit.indices.tolist(), fit.names
    ([7, 99], ['x8', 'x100'])
    >>> fit.predict(X).shape
    (60,)
    """
    return solved(problem_for(X, y, options))


def solved(problem: Problem) -> Fit:
    """Return the fit of one selection."""
    scorer = scorer_for(problem)
    path = select(problem, scorer)
    guard = Guard(problem, scorer.source_in_rows()) if problem.options.guard else None
    return finish(problem, scorer, path, problem.available(), problem.pool, guard)[0]


def finish(
    problem: Problem, scorer: Scorer, path: Path, available: Bools, pool: int, guard: Guard | None
) -> tuple[Fit, list[int]]:
    """Return the fit that the forward steps lead to, and its groups that were not included."""
    options = problem.options
    n_included = len(problem.included)
    largest_p_value = max(path.p_values[n_included:], default=0)
    was_forced = options.prune and options.alpha < 1 and largest_p_value >= options.alpha
    if options.fdr:
        path = cut_at_rate(problem, scorer, path, options.fdr)
    if options.prune or options.lookahead:
        if guard:
            guard.take_note_of(scorer, path.groups)
        path = _revised(problem, scorer, path, available, pool)
    fit = to_fit(problem, scorer, path)
    if guard:
        fit = guard.checked(fit, scorer, was_forced)
    return fit, path.groups[n_included:]


def _revised(problem: Problem, scorer: Scorer, path: Path, available: Bools, pool: int) -> Path:
    """Return the path after looking ahead and pruning. These hold a covariance at its estimate."""
    if problem.has_dependent_rows:
        settled = whitened(problem, scorer.whitening())
        path = _revised(settled, scorer_for(settled), path, available, pool)
        return retraced(problem, scorer, path)
    if problem.options.lookahead:
        path = looked_ahead(problem, scorer, path, available, pool)
    if problem.options.prune and path.stop_reason != "lookahead":
        path = pruned(problem, scorer, path, pool)
    return path
