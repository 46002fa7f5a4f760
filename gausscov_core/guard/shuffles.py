"""The guard's verdict from shuffled data: is noise an unfair rival, and does that matter here?"""

from collections.abc import Iterable, Iterator
from itertools import islice

from gausscov_core.guard import limits


class Shuffles:
    """The P-value of the best noise in each shuffle. They are drawn as needed, and kept."""

    def __init__(self, p_values: Iterable[float], level: float = limits.LEVEL) -> None:
        self._coming = islice(p_values, limits.SHUFFLES)
        self._level = level
        self._drawn: list[float] = []

    def cast_doubt_on(self, p_value: float, share: float) -> bool:
        """Return whether too many pass the level, and this `share` of them reaches `p_value`."""
        n_passing = n_winning = 0
        for count, rival in enumerate(self._all(), 1):
            n_passing += rival < self._level
            n_winning += rival <= p_value
            if n_winning and count >= limits.FEWEST_FOR_HOPELESS:
                if n_passing >= limits.HOPELESS_SHARE * count:
                    return True
            if n_passing >= limits.TOO_MANY_PASSING:
                if n_winning >= share * (limits.SHUFFLES + 1):
                    return True
            elif count >= limits.ENOUGH_FAILURES * (n_passing + 1):
                break
        return False

    def share_that_reach(self, p_value: float) -> float:
        """Return the P-value of a permutation test, from the shuffles that have been drawn."""
        return (1 + sum(rival <= p_value for rival in self._drawn)) / (1 + len(self._drawn))

    def _all(self) -> Iterator[float]:
        yield from self._drawn[:]
        for rival in self._coming:
            self._drawn.append(rival)
            yield rival
