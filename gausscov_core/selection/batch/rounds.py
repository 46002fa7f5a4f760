"""The selections of a graph, in rounds: all take a step together, as one matrix product."""

import numpy as np

from gausscov_core.base.arrays import Floats, Ints, Singles
from gausscov_core.base.compilation import kernel
from gausscov_core.base.pvalues import pooled_p_value, single_p_value
from gausscov_core.scoring.tile import Columns, Tile, best_column, empty_tile, take_direction
from gausscov_core.selection.batch.problems import Rule, Selections

# Most nodes have fewer neighbours than this. The room doubles when one has more.
_FIRST_DIRECTIONS = 6


def select_in_rounds(X: Columns, n_rows: int, rule: Rule, nodes: slice) -> Selections:
    """Return what each of these columns selects from the others. Each has a slot of the tile."""
    q = len(X.exact)
    dof = n_rows - 1
    tile, norms = _first_tile(X, nodes)
    pools = np.full(len(norms), q - 1)
    if rule.is_repeated:
        first_norms = norms.copy()
        first_products = tile.products.copy()
        first_remaining = tile.remaining.copy()
    nobody = np.arange(0)
    just_stepped = nobody
    starting = np.flatnonzero(norms > 0)
    room_for_overlaps = np.empty_like(tile.products)
    found = [(nobody, nobody, np.empty(0))]
    while len(just_stepped) or len(starting):
        tile = _with_room(tile)
        slots = np.concatenate([just_stepped, starting])
        directions = tile.basis[just_stepped, tile.size[just_stepped] - 1].astype(np.float32)
        overlaps = np.matmul(directions, X.rough, out=room_for_overlaps[: len(just_stepped)])
        winners = np.empty(len(slots), dtype=np.int64)
        after = norms[slots]
        _advance(tile, X, slots, overlaps, winners, after)

        ratios = np.minimum(after / norms[slots], 1) ** 2
        singles = single_p_value(ratios, dof - tile.size[slots] - 1)
        p_values = pooled_p_value(singles, np.maximum(pools[slots], 1), rule.nu)
        is_accepted = (winners >= 0) & (p_values < rule.alpha)

        grown, entering = slots[is_accepted], winners[is_accepted]
        found.append((grown, entering, p_values[is_accepted]))
        tile.size[grown] += 1
        pools[grown] -= 1
        norms[grown] = after[is_accepted]
        tile.remaining[grown, entering] = np.inf
        goes_on = is_accepted & (after > 0) & (dof - tile.size[slots] > 1)
        just_stepped, starting = slots[goes_on], nobody
        if rule.is_repeated:  # a selection that found something starts again without it
            first_remaining[grown, entering] = np.inf
            starting = slots[~goes_on & (tile.size[slots] > 0)]
            tile.size[starting] = 0
            norms[starting] = first_norms[starting]
            tile.products[starting] = first_products[starting]
            tile.remaining[starting] = first_remaining[starting]
    problems, selected, p_values = map(np.concatenate, zip(*found, strict=True))
    order = np.argsort(problems, kind="stable")
    return Selections(problems[order], selected[order], p_values[order])


def _first_tile(X: Columns, nodes: slice) -> tuple[Tile, Floats]:
    """Return the state before any step, and each target's norm, which is 0 for a constant."""
    targets, noise = X.exact[nodes], X.noise[nodes]
    tile = empty_tile(targets, noise, targets.astype(np.float32) @ X.rough, 0)
    np.fill_diagonal(tile.remaining[:, nodes], np.inf)  # no node selects itself
    tile.remaining[:, ~X.varies] = np.inf
    norms = np.linalg.norm(targets, axis=1)
    return tile, np.where(norms > noise, norms, 0.0)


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


@kernel()
def _advance(
    tile: Tile, X: Columns, slots: Ints, overlaps: Singles, winners: Ints, norms: Floats
) -> None:
    """Write each slot's best column into `winners`, and lower its residual's norm in `norms`.

    The first slots have just stepped, with these `overlaps`.
    """
    for position in range(len(slots)):
        slot = slots[position]
        if position < len(overlaps):
            take_direction(tile, slot, tile.size[slot] - 1, overlaps[position])
        drift = 1 + np.sqrt(tile.size[slot])
        winners[position], norms[position] = best_column(tile, slot, X, norms[position], drift)
