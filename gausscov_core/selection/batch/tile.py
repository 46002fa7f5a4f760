"""The state of several selections, and their steps. float32 screens, and float64 decides."""

from typing import NamedTuple

import numpy as np

from gausscov_core.base.arrays import Floats, Ints, Singles
from gausscov_core.base.compilation import kernel
from gausscov_core.scoring.kernels import (
    STRIDE,
    TIE_TOLERANCE,
    dot,
    downdate,
    extend_basis,
    orthogonalise,
)


class Tile(NamedTuple):
    """The state of several selections, one to a row. A closed column has infinite `remaining`."""

    targets: Floats
    target_noise: Floats
    basis: Floats
    triangle: Floats
    basis_noise: Floats
    size: Ints
    products: Singles
    remaining: Singles
    # Room for work: three vectors as long as a column, and one index for each column.
    room: Floats
    found: Ints


def empty_tile(targets: Floats, noise: Floats, products: Singles, n_directions: int) -> Tile:
    """Return the state before any step, with room for so many directions in each slot."""
    count, n = targets.shape
    return Tile(
        targets=targets,
        target_noise=noise,
        basis=np.zeros((count, n_directions, n)),
        triangle=np.zeros((count, n_directions, n_directions)),
        basis_noise=np.zeros((count, n_directions)),
        size=np.zeros(count, dtype=np.int64),
        products=products,
        remaining=np.ones_like(products),
        room=np.empty((3, n + 2)),
        found=np.empty(products.shape[1], dtype=np.int64),
    )


@kernel(from_python=False)
def _screen(products: Singles, remaining: Singles, error: float, found: Ints) -> int:
    """List in `found` the columns whose gain c²/d could be the largest, and return their number.

    It is `scoring.kernels.contenders` in single precision, with one error for all columns.
    """
    slack, doubt, assured = np.float32(error), np.float32(2 * error), np.float32(0)
    count = 0
    for start in range(0, len(products), STRIDE):
        c, d = products[start : start + STRIDE], remaining[start : start + STRIDE]
        any_contender = False
        for j in range(len(c)):
            largest = abs(c[j]) + slack
            any_contender |= largest * largest >= assured * (d[j] - doubt)
        if any_contender:
            for j in range(len(c)):
                largest, smallest = abs(c[j]) + slack, abs(c[j]) - slack
                if largest * largest >= assured * (d[j] - doubt):
                    found[count] = start + j
                    count += 1
                    if smallest > 0 and d[j] > doubt:
                        assured = max(assured, smallest * smallest / (d[j] + doubt))
    kept = 0
    for position in range(count):
        j = found[position]
        largest = abs(products[j]) + slack
        if largest * largest >= assured * (remaining[j] - doubt):
            found[kept] = j
            kept += 1
    return kept


@kernel(from_python=False)
def _norm_after(tile: Tile, slot: int, column: Floats, noise: float) -> float:
    """Return the residual norm with `column` added, or -1 if it adds no direction."""
    basis, triangle, noises = tile.basis[slot], tile.triangle[slot], tile.basis_noise[slot]
    size = tile.size[slot]
    if not extend_basis(basis, triangle, noises, size, column, noise, tile.room[0]):
        return -1.0
    target = tile.room[2, : len(column)]
    for i in range(len(column)):
        target[i] = tile.targets[slot, i]
    return orthogonalise(
        basis,
        triangle,
        noises,
        size + 1,
        target,
        tile.target_noise[slot],
        tile.room[1],
        tile.room[0],
    )


@kernel(from_python=False)
def take_direction(tile: Tile, slot: int, overlap: Singles) -> None:
    """Remove the slot's last direction, whose products with all columns are `overlap`."""
    loading = np.float32(dot(tile.basis[slot, tile.size[slot] - 1], tile.targets[slot]))
    downdate(tile.products[slot], tile.remaining[slot], overlap, loading)


@kernel(from_python=False)
def best_column(
    tile: Tile, slot: int, columns: Floats, noise: Floats, drift: float
) -> tuple[int, float]:
    """Return the best column, or -1, and the residual norm with it.

    Its direction is left in the basis's next row.
    """
    winner, best, last, found = -1, np.inf, -1, tile.found
    for k in range(_screen(tile.products[slot], tile.remaining[slot], drift, found)):
        last = found[k]
        norm = _norm_after(tile, slot, columns[last], noise[last])
        if norm < 0:
            tile.remaining[slot, last] = np.inf
        elif norm < best * (1 - TIE_TOLERANCE):
            winner, best = last, norm
    if winner >= 0 and winner != last:
        _norm_after(tile, slot, columns[winner], noise[winner])
    return winner, best


@kernel()
def advance(
    tile: Tile,
    slots: Ints,
    overlaps: Singles,
    columns: Floats,
    noise: Floats,
    error: float,
    winners: Ints,
    norms: Floats,
) -> None:
    """Find each slot's best column. The first slots have just stepped, with these `overlaps`."""
    for position in range(len(slots)):
        slot = slots[position]
        if position < len(overlaps):
            take_direction(tile, slot, overlaps[position])
        drift = error * (1 + np.sqrt(tile.size[slot]))
        winners[position], norms[position] = best_column(tile, slot, columns, noise, drift)
