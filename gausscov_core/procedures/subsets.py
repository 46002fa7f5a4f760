"""Subsets in which every member beats noise given the others: all of them, or the best."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gausscov_core.candidates import as_candidates
from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.options import Options
from gausscov_core.engine.problem import Problem, make_problem
from gausscov_core.engine.pvalues import critical_ratio, pooled_p_value, single_p_value
from gausscov_core.engine.selection import Path, enter, to_fit
from gausscov_core.fit import Fit
from gausscov_core.procedures.enumeration import (
    maximal_subsets,
    members_of,
    subset_rss,
    valid_subsets,
)
from gausscov_core.scoring.base import Scorer

MAX_SUBSET_COLUMNS = 25
MAX_EXHAUSTIVE_PRUNING = 22


def all_subsets(X: Any, y: Any, alpha: float = 0.01, *, intercept: bool = True) -> Sequence[Fit]:
    """The maximal subsets whose members all have a P-value below `alpha`, smallest RSS first.

    A member's P-value compares it with one noise covariate, given the other members, and equals
    the F-test's. Section 3 of Davies and Dümbgen. X may have at most 25 columns.

    >>> X = np.random.default_rng(0).standard_normal((50, 5))
    >>> [fit.names for fit in all_subsets(X[:, :4], X[:, 1] + X[:, 3] + X[:, 4] / 2)]
    [['x2', 'x4']]
    """
    problem = make_problem(as_candidates(X), y, Options(alpha, intercept=intercept))
    q = problem.candidates.shape[1]
    if q > MAX_SUBSET_COLUMNS:
        raise ValueError(
            f"X has {q} columns, but all_subsets takes at most {MAX_SUBSET_COLUMNS}: "
            "use stepwise with prune=True, or repeated_stepwise"
        )
    if not problem.is_plain:
        raise ValueError("all_subsets takes single columns of X, not groups: use stepwise")
    rss = subset_rss(problem)
    valid = valid_subsets(rss, _critical_ratios(problem, q, np.ones(q + 1)), 0)
    masks = np.flatnonzero(maximal_subsets(valid))
    masks = masks[masks > 0]
    scorer, fits = problem.scorer(), []
    for mask in masks[np.argsort(rss[masks], kind="stable")].tolist():
        path = enter(problem, scorer, members_of(mask))
        path.p_values = _table_p_values(problem, rss, mask)[: len(path.groups)].tolist()
        path.stop_reason = "maximal_subset"
        fits.append(to_fit(problem, scorer, path))
    return fits


def pruned(problem: Problem, scorer: Scorer, path: Path, pool: int) -> Path:
    """The valid subset of `path`, each of its k members judged against pool - k + 1 others.

    For least squares on single columns it is the one with the smallest RSS. Otherwise, and while
    too many remain to enumerate, the weakest member leaves until all are valid.
    """
    kept, fixed = list(path.groups), len(problem.included)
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
    """The single P-value of each group when it enters after all the others."""
    scorer, singles = problem.scorer(), []
    for last in range(problem.groups.count):
        scorer.restart()
        for group in range(problem.groups.count):
            if group != last and not scorer.finished and (proposal := scorer.propose(group)):
                scorer.accept(proposal)
        proposal = None if scorer.finished else scorer.propose(last)
        singles.append(proposal.single_p_value if proposal else 1.0)
    return singles


def _best_valid_subset(problem: Problem, pool: int) -> tuple[list[int], list[float]]:
    q = problem.groups.count
    rss = subset_rss(problem)
    critical = _critical_ratios(problem, q, pool - np.arange(q + 1) + 1)
    masks = np.flatnonzero(valid_subsets(rss, critical, (1 << len(problem.included)) - 1))
    best = int(masks[np.argmin(rss[masks])])
    return members_of(best), _table_p_values(problem, rss, best).tolist()


def _critical_ratios(problem: Problem, q: int, pools: Any) -> Floats:
    dof = len(problem.y) - problem.options.intercept - np.arange(q + 1)
    ratios = critical_ratio(problem.options.alpha, np.maximum(dof, 1), pools, problem.options.nu)
    # The cap keeps a dependent column out at alpha = 1, where rounding would decide.
    return np.where(dof >= 1, np.minimum(ratios, 1 - 1e-12), 0.0)


def _table_p_values(problem: Problem, rss: Floats, mask: int) -> Floats:
    members = members_of(mask)
    without = rss[[mask ^ (1 << member) for member in members]]
    ratios = np.divide(rss[mask], without, out=np.ones(len(members)), where=without > rss[mask])
    return single_p_value(ratios, len(problem.y) - problem.options.intercept - len(members))
