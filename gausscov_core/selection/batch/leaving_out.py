"""The selections of boosting: one for each pair of rows that is left out.

To leave a row out is to fit its indicator. The same few columns win again and again, so their
products with all columns are kept, and most steps need no pass over X.
"""

import math
from typing import NamedTuple

import numpy as np

from gausscov_core.base.arrays import Floats, Ints, Singles
from gausscov_core.base.compilation import kernel
from gausscov_core.base.pvalues import critical_ratio, pooled_p_value, single_p_value
from gausscov_core.scoring.kernels import dot, extend_basis
from gausscov_core.scoring.least_squares import Response
from gausscov_core.scoring.tile import (
    Columns,
    Tile,
    best_column,
    empty_tile,
    rough_products,
    take_direction,
)
from gausscov_core.selection.batch.problems import Selections

# The products of so many columns are kept, and of so many directions of the present fit.
_KEPT_COLUMNS, _KEPT_DIRECTIONS = 64, 16
# Products that are derived from others are computed afresh once their error has grown so far.
_MAX_ERROR_GROWTH = 30.0
# A unit target of which no more than this sum of squares is left is fitted exactly.
_EXACT_FIT = 1e-13


class _Kept(NamedTuple):
    """Products with all columns that need not be computed again."""

    of_target: Singles
    # Those of some columns, the row of each column or -1, and the number of rows in use.
    of_columns: Singles
    places: Ints
    n_places: Ints
    # Those of the fit's first directions, with a row to spare, and the error of every direction's.
    of_directions: Singles
    errors: Floats


def select_without_rows(X: Columns, response: Response, alpha: float, rows: Ints) -> Selections:
    """Return a selection for each line of `rows`, which names the rows that it leaves out."""
    q, n = X.exact.shape
    n_left_out = rows.shape[1]
    steps = np.arange(min(n - n_left_out - 2, q))
    dof = n - n_left_out - 2 - steps
    n_directions = n_left_out + len(steps) + 1
    products = np.empty((1, q), np.float32)
    tile = empty_tile(response.unit[None], np.array([response.noise]), products, n_directions)
    kept = _Kept(
        of_target=response.unit.astype(np.float32) @ X.rough,
        of_columns=np.empty((_KEPT_COLUMNS, q), np.float32),
        places=np.full(q, -1),
        n_places=np.zeros(1, np.int64),
        of_directions=np.zeros((_KEPT_DIRECTIONS + 1, q), np.float32),
        errors=np.ones(n_directions),
    )
    columns = np.full((len(rows), len(steps)), -1)
    ratios = np.empty((len(rows), len(steps)))
    _select_each(tile, X, kept, rows, critical_ratio(alpha, dof, q - steps), columns, ratios)
    problems, taken = np.nonzero(columns >= 0)
    p_values = pooled_p_value(single_p_value(ratios[problems, taken], dof[taken]), q - taken)
    return Selections(problems, columns[problems, taken], p_values)


@kernel()
def _select_each(
    tile: Tile, X: Columns, kept: _Kept, rows: Ints, critical: Floats, columns: Ints, ratios: Floats
) -> None:
    """Write each selection's steps: the columns, and the share of the RSS that each leaves."""
    products, remaining = tile.products[0], tile.remaining[0]
    for problem in range(len(rows)):
        tile.size[0] = 0
        for j in range(len(products)):
            products[j] = kept.of_target[j]
            remaining[j] = 1 if X.varies[j] else np.inf
        norm = _leave_out(tile, X, kept, rows[problem])
        for step in range(len(critical)):
            if norm == 0:
                break
            errors = kept.errors[: tile.size[0]]
            column, after = best_column(tile, 0, X, norm, 1 + math.sqrt(dot(errors, errors)))
            if column < 0 or (after / norm) ** 2 >= critical[step]:
                break
            columns[problem, step] = column
            ratios[problem, step] = (after / norm) ** 2
            place = _place_of(X, kept, column)
            _take_next_direction(tile, X, kept, kept.of_columns[place], 1.0 if place >= 0 else 0.0)
            remaining[column] = np.inf
            norm = after


@kernel(from_python=False)
def _leave_out(tile: Tile, X: Columns, kept: _Kept, rows: Ints) -> float:
    """Fit the indicators of these rows, and return the residual's norm."""
    n = len(X.rough)
    target = tile.targets[0]
    basis = tile.basis[0]
    scale = 1 / math.sqrt(1 - 1 / n)
    squares = dot(target, target)
    indicator = tile.room[2, :n]
    for row in rows:
        for i in range(n):
            indicator[i] = scale * ((i == row) - 1 / n)
        size = tile.size[0]
        extend_basis(
            basis, tile.triangle[0], tile.basis_noise[0], size, indicator, 0.0, tile.room[0]
        )
        _take_next_direction(tile, X, kept, X.rough[row], scale)
        squares -= dot(basis[size], target) ** 2
    return math.sqrt(squares) if squares > _EXACT_FIT else 0.0


@kernel(from_python=False)
def _take_next_direction(tile: Tile, X: Columns, kept: _Kept, known: Singles, scale: float) -> None:
    """Unless `scale` is 0, `known * scale` are the products of the vector that it came from."""
    size = tile.size[0]
    triangle = tile.triangle[0, size]
    overlap = kept.of_directions[min(size, _KEPT_DIRECTIONS)]
    error = 1.0
    for k in range(size):
        error += abs(triangle[k]) * kept.errors[k]
    kept.errors[size] = error / triangle[size]
    if scale and size < _KEPT_DIRECTIONS and kept.errors[size] <= _MAX_ERROR_GROWTH:
        _add_multiple(overlap, 0.0, known, scale / triangle[size])
        for k in range(size):
            _add_multiple(overlap, 1.0, kept.of_directions[k], -triangle[k] / triangle[size])
    else:
        rough_products(X.rough, tile.basis[0, size], overlap)
        kept.errors[size] = 1.0
    take_direction(tile, 0, size, overlap)
    tile.size[0] += 1


@kernel(from_python=False)
def _place_of(X: Columns, kept: _Kept, column: int) -> int:
    """Return the row with the column's products, or -1 once the room is used up."""
    if kept.places[column] < 0 and kept.n_places[0] < len(kept.of_columns):
        kept.places[column] = kept.n_places[0]
        kept.n_places[0] += 1
        rough_products(X.rough, X.exact[column], kept.of_columns[kept.places[column]])
    return kept.places[column]


@kernel(from_python=False)
def _add_multiple(out: Singles, keep: float, row: Singles, factor: float) -> None:
    a, b = np.float32(keep), np.float32(factor)
    for j in range(len(out)):
        out[j] = a * out[j] + b * row[j]
