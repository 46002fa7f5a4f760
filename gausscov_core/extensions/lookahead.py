"""Find covariates that mask each other, by going on regardless and judging whole sets.

Forced steps overfit the residual that would judge their members. So a set must first beat noise as
a whole: the P-value of its F-test, times the number of sets of its size, must be small. That bound
holds however the set was found.
"""

import math
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from gausscov_core.base.arrays import Bools
from gausscov_core.base.pvalues import log_single_p_value, pooled_p_value, single_p_value
from gausscov_core.base.threads import borrowed_threads
from gausscov_core.scoring.base import Scorer
from gausscov_core.scoring.span import rss_rises
from gausscov_core.selection.loop import Path, enter, walk
from gausscov_core.selection.problem import Problem
from gausscov_core.selection.stopping import StoppingRule

# The share of alpha that is spent on sets, beyond the alpha of the plain selection.
SHARE_OF_ALPHA = 0.1
# It goes on regardless so many times at most, each time by at least so many steps.
_MAX_ROUNDS, _FEWEST_FURTHER_STEPS = 4, 100


class _Set(NamedTuple):
    """`log_bound` is that of the whole set, and `singles` are each member's given the others."""

    log_bound: float
    groups: list[int]
    singles: list[float]


def looked_ahead(problem: Problem, scorer: Scorer, path: Path, available: Bools, pool: int) -> Path:
    """Return the set with the smallest bound whose members all beat noise, or else `path`."""
    options = problem.options
    fixed = len(problem.included)
    if path.stop_reason not in ("p_value", "max_covariates"):
        return path
    room = min((len(problem.y) - fixed) // 3, pool - fixed)
    plain = next(_backward(problem, path, pool), _Set(0.0, [], []))
    best = _Set(min(plain.log_bound, math.log(SHARE_OF_ALPHA * options.alpha)), [], [])
    start, lowest = path.groups, math.inf
    walked: Path | None = path
    for _ in range(_MAX_ROUNDS):
        found = len(start) - fixed
        most = fixed + max(min(room, found + max(found, _FEWEST_FURTHER_STEPS)), found)
        forced = _forced(problem, scorer, walked, start, most, available, pool)
        sets = list(_backward(problem, forced, pool))
        walked = None
        valid = [each for each in sets if _is_valid(each, problem, pool)]
        best = min([best, *valid], key=lambda each: each.log_bound)
        # Going on from the most promising set, without its needless members, may find more.
        promising = min(sets, key=lambda each: each.log_bound, default=best)
        is_as_before = set(promising.groups) == set(start[fixed:])
        if is_as_before or promising.log_bound > min(lowest - 1e-6, 0):
            break
        start, lowest = [*problem.included, *promising.groups], promising.log_bound
    is_new = bool(best.groups) and set(best.groups) != set(plain.groups)
    result = enter(problem, scorer, [*problem.included, *best.groups] if is_new else path.groups)
    if not is_new:
        return path
    p_values = pooled_p_value(
        np.array(best.singles), pool - fixed - len(best.groups) + 1, options.nu
    )
    result.p_values[fixed:] = p_values.tolist()[: len(result.groups) - fixed]
    result.stop_reason = "lookahead"
    bound = max(math.exp(best.log_bound), 1e-300)
    result.remarks.append(
        f"looking ahead found this set, which as a whole has P below {bound:.1e}. "
        "Each member's P-value is given all the others, and is on the small side"
    )
    return result


def _forced(
    problem: Problem,
    scorer: Scorer,
    walked: Path | None,
    start: list[int],
    most: int,
    available: Bools,
    pool: int,
) -> Path:
    """Return the path that goes on from `start` to `most` groups, whatever the P-values.

    `walked` is the path of `start`, if the scorer stands at its end. The bound holds however a set
    was found, so on a large X the steps are taken among screened columns, many to a pass.
    """
    if not scorer.can_screen():
        options = replace(problem.options, alpha=1.0, max_covariates=most)
        regardless = replace(problem, options=options, included=start)
        return walk(regardless, scorer, StoppingRule(regardless), available, pool)
    n_entered = len(problem.y) - problem.options.intercept - scorer.dof
    is_there = n_entered == len(start)
    path = deepcopy(walked) if walked and is_there else enter(problem, scorer, start)
    available = available.copy()
    available[path.groups] = False
    with borrowed_threads():
        while len(path.groups) < most and not scorer.finished:
            steps = scorer.screened_steps(available, most - len(path.groups))
            for group in steps:
                if not scorer.finished and (proposal := scorer.propose(group)):
                    path.take_step(scorer, proposal, 1.0)
            available[steps] = False
            if not steps:
                break
    return path


def _is_valid(candidate: _Set, problem: Problem, pool: int) -> bool:
    options = problem.options
    size = len(problem.included) + len(candidate.groups)
    weakest = pooled_p_value(max(candidate.singles), pool - size + 1, options.nu)
    return weakest < options.alpha and size <= (options.max_covariates or size)


def _backward(problem: Problem, path: Path, pool: int) -> Iterator[_Set]:
    """Yield the sets that remain as the weakest of the searched groups leaves, one by one."""
    fixed = len(problem.included)
    intercept = problem.options.intercept
    groups = path.groups[fixed:]
    widths = [len(columns) for columns in path.columns[fixed:]]
    if not groups:
        return
    n_given = intercept + sum(len(columns) for columns in path.columns[:fixed])
    chosen = problem.candidates.take([column for columns in path.columns for column in columns])
    table = np.vstack([chosen, problem.y])
    table /= np.abs(table).max(axis=1, keepdims=True)
    if intercept:
        table -= table.mean(axis=1, keepdims=True)
    # Past the given columns, the triangle is that of the others and of y with those removed.
    skipped = n_given - intercept
    triangle = np.asarray(np.linalg.qr(table.T, mode="r"))[skipped:, skipped:]
    triangle = triangle / np.linalg.norm(triangle, axis=0)
    while groups:
        rss = max(float(triangle[-1, -1] ** 2), 1e-300)
        rises = rss_rises(triangle[:-1, :-1], triangle[:-1, -1], widths)
        dof = len(problem.y) - n_given - sum(widths)
        size = len(groups)
        total = sum(widths)
        singles = single_p_value(rss / (rss + rises), dof, np.array(widths))
        n_sets = -math.log(pool - fixed + 1) - special.betaln(pool - fixed - size + 1, size + 1)
        # The weights 1/(k(k + 1)) of the sizes k add up to one.
        log_bound = (
            log_single_p_value(min(rss, 1.0), dof, total) + n_sets + math.log(size * (size + 1))
        )
        yield _Set(float(log_bound), list(groups), singles.tolist())
        weakest = int(np.argmax(singles))
        first = sum(widths[:weakest])
        # The rows above the deleted columns stay as they are.
        triangle = np.delete(triangle, range(first, first + widths[weakest]), axis=1)
        corner = np.asarray(np.linalg.qr(triangle[first:, first:], mode="r"))
        triangle = triangle[: first + len(corner)]
        triangle[first:, first:] = corner
        del groups[weakest], widths[weakest]
