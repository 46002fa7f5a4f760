"""What each procedure must give, by `lstsq` on the plain matrix. A group is a list of columns."""

from itertools import combinations

import numpy as np
import plain
from scipy import stats


def flat(groups):
    return [column for group in groups for column in group]


def rank(X, columns, intercept=True):
    design = np.column_stack([np.full(len(X), float(intercept)), X[:, columns]])
    return np.linalg.matrix_rank(design)


def single_p_value(X, y, given, group, intercept=True):
    """The F-test of a group of columns, given others."""
    before, after = (rank(X, each, intercept) for each in (given, given + group))
    if after == before:
        return 1.0
    ratio = plain.rss(X, y, given + group, intercept) / plain.rss(X, y, given, intercept)
    return stats.beta.cdf(ratio, (len(y) - after) / 2, (after - before) / 2)


def pooled(single, pool, nu=1):
    return stats.beta.cdf(single, min(nu, pool), pool + 1 - min(nu, pool))


def stepwise(X, y, groups, alpha=0.01, nu=1, include=(), intercept=True, max_covariates=None):
    """The selected groups, and their P-values."""
    chosen, p_values = [], []
    for group in include:
        p_values.append(single_p_value(X, y, flat(chosen), group, intercept))
        chosen.append(group)
    while len(chosen) not in (max_covariates, len(groups)):
        left = [group for group in groups if group not in chosen]
        singles = np.array([single_p_value(X, y, flat(chosen), each, intercept) for each in left])
        best = int(np.argmax(singles <= singles.min() * (1 + 1e-9)))
        if pooled(singles[best], len(left), nu) >= alpha:
            break
        chosen.append(left[best])
        p_values.append(pooled(singles[best], len(left), nu))
    return chosen, p_values


def repeated(X, y, groups):
    selections = []
    while (found := stepwise(X, y, groups))[0]:
        selections.append(found)
        groups = [group for group in groups if group not in found[0]]
    return selections


def alternatives(X, y, groups):
    first = stepwise(X, y, groups)
    others = [stepwise(X, y, [g for g in groups if g != gone]) for gone in sorted(first[0])]
    distinct = {frozenset(flat(each[0])): each for each in reversed([first, *others]) if each[0]}
    return sorted(distinct.values(), key=lambda each: plain.rss(X, y, flat(each[0])))


def member_p_values(X, y, subset):
    return np.array([single_p_value(X, y, flat(g for g in subset if g != m), m) for m in subset])


def maximal_subsets(X, y, groups, largest):
    """Of up to `largest` groups, as sets of columns with their members' P-values."""
    subsets = [each for size in range(1, largest + 1) for each in combinations(groups, size)]
    tested = {frozenset(flat(each)): _valid_p_values(X, y, each) for each in subsets}
    valid = {columns: p_values for columns, p_values in tested.items() if p_values}
    return {columns: p for columns, p in valid.items() if not any(columns < v for v in valid)}


def _valid_p_values(X, y, subset):
    p_values = []
    for member in reversed(subset):
        p_values.append(single_p_value(X, y, flat(g for g in subset if g != member), member))
        if p_values[-1] >= 0.01:
            return None
    return p_values[::-1]


def preconditioned(X, y, groups, confirm):
    left, values, _ = np.linalg.svd(X, full_matrices=False)
    kept = values > 1e-10 * values[0]
    puffer = (left[:, kept] / values[kept]) @ left[:, kept].T
    chosen, p_values = stepwise(
        puffer @ X, puffer @ y, groups, 0.5 if confirm else 0.01, 1, (), True, 2
    )
    if not confirm:
        return chosen, p_values
    p_values = pooled(member_p_values(X, y, chosen), len(groups) - len(chosen) + 1)
    return [g for g, p in zip(chosen, p_values, strict=True) if p < 0.01], p_values[p_values < 0.01]


def edges(X, columns):
    """Between the candidates of different columns."""
    q, found = X.shape[1], set()
    for node in np.flatnonzero(X.std(axis=0) > 0).tolist():
        for other in plain.stepwise(X, X[:, node], 0.05 / q, exclude=[node])[0]:
            if columns[node] != columns[other]:
                found.add((min(node, other), max(node, other)))
    return sorted(found)


def post_selection(X, y, chosen, pool):
    """The smallest P-value of each member of `chosen` that stands, by its position."""
    best = {}
    for size in (1, 2, 3):
        for places in combinations(range(len(chosen)), size):
            p_values = pooled(member_p_values(X, y, [chosen[k] for k in places]), pool - size + 1)
            for place, p_value in zip(places, p_values, strict=True):
                if (p_values < 0.05).all():
                    best[place] = min(best.get(place, 1), p_value)
    return best


def fitted(X, y, columns, intercept=True):
    design = np.column_stack([np.full(len(X), float(intercept)), X[:, columns]])
    return design @ np.linalg.lstsq(design, y)[0]
