"""The guard's verdict from shuffled data: is noise an unfair rival, and does that matter here?"""

from collections.abc import Iterable, Iterator
from itertools import islice

SHUFFLES, LEVEL = 99, 0.05
# If the level is right, 7 or more of 99 shuffles pass it once in five times. That alone is no
# warning: the selected covariate must also fail against them.
_TOO_MANY = 7
# The check ends early once fewer than one in so many has passed.
_ENOUGH_FAILURES = 20
# If half of the shuffles pass, the P-values mean so little that one winning shuffle is enough.
_HOPELESS_SHARE, _FEWEST_FOR_HOPELESS = 0.5, 19


class Shuffles:
    """The P-value of the best noise in each shuffle. They are drawn as needed, and kept."""

    def __init__(self, p_values: Iterable[float], level: float = LEVEL) -> None:
        self._coming, self._level = islice(p_values, SHUFFLES), level
        self._drawn: list[float] = []

    def cast_doubt_on(self, p_value: float, share: float) -> bool:
        """Return whether too many pass the level, and this `share` of them reaches `p_value`."""
        n_passing = n_winning = 0
        for count, rival in enumerate(self._all(), 1):
            n_passing += rival < self._level
            n_winning += rival <= p_value
            is_hopeless = count >= _FEWEST_FOR_HOPELESS and n_passing >= _HOPELESS_SHARE * count
            if is_hopeless and n_winning:
                return True
            if n_passing >= _TOO_MANY and n_winning >= share * (SHUFFLES + 1):
                return True
            if n_passing < _TOO_MANY and count >= _ENOUGH_FAILURES * (n_passing + 1):
                break
        return False

    def _all(self) -> Iterator[float]:
        yield from self._drawn[:]
        for rival in self._coming:
            self._drawn.append(rival)
            yield rival
