"""Compiled steps of many selections on one X. float32 screens, and float64 decides."""

from typing import NamedTuple

import numpy as np

from gausscov_core.engine.arrays import Floats, Ints, Singles
from gausscov_core.engine.compilation import compiled
from gausscov_core.engine.kernels import dot, extend_basis, orthogonalise

_STRIDE = 64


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


@compiled
def _downdate(tile: Tile, slot: int, overlap: Singles) -> None:
    loading = np.float32(dot(tile.basis[slot, tile.size[slot] - 1], tile.targets[slot]))
    products, remaining = tile.products[slot], tile.remaining[slot]
    for j in range(len(overlap)):
        products[j] -= loading * overlap[j]
        remaining[j] -= overlap[j] * overlap[j]


@compiled
def _screen(products: Singles, remaining: Singles, error: float, found: Ints) -> int:
    slack, doubt, assured = np.float32(error), np.float32(2 * error), np.float32(0)
    count = 0
    for start in range(0, len(products), _STRIDE):
        c, d = products[start : start + _STRIDE], remaining[start : start + _STRIDE]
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


@compiled
def _norm_after(tile: Tile, slot: int, column: Floats, noise: float) -> float:
    """The residual norm with `column` added, or -1 if it adds no direction."""
    basis, triangle, noises = tile.basis[slot], tile.triangle[slot], tile.basis_noise[slot]
    size = tile.size[slot]
    if not extend_basis(basis, triangle, noises, size, column, noise):
        return -1.0
    target, loadings = tile.targets[slot].copy(), np.empty(size + 1)
    return orthogonalise(
        basis, triangle, noises, size + 1, target, tile.target_noise[slot], loadings
    )


@compiled
def advance(
    tile: Tile,
    slots: Ints,
    overlaps: Singles,
    columns: Floats,
    noise: Floats,
    error: float,
    tie_tolerance: float,
    winners: Ints,
    norms: Floats,
) -> None:
    """Find each slot's best column, and leave its direction in the next row of the basis.

    The first slots have just taken a step, whose products with all columns are `overlaps`.
    """
    found = np.empty(len(columns), dtype=np.int64)
    for position in range(len(slots)):
        slot = slots[position]
        if position < len(overlaps):
            _downdate(tile, slot, overlaps[position])
        drift = error * (1 + np.sqrt(tile.size[slot]))
        winner, best, last = -1, np.inf, -1
        for k in range(_screen(tile.products[slot], tile.remaining[slot], drift, found)):
            last = found[k]
            norm = _norm_after(tile, slot, columns[last], noise[last])
            if norm < 0:
                tile.remaining[slot, last] = np.inf
            elif norm < best * (1 - tie_tolerance):
                winner, best = last, norm
        if winner >= 0 and winner != last:
            _norm_after(tile, slot, columns[winner], noise[winner])
        winners[position], norms[position] = winner, best
