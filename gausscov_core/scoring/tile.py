"""Steps of least squares in compiled code, on copies of X. float32 screens, and float64 decides."""

from typing import NamedTuple

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Ints, Singles
from gausscov_core.base.compilation import kernel
from gausscov_core.scoring.kernels import (
    TIE_TOLERANCE,
    contenders,
    dot,
    downdate,
    extend_basis,
    orthogonalise,
)


class Columns(NamedTuple):
    """The unit columns: `exact` has one in each row, and `rough` one in each column."""

    exact: Floats
    rough: Singles
    # For each: how well it is known, a bound on the error of a rough product, and if it varies.
    noise: Floats
    errors: Singles
    varies: Bools


class Tile(NamedTuple):
    """The state of several selections. Each has a *slot*, which is a row of every array."""

    # The unit response, and how well it is known.
    targets: Floats
    target_noise: Floats
    # The `size` orthonormal directions of the fit, as in `Span`.
    basis: Floats
    triangle: Floats
    basis_noise: Floats
    size: Ints
    # Each column's product with the residual, and its squared norm outside the fit. A column that
    # may not enter has an infinite one.
    products: Singles
    remaining: Singles
    # Room for work, which all slots share: three vectors, and two with an entry for each column.
    room: Floats
    found: Ints
    overlap: Singles


def empty_tile(targets: Floats, noise: Floats, products: Singles, n_directions: int) -> Tile:
    """Return the state before any step, with room for so many directions in each slot."""
    count, n = targets.shape
    q = products.shape[1]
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
        found=np.empty(q, dtype=np.int64),
        overlap=np.empty(q, dtype=np.float32),
    )


@kernel(from_python=False)
def best_column(
    tile: Tile, slot: int, X: Columns, before: float, drift: float
) -> tuple[int, float]:
    """Return the best column, or -1, and the residual's norm with it. That was `before`.

    The products may be off by `drift` times a column's error. The winner's direction is left in
    the basis's next row, and the residual in the last row of `room`.
    """
    products, remaining, found = tile.products[slot], tile.remaining[slot], tile.found
    winner = -1
    best = np.inf
    is_settled = False
    while not is_settled:
        is_settled = True
        last = -1
        count = contenders(products, remaining, X.errors, drift, 2 * drift, X.varies, found)
        for k in range(count):
            last = found[k]
            norm = _norm_after(tile, slot, X.exact[last], X.noise[last])
            if norm < 0:  # it cannot enter, and may have crowded others off the list
                remaining[last] = np.inf
                is_settled = False
            elif norm < best - TIE_TOLERANCE * before:
                winner, best = last, norm
    if winner >= 0 and winner != last:
        _norm_after(tile, slot, X.exact[winner], X.noise[winner])
    return winner, best


@kernel(from_python=False)
def _norm_after(tile: Tile, slot: int, column: Floats, noise: float) -> float:
    """Return the residual's norm with `column` added, or -1 if it adds no direction."""
    basis, triangle, noises = tile.basis[slot], tile.triangle[slot], tile.basis_noise[slot]
    size, room = tile.size[slot], tile.room
    if not extend_basis(basis, triangle, noises, size, column, noise, room[0]):
        return -1.0
    target = room[2, : len(column)]
    for i in range(len(column)):
        target[i] = tile.targets[slot, i]
    target_noise = tile.target_noise[slot]
    return orthogonalise(basis, triangle, noises, size + 1, target, target_noise, room[1], room[0])


@kernel(from_python=False)
def take_direction(tile: Tile, slot: int, direction: int, overlap: Singles) -> None:
    """Remove one of the slot's directions, whose products with all columns are `overlap`."""
    loading = np.float32(dot(tile.basis[slot, direction], tile.targets[slot]))
    downdate(tile.products[slot], tile.remaining[slot], overlap, loading)


@kernel(from_python=False)
def rough_products(rough: Singles, vector: Floats, out: Singles) -> None:
    """Write `vector @ rough` into `out`. Four rows at a time, `out` is read a quarter as often."""
    n = len(rough)
    for j in range(len(out)):
        out[j] = 0
    for i in range(0, n - 3, 4):
        r0, r1, r2, r3 = rough[i], rough[i + 1], rough[i + 2], rough[i + 3]
        v0, v1 = np.float32(vector[i]), np.float32(vector[i + 1])
        v2, v3 = np.float32(vector[i + 2]), np.float32(vector[i + 3])
        for j in range(len(out)):
            out[j] += r0[j] * v0 + r1[j] * v1 + r2[j] * v2 + r3[j] * v3
    for i in range(n - n % 4, n):
        row = rough[i]
        value = np.float32(vector[i])
        for j in range(len(out)):
            out[j] += row[j] * value
