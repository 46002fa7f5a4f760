"""The RSS of every subset of a few columns, and which subsets are valid. Subsets are bit masks."""

import numpy as np

from gausscov_core.candidates.stored import Dense
from gausscov_core.engine.arrays import Bools, Floats, blocks
from gausscov_core.engine.compilation import compiled
from gausscov_core.engine.kernels import dot
from gausscov_core.engine.problem import Problem
from gausscov_core.engine.standardised import standardise


def subset_rss(problem: Problem) -> Floats:
    """The RSS of all subsets, as a share of the RSS without covariates."""
    n, q = problem.candidates.shape
    source = standardise(problem.candidates, problem.options.intercept)
    response = standardise(Dense(problem.y[:, None]), problem.options.intercept)
    columns = np.vstack([source.take(np.arange(q)), response.take([0])])
    if problem.options.intercept:
        columns -= columns.mean(axis=1, keepdims=True)
    factor = np.empty((0, q + 1))
    for part in blocks(n, q):
        factor = np.asarray(np.linalg.qr(np.vstack([factor, columns[:, part].T]), mode="r"))
    return _walk_subsets(np.ascontiguousarray(factor.T), np.append(source.noise, response.noise))


@compiled
def _walk_subsets(columns: Floats, noise: Floats) -> Floats:
    """Depth first, by modified Gram-Schmidt. Only later columns are updated: O(q) a subset."""
    q, length = columns.shape[0] - 1, columns.shape[1]
    rss = np.empty(1 << q)
    levels, floors = np.empty((q + 1, q + 1, length)), np.empty((q + 1, q + 1))
    for j in range(q + 1):
        floors[0, j] = noise[j]
        for i in range(length):
            levels[0, j, i] = columns[j, i]
    rss[0] = dot(columns[q], columns[q])
    chosen = np.empty(q, dtype=np.int64)
    depth, mask, j = 0, 0, 0
    while j < q or depth > 0:
        if j == q:
            depth -= 1
            mask ^= 1 << chosen[depth]
            j = chosen[depth] + 1
            continue
        pivot = levels[depth, j]
        square = dot(pivot, pivot)
        independent = square > floors[depth, j] ** 2
        for later in range(j + 1, q + 1):
            old, new = levels[depth, later], levels[depth + 1, later]
            slope = dot(pivot, old) / square if independent else 0.0
            floors[depth + 1, later] = floors[depth, later] + abs(slope) * noise[j]
            for i in range(length):
                new[i] = old[i] - slope * pivot[i]
        chosen[depth] = j
        mask |= 1 << j
        depth += 1
        j += 1
        left = dot(levels[depth, q], levels[depth, q])
        rss[mask] = left if left > floors[depth, q] ** 2 else 0.0
    return rss


@compiled
def valid_subsets(rss: Floats, critical: Floats, required: int) -> Bools:
    """Subsets with all `required` columns, whose others each beat the ratio for that size."""
    valid = np.zeros(len(rss), dtype=np.bool_)
    for mask in range(len(rss)):
        if mask & required != required:
            continue
        size, rest = 0, mask
        while rest:
            size, rest = size + 1, rest & (rest - 1)
        rest = mask & ~required
        while rest and rss[mask] < critical[size] * rss[mask ^ (rest & -rest)]:
            rest &= rest - 1
        valid[mask] = rest == 0
    return valid


@compiled
def maximal_subsets(valid: Bools) -> Bools:
    """The valid subsets that no other valid subset contains."""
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
