"""The selections of a graph, in rounds: all take a step together, as one matrix product."""

from typing import NamedTuple

import numpy as np

from gausscov_core.base.arrays import Floats, Ints, Singles
from gausscov_core.base.compilation import kernel
from gausscov_core.base.pvalues import pooled_p_value, single_p_value
from gausscov_core.scoring.tile import Columns, Tile, best_column, empty_tile, take_direction
from gausscov_core.selection.batch.problems import Rule, Selections

# Most nodes have fewer neighbours than this. The room doubles when one has more.
_FIRST_DIRECTIONS = 6


class _Progress(NamedTuple):
    """For each slot: its residual's norm and its pool, and what a new selection starts from.

    The first products and squared norms have no rows unless the selections are repeated.
    """

    norms: Floats
    pools: Ints
    first_norms: Floats
    first_products: Singles
    first_remaining: Singles


def select_in_rounds(X: Columns, n_rows: int, rule: Rule, nodes: slice) -> Selections:
    """Return what each of these columns selects from the others. Each has a slot of the tile."""
    dof = n_rows - 1
    tile, norms = _first_tile(X, nodes)
    pools = np.full(len(norms), len(X.exact) - 1)
    repeating = slice(None if rule.is_repeated else 0)
    first = (norms.copy(), tile.products[repeating].copy(), tile.remaining[repeating].copy())
    progress = _Progress(norms, pools, *first)
    # The first `n_stepped` of the slots have just taken a step, in these directions.
    slots, n_stepped = np.flatnonzero(norms > 0), 0
    directions = np.empty((len(norms), len(X.rough)), np.float32)
    room_for_overlaps = np.empty_like(tile.products)
    found = [(slots[:0], slots[:0], np.empty(0))]
    while len(slots):
        tile = _with_room(tile)
        overlaps = np.matmul(directions[:n_stepped], X.rough, out=room_for_overlaps[:n_stepped])
        before = norms[slots]
        winners, after = np.empty_like(slots), before.copy()
        _advance(tile, X, slots, overlaps, winners, after)

        singles = single_p_value(np.minimum(after / before, 1) ** 2, dof - tile.size[slots] - 1)
        p_values = pooled_p_value(singles, np.maximum(pools[slots], 1), rule.nu)
        is_accepted = (winners >= 0) & (p_values < rule.alpha)
        found.append((slots[is_accepted], winners[is_accepted], p_values[is_accepted]))

        winners[~is_accepted] = -1
        n_stepped, n_left = _take_winners(tile, progress, dof, slots, winners, after, directions)
        slots = slots[:n_left]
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


@kernel()
def _take_winners(
    tile: Tile,
    progress: _Progress,
    dof: int,
    slots: Ints,
    winners: Ints,
    after: Floats,
    directions: Singles,
) -> tuple[int, int]:
    """Add each slot's winner, where -1 is none. Return how many slots go on, and how many are left.

    It moves those that go on to the front of `slots`, followed by those that start again.
    """
    is_repeated = len(progress.first_products) > 0
    n_stepped = n_starting = 0
    starting = winners  # each entry has been read by the time it is written
    for position in range(len(slots)):
        slot, winner = slots[position], winners[position]
        if winner >= 0:
            tile.size[slot] += 1
            tile.remaining[slot, winner] = np.inf
            progress.pools[slot] -= 1
            progress.norms[slot] = after[position]
            if is_repeated:
                progress.first_remaining[slot, winner] = np.inf
        if winner >= 0 and after[position] > 0 and dof - tile.size[slot] > 1:
            _copy(tile.basis[slot, tile.size[slot] - 1], directions[n_stepped])
            slots[n_stepped] = slot
            n_stepped += 1
        elif is_repeated and tile.size[slot] > 0:  # it starts again without what it has found
            tile.size[slot] = 0
            progress.norms[slot] = progress.first_norms[slot]
            _copy(progress.first_products[slot], tile.products[slot])
            _copy(progress.first_remaining[slot], tile.remaining[slot])
            starting[n_starting] = slot
            n_starting += 1
    _copy(starting[:n_starting], slots[n_stepped:])
    return n_stepped, n_stepped + n_starting


@kernel(from_python=False)
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for i in range(len(source)):
        target[i] = source[i]
