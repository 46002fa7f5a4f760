"""Whole selections in compiled code, for an X so small that Python would cost more than passes."""

import math
from typing import NamedTuple

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Ints, Singles
from gausscov_core.base.compilation import kernel
from gausscov_core.scoring.kernels import dot, extend_basis
from gausscov_core.selection.batch.problems import Rule, Tasks
from gausscov_core.selection.batch.tile import Tile, best_column, take_direction

# The columns of the log. A row is a step, or the end of a selection, with the column turned down.
LOG_WIDTH = 8
PROBLEM, COLUMN, IS_STEP, RATIO, NORM, DOF, POOL, COEFFICIENT = range(LOG_WIDTH)
KEPT_OVERLAPS = 16
# Products derived from earlier ones are computed afresh once their error has grown so many times.
_MAX_ERROR_GROWTH = 30.0
_MAX_TERMS, _CONVERGED = 100_000, 1e-15
# A unit target of which no more than this sum of squares is left is fitted exactly.
_EXACT_FIT = 1e-13


class Columns(NamedTuple):
    """Unit columns by row and by column, and room for work on them."""

    exact: Floats
    rough: Singles
    noise: Floats
    constant: Bools
    error: float
    dof: int
    # Some columns' products with all, and the row of each, or -1. The last `place` is a count.
    gram: Singles
    place: Ints
    # The products of the first directions with all columns, and the error of every direction's.
    overlaps: Singles
    errors: Floats
    # `remaining` as it is at the start of each approximation.
    first_remaining: Singles


@kernel(from_python=False)
def _incomplete_beta(a: float, b: float, x: float) -> float:
    """Return I(x; a, b) by its continued fraction.

    It decides the steps. SciPy gives the P-values that are shown.
    """
    if x <= 0 or x >= 1:
        return 0.0 if x <= 0 else 1.0
    is_mirrored = x > (a + 1) / (a + b + 2)
    logs = a * math.log(x) + b * math.log1p(-x)
    if is_mirrored:
        a, b, x = b, a, 1 - x
    upper, lower = 1.0, 1 / (1 - (a + b) * x / (a + 1))
    fraction = lower
    for term in range(2, _MAX_TERMS):
        m = term // 2
        factor = -(a + m) * (a + b + m) if term % 2 else m * (b - m)
        numerator = factor * x / ((a + term - 1) * (a + term))
        upper, lower = 1 + numerator / upper, 1 / (1 + numerator * lower)
        fraction *= upper * lower
        if abs(upper * lower - 1) < _CONVERGED:
            break
    value = math.exp(logs + math.lgamma(a + b) - math.lgamma(a) - math.lgamma(b)) * fraction / a
    return 1 - value if is_mirrored else value


@kernel(from_python=False)
def _products(rough: Singles, vector: Floats, out: Singles) -> None:
    """Write `vector @ rough` into `out`, four rows at a time."""
    n = len(rough)
    for j in range(len(out)):
        out[j] = 0
    for i in range(0, n, 4):
        # Past the last row, the weight is zero.
        i1, i2, i3 = min(i + 1, n - 1), min(i + 2, n - 1), min(i + 3, n - 1)
        v0, v1 = np.float32(vector[i]), np.float32(vector[i1] * (i + 1 < n))
        v2, v3 = np.float32(vector[i2] * (i + 2 < n)), np.float32(vector[i3] * (i + 3 < n))
        r0, r1, r2, r3 = rough[i], rough[i1], rough[i2], rough[i3]
        for j in range(len(out)):
            out[j] += r0[j] * v0 + r1[j] * v1 + r2[j] * v2 + r3[j] * v3


@kernel(from_python=False)
def _add_multiple(out: Singles, keep: float, row: Singles, factor: float) -> None:
    a, b = np.float32(keep), np.float32(factor)
    for j in range(len(out)):
        out[j] = a * out[j] + b * row[j]


@kernel(from_python=False)
def _step(tile: Tile, X: Columns, known: Singles, scale: float) -> None:
    """Take the basis's next direction. Unless `scale` is 0, `known * scale` holds the products of
    the column that it came from, and spares a pass.
    """
    size = tile.size[0]
    triangle, overlap = tile.triangle[0, size], X.overlaps[min(size, KEPT_OVERLAPS)]
    error = 1.0
    for k in range(size):
        error += abs(triangle[k]) * X.errors[k]
    X.errors[size] = error / triangle[size]
    if scale and size < KEPT_OVERLAPS and X.errors[size] <= _MAX_ERROR_GROWTH:
        _add_multiple(overlap, 0.0, known, scale / triangle[size])
        for k in range(size):
            _add_multiple(overlap, 1.0, X.overlaps[k], -triangle[k] / triangle[size])
    else:
        _products(X.rough, tile.basis[0, size], overlap)
        X.errors[size] = 1.0
    tile.size[0] += 1
    take_direction(tile, 0, overlap)


@kernel(from_python=False)
def _gram_place(X: Columns, column: int) -> int:
    """Return the row of `gram` with the column's products, or -1 once the room is used up."""
    if X.place[column] < 0 and X.place[-1] < len(X.gram) - 1:
        X.place[column] = X.place[-1]
        X.place[-1] += 1
        _products(X.rough, X.exact[column], X.gram[X.place[column]])
    return X.place[column]


@kernel(from_python=False)
def _leave_out(tile: Tile, X: Columns, rows: Ints) -> float:
    """Fit the indicators of these rows, which removes them. Return the residual's norm."""
    n, target = len(X.rough), tile.targets[0]
    scale, squares, indicator = 1 / math.sqrt(1 - 1 / n), dot(target, target), tile.room[2, :n]
    for row in rows:
        for i in range(n):
            indicator[i] = scale * ((i == row) - 1 / n)
        size, basis = tile.size[0], tile.basis[0]
        extend_basis(
            basis, tile.triangle[0], tile.basis_noise[0], size, indicator, 0.0, tile.room[0]
        )
        _step(tile, X, X.rough[row], scale)
        squares -= dot(basis[size], target) ** 2
    return math.sqrt(squares) if squares > _EXACT_FIT else 0.0


@kernel(from_python=False)
def _log_coefficients(tile: Tile, log: Floats, end: int, first: int) -> None:
    """Log the coefficients of the unit columns whose steps are the rows before `end`."""
    size, triangle = tile.size[0], tile.triangle[0]
    for k in range(size - 1, first - 1, -1):
        loading = dot(tile.basis[0, k], tile.targets[0])
        for later in range(k + 1, size):
            loading -= triangle[later, k] * log[end - size + later, COEFFICIENT]
        log[end - size + k, COEFFICIENT] = loading / triangle[k, k]


@kernel()
def select_each(
    tile: Tile, X: Columns, tasks: Tasks, products: Singles, rule: Rule, first: int, log: Floats
) -> int:
    """Solve the tasks from `first` on in the one-slot `tile`, for as long as `log` has room.

    `products` holds those of the targets. Returns the number of rows logged.
    """
    count, q, remaining = 0, len(X.exact), tile.remaining[0]
    for problem in range(first, len(tasks.barred)):
        if count + 2 * q + 1 > len(log):
            break
        own, left_out, pool = problem % len(products), tasks.left_out[problem], rule.pool
        for i in range(tasks.targets.shape[1]):
            tile.targets[0, i] = tasks.targets[own, i]
        tile.target_noise[0] = tasks.noise[own]
        for j in range(q):
            X.first_remaining[j] = np.inf if X.constant[j] else 1
        for column in tasks.barred[problem]:
            X.first_remaining[column] = np.inf
        for _ in range(rule.max_approximations):
            tile.size[0], own_products, current = 0, products[own], tile.products[0]
            for j in range(q):
                current[j], remaining[j] = own_products[j], X.first_remaining[j]
            norm = _leave_out(tile, X, left_out)
            while True:
                size, row = tile.size[0], log[count]
                dof = X.dof - size - 1
                column, after, is_step = -1, 0.0, False
                if norm > 0 and dof >= 1:
                    drift = X.error * (1 + math.sqrt(dot(X.errors[:size], X.errors[:size])))
                    column, after = best_column(tile, 0, X.exact, X.noise, drift)
                if column >= 0:
                    row[RATIO] = min(after / norm, 1.0) ** 2
                    rivals = max(pool, 1)
                    order = min(rule.nu, rivals)
                    single = _incomplete_beta(dof / 2, 0.5, row[RATIO])
                    is_step = _incomplete_beta(order, rivals + 1 - order, single) < rule.alpha
                row[PROBLEM], row[COLUMN], row[IS_STEP] = problem, column, is_step
                row[NORM], row[DOF], row[POOL] = after if is_step else norm, dof, pool
                count += 1
                if not is_step:
                    break
                place = _gram_place(X, column)
                _step(tile, X, X.gram[place], 1.0 if place >= 0 else 0.0)
                remaining[column] = X.first_remaining[column] = np.inf
                norm, pool = after, pool - 1
            _log_coefficients(tile, log, count - 1, len(left_out))
            if tile.size[0] == len(left_out):
                break
    return count
