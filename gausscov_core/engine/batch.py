"""Many least-squares selections on one X. Their steps advance together, as matrix products."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gausscov_core.candidates.base import Candidates
from gausscov_core.engine.arrays import Floats, Ints, blocks
from gausscov_core.engine.batch_kernels import Tile, advance
from gausscov_core.engine.pvalues import pooled_p_value, single_p_value
from gausscov_core.engine.standardised import standardise
from gausscov_core.engine.threads import in_parallel
from gausscov_core.scoring.least_squares import TIE_TOLERANCE

_TILE_NUMBERS = 1 << 24


class Tasks(NamedTuple):
    """The problems of one tile. `given` holds orthonormal directions already in each fit."""

    targets: Floats
    noise: Floats
    barred: Ints | None = None
    given: Floats | None = None


class Selections(NamedTuple):
    """One entry for each selected column, in order of problem and then of entry."""

    problems: Ints
    columns: Ints
    p_values: Floats


@dataclass(frozen=True)
class Rule:
    alpha: float
    nu: float
    pool: int
    repeated: bool = False


class SharedColumns:
    """Centred unit columns, one to a row, in double and single precision."""

    def __init__(self, candidates: Candidates, compress: bool = False) -> None:
        """`compress` trades the rows for an equivalent triangular factor where that is smaller."""
        n, q = candidates.shape
        source = standardise(candidates, centre=True)
        self.exact = np.empty((q, n))
        for part in blocks(q, n):
            columns = source.take(np.arange(part.start, part.stop))
            self.exact[part] = columns - columns.mean(axis=1, keepdims=True)
        if compress and n > 2 * q:
            self.exact = np.ascontiguousarray(np.transpose(np.linalg.qr(self.exact.T, mode="r")))
        self.rough = np.ascontiguousarray(self.exact.T, dtype=np.float32)
        self.noise, self.dof = source.noise, n - 1
        self.constant = source.scales == 0
        rounding = float(np.finfo(np.float32).eps) * (4 + math.sqrt(self.exact.shape[1]))
        self.error = rounding + float(np.median(self.noise))


def select_many(
    shared: SharedColumns,
    rule: Rule,
    count: int,
    tasks: Callable[[slice], Tasks],
    progress: Callable[[int], None] | None = None,
) -> Selections:
    """Solve `count` problems. Tiles are spread over as many threads as BLAS may use."""
    q, n = shared.exact.shape
    size = min(256, max(1, _TILE_NUMBERS // max(q, 32 * n)))

    def solve(start: int) -> Selections:
        part = slice(start, min(start + size, count))
        found = _solve_tile(shared, rule, tasks(part))
        if progress:
            progress(part.stop - start)
        return found._replace(problems=found.problems + start)

    parts = in_parallel(solve, range(0, count, size))
    return Selections(*map(np.concatenate, zip(*parts, strict=True)))


def _solve_tile(shared: SharedColumns, rule: Rule, tasks: Tasks) -> Selections:
    tile, norms = _first_tile(shared, tasks)
    count, given = len(norms), int(tile.size[0])
    pools = np.full(count, rule.pool)
    if rule.repeated:
        first_norms, first_products = norms.copy(), tile.products.copy()
        first_remaining = tile.remaining.copy()
    stepped, fresh = np.arange(0), np.flatnonzero((norms > 0) & (shared.dof - given > 1))
    overlaps = np.empty_like(tile.products)
    found = [(stepped, stepped, np.empty(0))]
    while len(slots := np.concatenate([stepped, fresh])):
        tile = _with_room(tile)
        directions = tile.basis[stepped, tile.size[stepped] - 1].astype(np.float32)
        products = np.matmul(directions, shared.rough, out=overlaps[: len(stepped)])
        winners, after = np.empty(len(slots), dtype=np.int64), np.empty(len(slots))
        columns = (shared.exact, shared.noise, shared.error)
        advance(tile, slots, products, *columns, TIE_TOLERANCE, winners, after)
        ratios = np.minimum(after / norms[slots], 1) ** 2
        singles = single_p_value(ratios, shared.dof - tile.size[slots] - 1)
        p_values = pooled_p_value(singles, np.maximum(pools[slots], 1), rule.nu)
        accepted = (winners >= 0) & (p_values < rule.alpha)
        grown, entering = slots[accepted], winners[accepted]
        found.append((grown, entering, p_values[accepted]))
        tile.size[grown] += 1
        pools[grown] -= 1
        norms[grown] = after[accepted]
        tile.remaining[grown, entering] = np.inf
        going = accepted & (after > 0) & (shared.dof - tile.size[slots] > 1)
        stepped, fresh = slots[going], slots[:0]
        if rule.repeated:
            first_remaining[grown, entering] = np.inf
            fresh = slots[~going & (tile.size[slots] > given)]
            tile.size[fresh], norms[fresh] = given, first_norms[fresh]
            tile.products[fresh] = first_products[fresh]
            tile.remaining[fresh] = first_remaining[fresh]
    problems, selected, p_values = map(np.concatenate, zip(*found, strict=True))
    order = np.argsort(problems, kind="stable")
    return Selections(problems[order], selected[order], p_values[order])


def _first_tile(shared: SharedColumns, tasks: Tasks) -> tuple[Tile, Floats]:
    (count, n), q = tasks.targets.shape, len(shared.exact)
    given = np.empty((count, 0, n)) if tasks.given is None else tasks.given
    size = given.shape[1]
    targets = tasks.targets - np.einsum(
        "bk,bkn->bn", np.einsum("bkn,bn->bk", given, tasks.targets), given
    )
    remaining = np.ones((count, q), dtype=np.float32)
    for k in range(size):
        remaining -= np.square(given[:, k].astype(np.float32) @ shared.rough)
    remaining[:, shared.constant] = np.inf
    if tasks.barred is not None:
        remaining[np.arange(count), tasks.barred] = np.inf
    tile = Tile(
        targets=np.ascontiguousarray(targets),
        target_noise=np.array(tasks.noise),
        basis=given,
        triangle=np.tile(np.eye(size), (count, 1, 1)),
        basis_noise=np.zeros((count, size)),
        size=np.full(count, size),
        products=targets.astype(np.float32) @ shared.rough,
        remaining=remaining,
    )
    norms = np.linalg.norm(targets, axis=1)
    return tile, np.where(norms > tasks.noise, norms, 0.0)


def _with_room(tile: Tile) -> Tile:
    capacity = tile.basis.shape[1]
    if tile.size.max() < capacity:
        return tile
    keep, more = (0, 0), (0, max(capacity, 6))
    return tile._replace(
        basis=np.pad(tile.basis, (keep, more, keep)),
        triangle=np.pad(tile.triangle, (keep, more, more)),
        basis_noise=np.pad(tile.basis_noise, (keep, more)),
    )
