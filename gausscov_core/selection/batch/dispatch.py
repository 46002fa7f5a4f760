"""Choose the loop for a batch, and spread its problems over the threads."""

from collections.abc import Callable

import numpy as np

from gausscov_core.base.threads import in_parallel
from gausscov_core.selection.batch.compiled import solve_one_by_one
from gausscov_core.selection.batch.problems import Rule, Selections, SharedColumns, Tasks
from gausscov_core.selection.batch.rounds import solve_in_rounds

# A tile is the problems that one thread has in hand. These limit its count and its state.
_MAX_TILE_PROBLEMS, _MAX_TILE_NUMBERS = 256, 1 << 24
# The state of a problem has q products, and room for about so many directions of n numbers.
_USUAL_DIRECTIONS = 32
_MAX_GRAM_COLUMNS = 4000

Loop = Callable[[SharedColumns, Rule, Tasks], Selections]


def select_many(
    shared: SharedColumns,
    rule: Rule,
    count: int,
    tasks: Callable[[slice], Tasks],
    progress: Callable[[int], None] | None = None,
) -> Selections:
    """Return the selections of `count` problems, of which `tasks` gives any slice."""
    q, n = shared.exact.shape
    if rule.max_approximations > 1 and shared.is_small and q <= _MAX_GRAM_COLUMNS:
        shared.gram = shared.exact.astype(np.float32) @ shared.rough
    fitting = _MAX_TILE_NUMBERS // max(q, _USUAL_DIRECTIONS * n)
    tile_size = min(max(fitting, 1), _MAX_TILE_PROBLEMS)

    def solve_tile(start: int) -> Selections:
        part = slice(start, min(start + tile_size, count))
        work = tasks(part)
        found = loop_for(shared, rule, work)(shared, rule, work)
        if progress:
            progress(part.stop - start)
        return found._replace(problems=found.problems + start)

    parts = in_parallel(solve_tile, range(0, count, tile_size))
    return Selections(*map(np.concatenate, zip(*parts, strict=True)))


def loop_for(shared: SharedColumns, rule: Rule, tasks: Tasks) -> Loop:
    """Return the faster loop for these tasks. `benchmarks/loops.py` measures both.

    In rounds, a step is a row of one matrix product, which pays unless steps are many and cheap.
    Only the compiled loop can leave rows out.
    """
    has_many_cheap_steps = rule.max_approximations > 1 and shared.is_small
    return solve_one_by_one if tasks.left_out.size or has_many_cheap_steps else solve_in_rounds
