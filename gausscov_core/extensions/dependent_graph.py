"""The selections of a graph on dependent rows. Each node has an estimate of its own."""

from collections.abc import Callable

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.frames import Target
from gausscov_core.candidates.groups import Groups
from gausscov_core.dependence.model import RowModel
from gausscov_core.extensions.rows import dependent_scorer, treated_by
from gausscov_core.options import Options, checked
from gausscov_core.selection.batch.problems import Rule
from gausscov_core.selection.loop import walk
from gausscov_core.selection.problem import Problem
from gausscov_core.selection.scorers import make_scorer
from gausscov_core.selection.stopping import StoppingRule


def select_for_each_node(
    rows: RowModel, varies: Floats, rule: Rule, progress: Callable[[int], None] | None
) -> tuple[Ints, Floats]:
    """Return each node with one that it selected, and the P-values. Constants select nothing."""
    given, q = rows.given, rows.given.shape[1]
    options = checked(Options(rule.alpha, rule.nu))
    pairs, p_values = [], []
    for node in range(q):
        if varies[node]:
            y = given.take([node])[0]
            problem = Problem(given, y, Target(), Groups(q), options, [node], [], q - 1)
            for group, p_value in _selected(treated_by(rows, problem), rule.is_repeated):
                pairs.append((node, group))
                p_values.append(p_value)
        if progress:
            progress(1)
    return np.array(pairs, dtype=np.int64).reshape(-1, 2), np.array(p_values)


def _selected(problem: Problem, is_repeated: bool) -> list[tuple[int, float]]:
    rule = StoppingRule(problem)
    available = problem.available()
    # A node that is constant within clusters has independent rows: the clusters' means.
    scorer = (dependent_scorer if problem.has_dependent_rows else make_scorer)(problem, rule)
    found: list[tuple[int, float]] = []
    while True:
        path = walk(problem, scorer, rule, available, problem.pool - len(found))
        found += zip(path.groups, path.p_values, strict=True)
        if not (is_repeated and path.groups):
            return found
        available[path.groups] = False
