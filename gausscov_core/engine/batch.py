"""Many least-squares selections on one X. Their steps advance together, as matrix products."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from gausscov_core.candidates.base import Candidates
from gausscov_core.engine import small_kernels as small
from gausscov_core.engine.arrays import Floats, Ints, Singles, blocks
from gausscov_core.engine.batch_kernels import Tile, advance
from gausscov_core.engine.pvalues import pooled_p_value, single_p_value
from gausscov_core.engine.small_kernels import Rule, Tasks
from gausscov_core.engine.standardised import standardise
from gausscov_core.engine.threads import in_parallel

_TILE_NUMBERS = 1 << 24
# An X with at most this many entries stays in the cache in single precision.
SMALL = 1 << 20
_GRAM_ROWS, _MAX_WHOLE_GRAM = 64, 4000


class Selections(NamedTuple):
    """One entry for each selected column, in order of problem and then of entry."""

    problems: Ints
    columns: Ints
    p_values: Floats


class SharedColumns:
    """Centred unit columns, one to a row, in double and single precision."""

    def __init__(self, candidates: Candidates, compress: bool = False, ignored: Any = ()) -> None:
        """`compress` trades the rows for an equivalent triangular factor where that is smaller."""
        n, q = candidates.shape
        self.source = source = standardise(candidates, True, ignored)
        self.exact = np.empty((q, n))
        for part in blocks(q, 16 * n):
            columns = self.exact[part]
            with np.errstate(invalid="ignore"):  # an ignored column may hold anything
                np.subtract(candidates.view(part), source.means[part, None], out=columns)
                columns -= (columns @ np.full(n, 1 / n))[:, None]
                columns *= source.scales[part, None]
        self.exact[source.scales == 0] = 0
        if compress and n > 2 * q:
            self.exact = np.ascontiguousarray(np.transpose(np.linalg.qr(self.exact.T, mode="r")))
        self.rough = np.ascontiguousarray(self.exact.T, dtype=np.float32)
        self.noise, self.dof = source.noise, n - 1
        self.is_small = self.exact.size <= SMALL
        self.constant = source.scales == 0
        rounding = float(np.finfo(np.float32).eps) * (4 + math.sqrt(self.exact.shape[1]))
        self.error = rounding + float(np.median(self.noise))
        self.gram: Singles | None = None


def select_many(
    shared: SharedColumns,
    rule: Rule,
    count: int,
    tasks: Callable[[slice], Tasks],
    progress: Callable[[int], None] | None = None,
) -> Selections:
    """Solve `count` problems. Tiles are spread over as many threads as BLAS may use."""
    q, n = shared.exact.shape
    if rule.max_approximations > 1 and shared.is_small and q <= _MAX_WHOLE_GRAM:
        shared.gram = shared.exact.astype(np.float32) @ shared.rough
    size = min(256, max(1, _TILE_NUMBERS // max(q, 32 * n)))

    def solve(start: int) -> Selections:
        part = slice(start, min(start + size, count))
        work = tasks(part)
        # In rounds, a step is a row of one matrix product. That pays only for a large X.
        if work.left_out.size or (rule.max_approximations > 1 and shared.is_small):
            found = _selections(logged_selections(shared, rule, work), rule)
        else:
            found = _solve_in_rounds(shared, rule, work)
        if progress:
            progress(part.stop - start)
        return found._replace(problems=found.problems + start)

    parts = in_parallel(solve, range(0, count, size))
    return Selections(*map(np.concatenate, zip(*parts, strict=True)))


def logged_selections(shared: SharedColumns, rule: Rule, tasks: Tasks) -> Floats:
    """Each problem run to its end in compiled code. `small_kernels` names the log's columns."""
    q, n = shared.exact.shape
    count, room = len(tasks.barred), min(n, q) + tasks.left_out.shape[1] + 1
    tile = _empty_tile(np.empty((1, n)), np.empty(1), np.empty((1, q), np.float32), room)
    gram, place = shared.gram, np.arange(q + 1)
    if gram is None:  # with rows left out in turn, the same few columns win again and again
        gram = np.empty((_GRAM_ROWS if tasks.left_out.size else 1, q), np.float32)
        place = np.append(np.full(q, -1), 0)
    X = small.Columns(
        exact=shared.exact,
        rough=shared.rough,
        noise=shared.noise,
        constant=shared.constant,
        error=shared.error,
        dof=shared.dof,
        gram=gram,
        place=place,
        overlaps=np.zeros((small.KEPT_OVERLAPS + 1, q), np.float32),
        errors=np.ones(room),
        first_remaining=np.empty(q, np.float32),
    )
    products = tasks.targets.astype(np.float32) @ shared.rough
    logs, done = [], 0
    while done < count:
        log = np.zeros((2 * q + 64 * count, 8))
        logs.append(log[: small.select_each(tile, X, tasks, products, rule, done, log)])
        done = int(logs[-1][-1, small.PROBLEM]) + 1
    return np.concatenate(logs)


def logged_p_values(log: Floats, nu: float) -> Floats:
    singles = single_p_value(log[:, small.RATIO], log[:, small.DOF])
    return pooled_p_value(singles, np.maximum(log[:, small.POOL], 1), nu)


def _selections(log: Floats, rule: Rule) -> Selections:
    steps = log[log[:, small.IS_STEP] > 0]
    problems, columns = steps[:, [small.PROBLEM, small.COLUMN]].astype(np.int64).T
    return Selections(problems, columns, logged_p_values(steps, rule.nu))


def _solve_in_rounds(shared: SharedColumns, rule: Rule, tasks: Tasks) -> Selections:
    tile, norms = _first_tile(shared, tasks)
    count, is_repeated = len(norms), rule.max_approximations > 1
    pools = np.full(count, rule.pool)
    if is_repeated:
        first_norms, first_products = norms.copy(), tile.products.copy()
        first_remaining = tile.remaining.copy()
    stepped, fresh = np.arange(0), np.flatnonzero((norms > 0) & (shared.dof > 1))
    overlaps = np.empty_like(tile.products)
    found = [(stepped, stepped, np.empty(0))]
    while len(slots := np.concatenate([stepped, fresh])):
        tile = _with_room(tile)
        directions = tile.basis[stepped, tile.size[stepped] - 1].astype(np.float32)
        products = np.matmul(directions, shared.rough, out=overlaps[: len(stepped)])
        winners, after = np.empty(len(slots), dtype=np.int64), np.empty(len(slots))
        columns = (shared.exact, shared.noise, shared.error)
        advance(tile, slots, products, *columns, winners, after)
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
        if is_repeated:
            first_remaining[grown, entering] = np.inf
            fresh = slots[~going & (tile.size[slots] > 0)]
            tile.size[fresh], norms[fresh] = 0, first_norms[fresh]
            tile.products[fresh] = first_products[fresh]
            tile.remaining[fresh] = first_remaining[fresh]
    problems, selected, p_values = map(np.concatenate, zip(*found, strict=True))
    order = np.argsort(problems, kind="stable")
    return Selections(problems[order], selected[order], p_values[order])


def _first_tile(shared: SharedColumns, tasks: Tasks) -> tuple[Tile, Floats]:
    targets = np.ascontiguousarray(tasks.targets)
    tile = _empty_tile(targets, np.array(tasks.noise), targets.astype(np.float32) @ shared.rough, 0)
    tile.remaining[:, shared.constant] = np.inf
    np.put_along_axis(tile.remaining, tasks.barred, np.inf, axis=1)
    norms = np.linalg.norm(targets, axis=1)
    return tile, np.where(norms > tasks.noise, norms, 0.0)


def _empty_tile(targets: Floats, noise: Floats, products: Singles, room: int) -> Tile:
    count, n = targets.shape
    return Tile(
        targets=targets,
        target_noise=noise,
        basis=np.zeros((count, room, n)),
        triangle=np.zeros((count, room, room)),
        basis_noise=np.zeros((count, room)),
        size=np.zeros(count, dtype=np.int64),
        products=products,
        remaining=np.ones_like(products),
        room=np.empty((3, n + 2)),
        found=np.empty(products.shape[1], dtype=np.int64),
    )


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
