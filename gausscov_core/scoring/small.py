"""Least squares on an X so small that Python would cost more than the passes over it.

One kernel runs ahead, and finds the coming steps. They are then offered one by one, like those of
any scorer, so the selection loop still gives each its P-value and applies every option.
"""

from collections import deque
from functools import cached_property, partial

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Singles
from gausscov_core.base.compilation import kernel
from gausscov_core.base.pvalues import log_single_p_value, single_p_value
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.candidates.stored import LARGE
from gausscov_core.scoring.base import Proposal
from gausscov_core.scoring.foresight import Thresholds
from gausscov_core.scoring.least_squares import LeastSquaresScorer, Response
from gausscov_core.scoring.tile import (
    Columns,
    Tile,
    best_column,
    empty_tile,
    rough_products,
    take_direction,
)

# With fewer columns there are too few steps to repay compiling the kernel.
_FEWEST_COLUMNS = 200
# The kernel needs two copies of X, which cost as much as so many searches without them.
_SEARCHES_BEFORE_COPYING = 6
# It runs at most so many steps ahead.
_DEPTH = 32
# Its products are in single precision, which cannot tell columns apart once less of y is left.
_LEAST_NORM = 1e-3
# It describes a step by a row of numbers: the column, the share of the residual's norm that is
# left, that norm, and from there on the residual.
_COLUMN, _RATIO, _NORM, _RESIDUAL = range(4)


def is_small(candidates: Candidates) -> bool:
    n, q = candidates.shape
    return q >= _FEWEST_COLUMNS and n * q < LARGE and not candidates.offers_rough_products


class SmallScorer(LeastSquaresScorer):
    """Each column is a group of its own."""

    def __init__(
        self, source: Standardised, response: Response, intercept: bool, thresholds: Thresholds
    ) -> None:
        self._thresholds = thresholds
        self._critical = np.zeros(0)
        self._n_searches = 0
        self._tile: Tile | None = None
        super().__init__(source, response, intercept, Groups(source.candidates.shape[1]))

    def restart(self) -> None:
        super().restart()
        self._forget()

    def best(self, available: Bools) -> Proposal | None:
        self._n_searches += 1
        if not self._uses_kernel:
            return super().best(available)
        if available is not self._available:  # the steps ahead were chosen among other columns
            self._forget()
        if not self._ahead:
            self._run_ahead(available)
        return self._ahead[0] if self._ahead else None

    def propose(self, group: int) -> Proposal | None:
        self._forget()  # its direction overwrites the first of those ahead
        return super().propose(group)

    def accept(self, proposal: Proposal) -> None:
        if self._ahead and proposal is self._ahead[0]:
            self._tried = self._ahead.popleft()
            self._span.columns.append(proposal.group)  # the kernel has left its direction there
        else:
            self._forget()
        super().accept(proposal)

    def wanted(self, available: Bools) -> Floats | None:
        if self._uses_kernel:
            return None
        return super().wanted(available)

    def running_statistics(self) -> Floats | None:
        self._span.keep_first(self._n_accepted)
        if self._tile is None or self._n_removed != self._span.size or not self._norm:
            return super().running_statistics()
        return self._statistics(self._tile.products[0], self._tile.remaining[0])

    @property
    def _uses_kernel(self) -> bool:
        return self._n_searches > _SEARCHES_BEFORE_COPYING and self._norm >= _LEAST_NORM

    def _forget(self) -> None:
        self._ahead: deque[Proposal] = deque()
        self._available: Bools | None = None
        # How many directions are gone from the tile's products. It is None at a new start.
        self._n_removed: int | None = None

    def _run_ahead(self, available: Bools) -> None:
        span = self._span
        span.keep_first(self._n_accepted)
        size = span.size
        tile = self._tile_with_room(size + _DEPTH + 1)
        if self._n_removed is None:
            _start(tile.products[0], tile.remaining[0], self._exact_first_products(), available)
            self._available = available
            self._n_removed = size - len(span.columns)  # the columns are centred already
        critical = self._critical_ratios()[: max(self.dof - 2, 0)]
        found = np.empty((len(critical) + 1, _RESIDUAL + len(self._residual)))
        count, self._n_removed = _take_steps(
            tile, self._columns, size, self._n_removed, self._norm, critical, found
        )
        loadings = tile.basis[0, : size + count].dot(self._response.unit)
        steps = found[: count if self.dof > 1 else 0, :_RESIDUAL].tolist()
        for k, (number, ratio, norm) in enumerate(steps):
            column = int(number)
            test = (ratio * ratio, self.dof - k - 1, 1)
            fit = (found[k, _RESIDUAL:], norm, loadings[: size + k + 1])
            single = float(single_p_value(*test))
            log_single = partial(log_single_p_value, *test)
            self._ahead.append(Proposal(column, [column], single, ratio, log_single, fit))

    def _critical_ratios(self) -> Floats:
        """Return those of the coming steps. They are the same for each repetition, so are kept."""
        if self._n_accepted >= len(self._critical):
            self._critical = self._thresholds(0, self._n_accepted + _DEPTH)
        return self._critical[self._n_accepted :]

    def _tile_with_room(self, n_directions: int) -> Tile:
        """Return the kernel's state, whose directions are those of the span."""
        if self._tile is None:
            noise = np.array([self._response.noise])
            products = np.empty((1, self._groups.count), np.float32)
            self._tile = empty_tile(self._response.unit[None], noise, products, 0)
        basis, triangle, noise = self._span.with_room(n_directions)
        if self._tile.basis.base is not basis:
            self._tile = self._tile._replace(
                basis=basis[None], triangle=triangle[None], basis_noise=noise[None]
            )
        return self._tile

    @cached_property
    def _columns(self) -> Columns:
        source = self.source
        errors = source.rough_errors.astype(np.float32)
        return Columns(source.units, source.singles, source.noise, errors, source.scales > 0)


@kernel()
def _start(products: Singles, remaining: Singles, first_products: Floats, available: Bools) -> None:
    for j in range(len(available)):
        products[j] = first_products[j]
        remaining[j] = 1 if available[j] else np.inf


@kernel()
def _take_steps(
    tile: Tile, X: Columns, size: int, n_removed: int, norm: float, critical: Floats, found: Floats
) -> tuple[int, int]:
    """Add columns after the first `size` directions, until one misses its `critical` ratio.

    Each step, that last one too, gets a row of `found`. It returns the number of steps, and the new
    `n_removed`.
    """
    for step in range(len(found)):
        tile.size[0] = size + step
        for direction in range(n_removed, size + step):
            rough_products(X.rough, tile.basis[0, direction], tile.overlap)
            take_direction(tile, 0, direction, tile.overlap)
        n_removed = size + step
        if step > 0:
            tile.remaining[0, int(found[step - 1, _COLUMN])] = np.inf
        column, after = best_column(tile, 0, X, norm, 1 + np.sqrt(size + step))
        if column < 0:
            return step, n_removed
        ratio = min(after / norm, 1.0)
        found[step, _COLUMN], found[step, _RATIO], found[step, _NORM] = column, ratio, after
        for i in range(tile.targets.shape[1]):
            found[step, _RESIDUAL + i] = tile.room[2, i]
        if after < _LEAST_NORM or step == len(critical) or ratio**2 >= critical[step]:
            return step + 1, n_removed
        norm = after
    return len(found), n_removed
