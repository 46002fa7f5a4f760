"""The selections of a graph on dependent rows. Each node has an estimate of its own."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.frames import Target
from gausscov_core.candidates.groups import Groups
from gausscov_core.dependence.model import RowModel
from gausscov_core.selection.batch.problems import Rule
from gausscov_core.selection.loop import select
from gausscov_core.selection.options import Options, checked
from gausscov_core.selection.problem import Problem


def select_for_each_node(
    rows: RowModel, varies: Floats, rule: Rule, progress: Callable[[int], None] | None
) -> tuple[Ints, Floats]:
    """Return each node with one that it selected, and the P-values. Constants select nothing."""
    given, q = rows.given, rows.given.shape[1]
    options = checked(Options(rule.alpha, rule.nu))
    template = Problem(given, np.zeros(0), Target(), Groups(q), options, [], [], q - 1, rows)
    pairs, p_values = [], []
    for node in range(q):
        if varies[node]:
            problem = replace(
                template.for_response(given.take([node])[0], Target()), excluded=[node]
            )
            for group, p_value in _repeated(problem, rule.max_approximations):
                pairs.append((node, group))
                p_values.append(p_value)
        if progress:
            progress(1)
    return np.array(pairs, dtype=np.int64).reshape(-1, 2), np.array(p_values)


def _repeated(problem: Problem, most: int) -> list[tuple[int, float]]:
    scorer, available = problem.scorer(), problem.available()
    found: list[tuple[int, float]] = []
    for _ in range(most):
        path = select(problem, scorer, available, problem.pool - len(found))
        if not path.groups:
            break
        found += zip(path.groups, path.p_values, strict=True)
        available[path.groups] = False
    return found
