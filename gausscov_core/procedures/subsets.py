"""Subsets in which every member beats noise given the others: all of them, or the best."""

from collections.abc import Sequence
from typing import Any, Unpack

import numpy as np

from gausscov_core.assembly import problem_on_all_columns, scorer_for
from gausscov_core.base.arrays import Floats
from gausscov_core.base.pvalues import critical_ratio, pooled_p_value, single_p_value
from gausscov_core.dependence.arguments import RowKeywords
from gausscov_core.extensions.settling import fit_on_original_scale, settled
from gausscov_core.fit import Fit, each_warning_once
from gausscov_core.guard.doubts import TRANSFORM
from gausscov_core.guard.fits import Guard
from gausscov_core.procedures.enumeration import (
    AllFits,
    fit_all_subsets,
    maximal_subsets,
    members_of,
    valid_subsets,
)
from gausscov_core.scoring.base import Scorer
from gausscov_core.selection.loop import Path, enter
from gausscov_core.selection.problem import Problem

# The fits of all subsets of so many columns take 400 MB, and of the second number a second.
MAX_SUBSET_COLUMNS = 25
MAX_EXHAUSTIVE_PRUNING = 22
# In multiplications. It is a few minutes, and 25 single columns need 2e9.
_MAX_SUBSET_WORK = 2e11
# This keeps a dependent column out at alpha = 1, where rounding would decide.
_LARGEST_CRITICAL_RATIO = 1 - 1e-12


@each_warning_once()
def all_subsets(
    X: Any,
    y: Any,
    alpha: float = 0.01,
    *,
    intercept: bool = True,
    guard: bool = True,
    **rows: Unpack[RowKeywords],
) -> Sequence[Fit]:
    """Search all subsets of a few columns for those whose members all beat noise.

    A subset is *valid* if each member has a P-value below `alpha` given the other members. That
    P-value compares it with one noise covariate, and equals the F-test's. A valid subset is
    *maximal* if no larger valid one contains it.

    Parameters
    ----------
    X, y : array-like
        As for `stepwise`, with at most 25 columns. A column of categories is one member, and so
        is a sine with its cosine.
    alpha : float, default 0.01
        Each member's P-value must be below this.
    intercept : bool, default True
        Whether to fit an intercept.
    guard : bool, default True
        Our extension. Check the result, and warn where its P-values may be too small. False gives
        the same result sooner.
    **rows
        `weights`, `clusters`, `kinship`, `serial` and `offset`, as for `stepwise` (our extension).
        One estimate of their covariance holds for all subsets.

    Returns
    -------
    list of Fit
        The maximal subsets, the one with the smallest RSS first.

    References
    ----------
    Davies and Dümbgen (2019), A Model-free Approach to Linear Least Squares Regression,
    arXiv:1906.01990, section 3.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((50, 4))
    >>> y = X[:, 1] + X[:, 3] + rng.standard_normal(50) / 2
    >>> [fit.names for fit in gc.all_subsets(X, y)]
    [['x2', 'x4']]
    """
    given = problem_on_all_columns(X, y, rows, alpha=alpha, intercept=intercept, guard=guard)
    _check_size(given)
    problem = settled(given)
    table = fit_all_subsets(problem)
    pools = np.ones(problem.candidates.shape[1] + 1)
    valid = valid_subsets(table.rss, table.ranks, _critical_ratios(problem, pools), 0)
    masks = np.flatnonzero(maximal_subsets(valid))
    masks = masks[masks > 0]
    scorer = scorer_for(problem)
    fits = []
    for mask in masks[np.argsort(table.rss[masks], kind="stable")].tolist():
        path = enter(problem, scorer, members_of(mask))
        path.p_values = _single_p_values(problem, table, mask)[: len(path.groups)].tolist()
        path.stop_reason = "maximal_subset"
        fits.append(fit_on_original_scale(given, scorer, path))
    if not problem.options.guard:
        return fits
    # A member need only beat one rival, so the best of all may well beat it. Twice that is allowed.
    allowed_share = 2 * problem.options.alpha * problem.pool
    shared = Guard(problem, scorer.source_in_rows(), TRANSFORM, allowed_share)
    return [shared.checked_set(fit) for fit in fits]


def _check_size(problem: Problem) -> None:
    n_groups, q = problem.groups.count, problem.candidates.shape[1]
    remedy = "use stepwise with prune=True, or repeated_stepwise"
    if n_groups > MAX_SUBSET_COLUMNS:
        raise ValueError(
            f"X has {n_groups} columns, but all_subsets takes at most {MAX_SUBSET_COLUMNS}: "
            + remedy
        )
    # Half of all subsets take in the last group, a quarter the one before it, and so on.
    widths = np.array([len(problem.groups.members(group)) for group in range(n_groups)])
    updated = np.cumsum(widths[::-1])[::-1]
    if q * (2.0 ** np.arange(n_groups) @ (widths * updated)) > _MAX_SUBSET_WORK:
        raise ValueError(
            f"the {n_groups} columns of X have {q:,} dummies, too many for all_subsets: {remedy}"
        )


def pruned(problem: Problem, scorer: Scorer, path: Path, pool: int) -> Path:
    """Return the valid subset of `path`, each of its k members judged against pool - k + 1 others.

    For least squares on single columns it is the one with the smallest RSS. Otherwise, and while
    too many remain to enumerate, the weakest member leaves until all are valid.
    """
    kept = list(path.groups)
    fixed = len(problem.included)
    if len(kept) <= fixed:
        return path
    singles = path.p_values
    while len(kept) > fixed:
        small = problem.restricted_to(kept)
        if problem.is_plain and len(kept) <= MAX_EXHAUSTIVE_PRUNING:
            chosen, singles = _best_valid_subset(small, pool)
            kept = [kept[position] for position in chosen]
            break
        singles = member_p_values(small)
        weakest = fixed + int(np.argmax(singles[fixed:]))
        p_value = pooled_p_value(singles[weakest], pool - len(kept) + 1, problem.options.nu)
        if p_value < problem.options.alpha or problem.options.alpha == 1:
            break
        del kept[weakest]
    result = enter(problem, scorer, kept)
    judged = np.array(singles[fixed : len(result.groups)])
    result.p_values[fixed:] = pooled_p_value(
        judged, pool - len(kept) + 1, problem.options.nu
    ).tolist()
    result.stop_reason, result.turned_down = path.stop_reason, path.turned_down
    return result


def member_p_values(problem: Problem) -> list[float]:
    """Return the single P-value of each group when it enters after all the others."""
    scorer = scorer_for(problem)
    singles = []
    for last in range(problem.groups.count):
        scorer.restart()
        for group in range(problem.groups.count):
            if group != last and not scorer.finished and (proposal := scorer.propose(group)):
                scorer.accept(proposal)
        proposal = None if scorer.finished else scorer.propose(last)
        singles.append(proposal.single_p_value if proposal else 1.0)
    return singles


def _best_valid_subset(problem: Problem, pool: int) -> tuple[list[int], list[float]]:
    """Return the valid subset of single columns with the smallest RSS, and its single P-values."""
    table = fit_all_subsets(problem)
    sizes = np.arange(problem.groups.count + 1)
    critical = _critical_ratios(problem, pool - sizes + 1)
    required = (1 << len(problem.included)) - 1
    masks = np.flatnonzero(valid_subsets(table.rss, table.ranks, critical, required))
    best = int(masks[np.argmin(table.rss[masks])])
    return members_of(best), _single_p_values(problem, table, best).tolist()


def _critical_ratios(problem: Problem, pools: Any) -> Floats:
    """Return the table for `valid_subsets`. `pools` has the number of rivals at each rank."""
    options = problem.options
    widest = max(len(problem.groups.members(group)) for group in range(problem.groups.count))
    dof = len(problem.y) - options.intercept - np.arange(len(pools))[:, None]
    widths = np.arange(widest + 1)
    ratios = critical_ratio(
        options.alpha, np.maximum(dof, 1), pools[:, None], options.nu, np.maximum(widths, 1)
    )
    return np.where((dof >= 1) & (widths >= 1), np.minimum(ratios, _LARGEST_CRITICAL_RATIO), 0.0)


def _single_p_values(problem: Problem, table: AllFits, mask: int) -> Floats:
    """Return the P-value of each member of a subset, given the others."""
    others = [mask ^ (1 << member) for member in members_of(mask)]
    rss, without = table.rss[mask], table.rss[others]
    ratios = np.divide(rss, without, out=np.ones(len(others)), where=without > rss)
    rank = int(table.ranks[mask])
    widths = np.maximum(rank - table.ranks[others].astype(np.int64), 1)
    return single_p_value(ratios, len(problem.y) - problem.options.intercept - rank, widths)
