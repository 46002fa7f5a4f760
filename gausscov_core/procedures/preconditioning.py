"""Selection after the Puffer transformation of Jia and Rohe: ProPre1 and ProPre2."""

from dataclasses import replace
from typing import Any, Unpack

import numpy as np

from gausscov_core.assembly import problem_on_all_columns, scorer_for, select
from gausscov_core.base.arrays import EPSILON, Floats
from gausscov_core.base.pvalues import pooled_p_value
from gausscov_core.base.validation import check_response
from gausscov_core.candidates.stored import Dense
from gausscov_core.dependence.arguments import RowKeywords
from gausscov_core.extensions.settling import fit_on_original_scale, settled
from gausscov_core.fit import Fit
from gausscov_core.guard.doubts import TRANSFORM
from gausscov_core.guard.fits import Guard, with_doubts
from gausscov_core.procedures.subsets import member_p_values
from gausscov_core.selection.loop import enter
from gausscov_core.selection.problem import Problem

# ProPre2 first selects at this level, as in section 4.1 of the paper.
_SCREENING_ALPHA = 0.5
# F has a row and a column for each row of X.
_MAX_ROWS = 20_000
# X and FX are both held in memory, and take 32 GB at this size.
_MAX_CELLS = 2_000_000_000
# XX' squares the condition number, so it serves in place of the SVD only up to this one.
_MAX_SQUARED_CONDITION = 1e7


def preconditioned_stepwise(
    X: Any,
    y: Any,
    alpha: float = 0.01,
    confirm: bool = False,
    max_covariates: int | None = None,
    *,
    guard: bool = True,
    **rows: Unpack[RowKeywords],
) -> Fit:
    """Select after a transformation that removes the correlation among the columns.

    With the singular value decomposition X = U D V' of the uncentred X, it selects on F X and F y::

        F = U inv(D) U'

    The paper calls this ProPre1. It is meant for at least as many columns as rows.

    Parameters
    ----------
    X, y : array-like
        As for `stepwise`. The dummies of a category are transformed as columns, and enter together.
    alpha : float, default 0.01
        A covariate enters only if its P-value is below this.
    confirm : bool, default False
        True gives ProPre2. It selects at level 0.5, regresses y on those columns of X, and keeps
        the ones that beat noise at `alpha`.
    max_covariates : int, optional
        Select at most this many.
    guard : bool, default True
        Our extension. Check the result, and warn where its P-values may be too small. False gives
        the same result sooner.
    **rows
        `weights`, `clusters`, `kinship`, `serial` and `offset`, as for `stepwise` (our extension).
        The rows are whitened first.

    Returns
    -------
    Fit
        Its coefficients and RSS are those of y on the selected columns of X itself.

    References
    ----------
    Davies (2017), Stepwise Choice of Covariates in High Dimensional Regression,
    arXiv:1610.05131, section 4.1.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((100, 300)) + 2 * rng.standard_normal((100, 1))
    >>> y = 3 * X[:, :3].sum(axis=1) + rng.standard_normal(100)
    >>> sorted(gc.preconditioned_stepwise(X, y, confirm=True).names)
    ['x1', 'x2', 'x3']
    """
    given = problem_on_all_columns(
        X, y, rows, alpha=alpha, max_covariates=max_covariates, guard=guard
    )
    n = given.candidates.shape[0]
    if n > _MAX_ROWS:
        raise ValueError(f"X has {n:,} rows, but preconditioning takes at most {_MAX_ROWS:,}")
    given.candidates.check_fits_in_memory("preconditioning", _MAX_CELLS)
    problem = settled(given)
    source = problem.standardised()  # it also finds NaN and infinity
    transformed = _transformed(problem, _SCREENING_ALPHA if confirm else problem.options.alpha)
    screener = scorer_for(transformed)
    found = select(transformed, screener)
    if confirm and found.groups:
        kept = _confirmed(problem, found.groups)
    else:
        kept = dict(zip(found.groups, found.p_values, strict=True))
    scorer = scorer_for(problem, source)
    path = enter(problem, scorer, list(kept))
    path.p_values = [kept[group] for group in path.groups]
    path.stop_reason, path.turned_down = found.stop_reason, found.turned_down
    fit = fit_on_original_scale(given, scorer, path)
    if not problem.options.guard:
        return fit
    doubts = Guard(problem, source, TRANSFORM).doubts_about(path.groups, jointly=True)
    if not confirm and not doubts:  # its P-values are those of the transformed, and mixed, rows
        of_transformed = Guard(transformed, screener.source_in_rows(), TRANSFORM)
        doubts = of_transformed.doubts_about(found.groups, looks_at_rows=False)
    return with_doubts(fit, doubts)


def _transformed(problem: Problem, alpha: float) -> Problem:
    """Return the problem on FX and Fy, at this level."""
    q = problem.candidates.shape[1]
    matrix = np.asarray(problem.candidates.view(slice(0, q)), dtype=np.float64).T
    puffer = _puffer(matrix)
    return replace(
        problem,
        candidates=Dense(puffer @ matrix),
        y=check_response(puffer @ problem.y, len(matrix), intercept=True),
        options=replace(problem.options, alpha=alpha),
    )


def _confirmed(problem: Problem, groups: list[int]) -> dict[int, float]:
    """Return the P-values of those `groups` that beat noise in X itself, given the others."""
    singles = np.array(member_p_values(problem.restricted_to(groups)))
    p_values = pooled_p_value(singles, problem.pool - len(groups) + 1).tolist()
    pairs = zip(groups, p_values, strict=True)
    return {group: p_value for group, p_value in pairs if p_value < problem.options.alpha}


def _puffer(matrix: Floats) -> Floats:
    """Return F."""
    n, q = matrix.shape
    if q > n:
        squares, left = np.linalg.eigh(matrix @ matrix.T)
        if squares[0] * _MAX_SQUARED_CONDITION > squares[-1]:
            return (left / np.sqrt(squares)) @ left.T
    left, values, _ = np.linalg.svd(matrix, full_matrices=False)
    nonzero = values > max(n, q) * EPSILON * values[0]
    return (left[:, nonzero] / values[nonzero]) @ left[:, nonzero].T
