"""The RSS of every subset of a few groups, and which subsets are valid. Subsets are bit masks."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gausscov_core.base.arrays import Bools, Floats, Ints, blocks
from gausscov_core.base.compilation import kernel
from gausscov_core.candidates.standardised import standardise
from gausscov_core.candidates.stored import Dense
from gausscov_core.scoring.kernels import dot
from gausscov_core.selection.problem import Problem


class AllFits(NamedTuple):
    """For each subset: its RSS as a share of that without covariates, and its rank."""

    rss: Floats
    ranks: NDArray[np.int16]


def fit_all_subsets(problem: Problem) -> AllFits:
    """Return the least-squares fits of all subsets of the problem's groups."""
    (n, q), intercept = problem.candidates.shape, problem.options.intercept
    members = [problem.groups.members(group) for group in range(problem.groups.count)]
    order = np.concatenate(members)
    starts = np.cumsum([0, *map(len, members)])
    source = standardise(problem.candidates, intercept)
    response = standardise(Dense(problem.y[:, None]), intercept)
    columns = np.vstack([source.take(order), response.take([0])])
    if intercept:
        columns -= columns.mean(axis=1, keepdims=True)
    # A triangular factor has the columns' inner products, and far fewer rows.
    factor = np.empty((0, q + 1))
    for part in blocks(n, q):
        factor = np.asarray(np.linalg.qr(np.vstack([factor, columns[:, part].T]), mode="r"))
    noise = np.append(source.noise[order], response.noise)
    return AllFits(*_walk_subsets(np.ascontiguousarray(factor.T), noise, starts))


@kernel(allocates=True)
def _walk_subsets(columns: Floats, noise: Floats, starts: Ints) -> tuple[Floats, NDArray[np.int16]]:
    """Return the RSS of the last column on each subset, and the subset's rank.

    Group g is the columns from `starts[g]` on. The walk is depth first, by modified Gram-Schmidt:
    `levels[d]` has the later columns without the d chosen groups, and `floors[d]` their rounding.
    """
    n_groups = len(starts) - 1
    q = columns.shape[0] - 1
    length = columns.shape[1]
    rss = np.empty(1 << n_groups)
    ranks = np.zeros(1 << n_groups, dtype=np.int16)
    levels, floors = np.empty((n_groups + 1, q + 1, length)), np.empty((n_groups + 1, q + 1))
    for j in range(q + 1):
        floors[0, j] = noise[j]
        for i in range(length):
            levels[0, j, i] = columns[j, i]
    rss[0] = dot(columns[q], columns[q])
    chosen = np.empty(n_groups, dtype=np.int64)
    depth, mask, group = 0, 0, 0
    while group < n_groups or depth > 0:
        if group == n_groups:
            depth -= 1
            mask ^= 1 << chosen[depth]
            group = chosen[depth] + 1
            continue
        rank = ranks[mask]
        for j in range(starts[group], starts[group + 1]):
            origin = depth if j == starts[group] else depth + 1
            pivot = levels[origin, j]
            square = dot(pivot, pivot)
            is_independent = square > floors[origin, j] ** 2
            rank += is_independent
            for later in range(j + 1, q + 1):
                old, new = levels[origin, later], levels[depth + 1, later]
                slope = dot(pivot, old) / square if is_independent else 0.0
                floors[depth + 1, later] = floors[origin, later] + abs(slope) * noise[j]
                for i in range(length):
                    new[i] = old[i] - slope * pivot[i]
        chosen[depth] = group
        mask |= 1 << group
        depth += 1
        group += 1
        left = dot(levels[depth, q], levels[depth, q])
        rss[mask] = left if left > floors[depth, q] ** 2 else 0.0
        ranks[mask] = rank
    return rss, ranks


@kernel(allocates=True)
def valid_subsets(rss: Floats, ranks: NDArray[np.int16], critical: Floats, required: int) -> Bools:
    """Return which subsets have all `required` groups, and others that each beat noise.

    A member that adds w to a subset of rank r must take the RSS below `critical[r, w]` of itself.
    """
    valid = np.zeros(len(rss), dtype=np.bool_)
    for mask in range(len(rss)):
        if mask & required != required:
            continue
        untested = mask & ~required
        while untested:
            lowest_bit = untested & -untested
            without = mask ^ lowest_bit
            width = max(ranks[mask] - ranks[without], 0)
            if rss[mask] >= critical[ranks[mask], width] * rss[without]:
                break
            untested ^= lowest_bit
        valid[mask] = untested == 0
    return valid


@kernel(allocates=True)
def maximal_subsets(valid: Bools) -> Bools:
    """Return the valid subsets that no other valid subset contains."""
    covered = np.zeros(len(valid), dtype=np.bool_)
    bit = 1
    while bit < len(valid):
        for start in range(0, len(valid), 2 * bit):
            for mask in range(start, start + bit):
                covered[mask] |= covered[mask + bit] | valid[mask + bit]
        bit *= 2
    for mask in range(len(valid)):
        covered[mask] = valid[mask] and not covered[mask]
    return covered


def members_of(mask: int) -> list[int]:
    return [bit for bit in range(mask.bit_length()) if mask >> bit & 1]
