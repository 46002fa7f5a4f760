"""A row that is extreme in most columns. Shuffling y cannot show what such a row does."""

import math

import numpy as np

from gausscov_core.base.arrays import TINY, Floats
from gausscov_core.base.pvalues import pooled_p_value, single_p_value
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.guard import limits
from gausscov_core.guard.shape import outstanding_size
from gausscov_core.scoring.span import rss_rises
from gausscov_core.selection.problem import Problem


def outstanding_row(vectors: Floats) -> int | None:
    """Return the row in which these unit vectors most often have a value that stands out."""
    counts = np.abs(vectors) > outstanding_size(vectors.shape[1])
    return int(counts.sum(axis=0).argmax()) if counts.any() else None


def is_wild(source: Standardised, row: int) -> bool:
    n = source.candidates.shape[0]
    distances = np.abs(source.products((np.arange(n) == row) - 1 / n)[source.scales > 0])
    if len(distances) < limits.FEWEST_COLUMNS_FOR_WILD:
        return False
    return bool(np.median(distances) * math.sqrt(n) > limits.WILD)


def stands_without(row: int, problem: Problem, found: list[int]) -> bool:
    """Return whether each found group still beats noise, given the others, without this row."""
    options, groups = problem.options, [*problem.included, *found]
    with_row = np.vstack([problem.candidates.take(problem.columns_of(groups)), problem.y])
    table = np.delete(with_row, row, axis=1)
    table /= np.maximum(np.abs(table).max(axis=1, keepdims=True), TINY)
    if options.intercept:
        table -= table.mean(axis=1, keepdims=True)
    dof = table.shape[1] - options.intercept - (len(table) - 1)
    if dof < 1:
        return False
    triangle = np.asarray(np.linalg.qr(table.T, mode="r"))
    is_dependent = np.abs(np.diag(triangle)) <= limits.DEPENDENT * np.linalg.norm(table, axis=1)
    if is_dependent[:-1].any():
        return False
    widths = [len(problem.groups.members(group)) for group in groups]
    rss = triangle[-1, -1] ** 2
    rises = rss_rises(triangle[:-1, :-1], triangle[:-1, -1], widths)
    singles = single_p_value(rss / np.maximum(rss + rises, TINY), dof, np.array(widths))
    pool = problem.pool - len(groups) + 1
    weakest = pooled_p_value(singles[-len(found) :].max(), pool, options.nu)
    return bool(weakest < (options.fdr or options.alpha))
