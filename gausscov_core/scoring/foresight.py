"""A few passes over X in place of one a step.

The selection runs ahead on the best-screened columns, which guesses the coming directions. One pass
multiplies them all with X. A later direction that lies in their span needs no pass, in whatever
order its column came. Guesses only save time: each step is still decided among all columns.
"""

from collections.abc import Callable

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Singles
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.scoring.span import Span

# From the number of columns selected and a depth: the RSS ratios that the next steps must beat.
Thresholds = Callable[[int, int], Floats]

# The products of guessed directions take at most this share of the room of X. With room for fewer
# than the first number guessing does not pay, and guesses beyond the second are seldom right.
_SHARE_FOR_GUESSES, _FEWEST_GUESSES, _MOST_GUESSES = 0.1, 8, 128
# A unit direction of which less than this lies outside the known ones is known.
_IN_SPAN = 1e-7
# The screened columns are copied. They take at most so many bytes, and are one in so many.
_MAX_SCREENED_BYTES = 1 << 29
_COLUMNS_FOR_ONE_SCREENED, _FEWEST_SCREENED, _MOST_SCREENED = 64, 64, 1024
# Rough values say nothing about a unit column of which less than this is left.
_LEAST_REMAINING = 1e-3
# A pass with fewer directions than this is no faster than a pass for each.
_FEWEST_WORTH_A_PASS = 3


def foresight_for(
    source: Standardised, thresholds: Thresholds, n_sharing: int = 1
) -> "Foresight | None":
    """Return what guesses the steps among single columns, or None where that would save no pass."""
    candidates = source.candidates
    direction_bytes = 4 * candidates.shape[1]
    fitting = int(_SHARE_FOR_GUESSES * candidates.budget_bytes) // direction_bytes
    capacity = min(fitting, _MOST_GUESSES) // n_sharing
    if candidates.offers_rough_products and capacity >= _FEWEST_GUESSES:
        return Foresight(source, thresholds, capacity)
    return None


class Foresight:
    def __init__(self, source: Standardised, thresholds: Thresholds, capacity: int) -> None:
        """It keeps the products of at most `capacity` directions with all columns."""
        self._source, self._thresholds, self._capacity = source, thresholds, capacity
        n, q = source.candidates.shape
        room = min(source.candidates.budget_bytes // 16, _MAX_SCREENED_BYTES)
        worth_screening = min(max(q // _COLUMNS_FOR_ONE_SCREENED, _FEWEST_SCREENED), _MOST_SCREENED)
        column_bytes = 4 * n
        self._n_screened = max(min(worth_screening, q, room // column_bytes), 1)
        # No pass corrects a forced step, so those choose among more.
        self._n_for_forced_steps = max(min(_MOST_SCREENED, q, 4 * self._n_screened), 1)
        self._depth = capacity
        self._patience = 1
        self._rounds_to_wait = 0
        self._n_guessed = self._n_foreseen = 0
        self.forget()

    def forget(self) -> None:
        self._directions = np.empty((0, self._source.candidates.shape[0]))
        self._products: list[Singles] = []

    def knows(self, direction: Floats) -> bool:
        return bool(np.linalg.norm(self._unknown_part(direction)) < _IN_SPAN)

    def overlap(self, direction: Floats) -> Singles:
        """Return the products of a direction that it knows with all unit columns."""
        self._n_foreseen += 1
        weights = (self._directions @ direction).astype(np.float32)
        total = np.zeros(self._source.candidates.shape[1], np.float32)
        start = 0
        for products in self._products:
            part = weights[start : start + len(products)]
            start = start + len(products)
            if len(used := np.flatnonzero(np.abs(part) > _IN_SPAN / 10)):
                rows = slice(used[0], used[-1] + 1)
                with np.errstate(all="ignore"):  # an excluded column may hold anything
                    total += part[rows] @ products[rows]
        return total

    def wanted(
        self,
        owed: int,
        span: Span,
        residual: Floats,
        products: Floats,
        remaining: Floats,
        is_open: Bools,
    ) -> Floats:
        """Return the vectors for the next pass: the last `owed` directions, and the guesses.

        `residual`, `products` and `remaining` are as they were before those directions.
        """
        first = span.size - owed
        selected = len(span.columns)
        critical = np.zeros(0)
        if self._should_guess():
            critical = self._thresholds(selected, self._depth - owed)
        if len(critical) >= _FEWEST_WORTH_A_PASS - 1:
            self.run_ahead(first, span, residual, products, remaining, is_open, critical)
        directions = span.directions[first:].copy()
        span.keep_first(selected)
        if len(directions) - owed < _FEWEST_WORTH_A_PASS - 1:
            directions = directions[:owed]
        if len(self._directions) + len(directions) > self._capacity:
            self.forget()
        before = len(self._directions)
        for direction in directions:
            part = self._unknown_part(self._unknown_part(direction))
            if (norm := np.linalg.norm(part)) >= _IN_SPAN / 2:
                self._directions = np.vstack([self._directions, part / norm])
        self._n_guessed = len(self._directions) - before - owed
        self._n_foreseen = -owed
        return self._directions[before:]

    def learn(self, products: Singles) -> None:
        """Take in the products of the vectors that it wanted."""
        self._products.append(products)

    def _unknown_part(self, direction: Floats) -> Floats:
        return direction - (self._directions @ direction) @ self._directions

    def _should_guess(self) -> bool:
        """After guesses that failed at once, take plain steps for a while, and guess less far."""
        if self._n_guessed > 0 and self._n_foreseen < min(self._n_guessed, _FEWEST_WORTH_A_PASS):
            self._rounds_to_wait = self._patience
            self._patience = 2 * self._patience
            self._depth = max(self._depth // 2, _FEWEST_GUESSES)
        elif self._n_guessed > 0:
            self._depth = 2 * self._depth
            self._patience = 1
        self._depth = min(self._depth, self._capacity)
        self._rounds_to_wait -= 1
        return self._rounds_to_wait < 0

    def run_ahead(
        self,
        first: int,
        span: Span,
        residual: Floats,
        products: Floats,
        remaining: Floats,
        is_open: Bools,
        critical: Floats,
        least_share: float = 0.0,
    ) -> None:
        """Add to `span` what the selection would add if X held the screened columns alone.

        Each step must beat its `critical` ratio. It ends at `least_share` of the RSS.
        """
        gains = np.where(is_open, _gains(products, remaining), 0)
        count = self._n_for_forced_steps if least_share else self._n_screened
        screened = np.sort(np.argpartition(gains, -count)[-count:])
        screened = screened[gains[screened] > 0]
        if not len(screened):
            return
        source = self._source
        multiply = source.candidates.rough_multiplier(screened, source.means, source.scales)
        c = products[screened]
        d = remaining[screened]
        rss = float(residual @ residual)
        least_rss = least_share * rss
        for ratio in critical:
            for direction in span.directions[first:]:
                overlap = multiply(direction)
                loading = direction @ residual
                c, d, rss = c - loading * overlap, d - overlap**2, rss - loading**2
            first = span.size
            gains = _gains(c, d)
            best = int(np.argmax(gains))
            is_weak = gains[best] <= (1 - ratio) * rss
            if is_weak or rss < least_rss or not span.add([int(screened[best])]):
                return


def _gains(products: Floats, remaining: Floats) -> Floats:
    gains = products**2 / np.maximum(remaining, _LEAST_REMAINING)
    return np.where(remaining > _LEAST_REMAINING, gains, 0)
