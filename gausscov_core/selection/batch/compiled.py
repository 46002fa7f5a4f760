"""The compiled loop: each selection runs to its end without Python, and logs its steps."""

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_core.base.pvalues import pooled_p_value, single_p_value
from gausscov_core.selection.batch import compiled_kernels as kernels
from gausscov_core.selection.batch.compiled_kernels import (
    COLUMN,
    DOF,
    IS_STEP,
    LOG_WIDTH,
    POOL,
    PROBLEM,
    RATIO,
)
from gausscov_core.selection.batch.problems import Rule, Selections, SharedColumns, Tasks
from gausscov_core.selection.batch.tile import empty_tile

# With rows left out in turn the same few columns win again and again, so their products are kept.
_KEPT_GRAM_ROWS = 64
# Room in the log for each problem. If that runs out, the loop goes on in a new log.
_LOG_ROWS_FOR_A_PROBLEM = 64


def solve_one_by_one(shared: SharedColumns, rule: Rule, tasks: Tasks) -> Selections:
    """Return the selections of these tasks."""
    log = logged_selections(shared, rule, tasks)
    steps = log[log[:, IS_STEP] > 0]
    problems, columns = steps[:, [PROBLEM, COLUMN]].astype(np.int64).T
    return Selections(problems, columns, logged_p_values(steps, rule.nu))


def logged_selections(shared: SharedColumns, rule: Rule, tasks: Tasks) -> Floats:
    """Return a row for each step and each stop. `compiled_kernels` names the log's columns."""
    q, n = shared.exact.shape
    count = len(tasks.barred)
    most_directions = min(n, q) + tasks.left_out.shape[1] + 1
    tile = empty_tile(np.empty((1, n)), np.empty(1), np.empty((1, q), np.float32), most_directions)
    columns = _columns_with_room(shared, most_directions, leaves_rows_out=tasks.left_out.size > 0)
    products = tasks.targets.astype(np.float32) @ shared.rough
    logs, done = [], 0
    while done < count:
        # One problem logs at most a step and a stop for each column.
        log = np.zeros((2 * q + _LOG_ROWS_FOR_A_PROBLEM * count, LOG_WIDTH))
        length = kernels.select_each(tile, columns, tasks, products, rule, done, log)
        logs.append(log[:length])
        done = int(log[length - 1, PROBLEM]) + 1
    return np.concatenate(logs)


def logged_p_values(log: Floats, nu: float) -> Floats:
    """Return the P-value of each row of a log."""
    singles = single_p_value(log[:, RATIO], log[:, DOF])
    return pooled_p_value(singles, np.maximum(log[:, POOL], 1), nu)


def _columns_with_room(
    shared: SharedColumns, most_directions: int, leaves_rows_out: bool
) -> kernels.Columns:
    q = len(shared.exact)
    if shared.gram is None:
        gram = np.empty((_KEPT_GRAM_ROWS if leaves_rows_out else 1, q), np.float32)
        place = np.append(np.full(q, -1), 0)
    else:
        gram, place = shared.gram, np.arange(q + 1)
    return kernels.Columns(
        exact=shared.exact,
        rough=shared.rough,
        noise=shared.noise,
        constant=shared.constant,
        error=shared.error,
        dof=shared.dof,
        gram=gram,
        place=place,
        overlaps=np.zeros((kernels.KEPT_OVERLAPS + 1, q), np.float32),
        errors=np.ones(most_directions),
        first_remaining=np.empty(q, np.float32),
    )
