"""The loop in rounds: all selections take a step together, as one matrix product."""

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_core.base.pvalues import pooled_p_value, single_p_value
from gausscov_core.selection.batch.problems import Rule, Selections, SharedColumns, Tasks
from gausscov_core.selection.batch.tile import Tile, advance, empty_tile

_FIRST_DIRECTIONS = 6


def solve_in_rounds(shared: SharedColumns, rule: Rule, tasks: Tasks) -> Selections:
    """Return the selections of these tasks, which leave no rows out. A *slot* holds one task."""
    tile, norms = _first_tile(shared, tasks)
    pools, is_repeated = np.full(len(norms), rule.pool), rule.max_approximations > 1
    if is_repeated:
        first_norms, first_products = norms.copy(), tile.products.copy()
        first_remaining = tile.remaining.copy()
    nobody = np.arange(0)
    # The slots that have just taken a step, and those that start a selection.
    stepped, starting = nobody, np.flatnonzero((norms > 0) & (shared.dof > 1))
    room_for_overlaps = np.empty_like(tile.products)
    found = [(nobody, nobody, np.empty(0))]
    while len(stepped) or len(starting):
        slots, tile = np.concatenate([stepped, starting]), _with_room(tile)
        directions = tile.basis[stepped, tile.size[stepped] - 1].astype(np.float32)
        overlaps = np.matmul(directions, shared.rough, out=room_for_overlaps[: len(stepped)])
        winners, after = np.empty(len(slots), dtype=np.int64), np.empty(len(slots))
        advance(tile, slots, overlaps, shared.exact, shared.noise, shared.error, winners, after)

        ratios = np.minimum(after / norms[slots], 1) ** 2
        singles = single_p_value(ratios, shared.dof - tile.size[slots] - 1)
        p_values = pooled_p_value(singles, np.maximum(pools[slots], 1), rule.nu)
        is_accepted = (winners >= 0) & (p_values < rule.alpha)

        grown, entering = slots[is_accepted], winners[is_accepted]
        found.append((grown, entering, p_values[is_accepted]))
        tile.size[grown] += 1
        pools[grown] -= 1
        norms[grown] = after[is_accepted]
        tile.remaining[grown, entering] = np.inf
        goes_on = is_accepted & (after > 0) & (shared.dof - tile.size[slots] > 1)
        stepped, starting = slots[goes_on], nobody
        if is_repeated:  # a selection that found something starts again without it
            first_remaining[grown, entering] = np.inf
            starting = slots[~goes_on & (tile.size[slots] > 0)]
            tile.size[starting], norms[starting] = 0, first_norms[starting]
            tile.products[starting] = first_products[starting]
            tile.remaining[starting] = first_remaining[starting]
    problems, selected, p_values = map(np.concatenate, zip(*found, strict=True))
    order = np.argsort(problems, kind="stable")
    return Selections(problems[order], selected[order], p_values[order])


def _first_tile(shared: SharedColumns, tasks: Tasks) -> tuple[Tile, Floats]:
    """Return the state before any step, and each target's norm, which is 0 for a constant."""
    targets = np.ascontiguousarray(tasks.targets)
    products = targets.astype(np.float32) @ shared.rough
    tile = empty_tile(targets, np.array(tasks.noise), products, 0)
    tile.remaining[:, shared.constant] = np.inf
    np.put_along_axis(tile.remaining, tasks.barred, np.inf, axis=1)
    norms = np.linalg.norm(targets, axis=1)
    return tile, np.where(norms > tasks.noise, norms, 0.0)


def _with_room(tile: Tile) -> Tile:
    """Return the tile with room for one more direction in every slot."""
    capacity = tile.basis.shape[1]
    if tile.size.max() < capacity:
        return tile
    keep, more = (0, 0), (0, max(capacity, _FIRST_DIRECTIONS))
    return tile._replace(
        basis=np.pad(tile.basis, (keep, more, keep)),
        triangle=np.pad(tile.triangle, (keep, more, more)),
        basis_noise=np.pad(tile.basis_noise, (keep, more)),
    )
