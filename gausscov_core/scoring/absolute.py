"""L1 regression, with P-values by simulating the Gaussian covariates."""

import math
from collections.abc import Callable

import numpy as np

from gausscov_core.base.arrays import Floats, blocks
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.losses import L1
from gausscov_core.scoring.designs import Designs
from gausscov_core.scoring.refitting import RefittingScorer
from gausscov_core.scoring.solvers import Minima, minimise_absolute

MIN_SIMULATIONS = 2000
MAX_SIMULATED_NUMBERS = 100_000_000
# Besag and Clifford's sequential rule: this many wins for noise fix the P-value to about 7%.
_ENOUGH_WINS = 200
_ON_THE_FIT = 1e-6


class AbsoluteScorer(RefittingScorer):
    def __init__(
        self,
        source: Standardised,
        y: Floats,
        intercept: bool,
        groups: Groups,
        loss: L1,
        level: float,
    ) -> None:
        """`level` is the single P-value that the first covariate has to beat."""
        needed = math.ceil(min(3 / max(level, 1e-300), 1e18))
        if loss.n_simulations is None and needed * len(y) > MAX_SIMULATED_NUMBERS:
            raise ValueError(
                f"loss 'l1' needs {needed:,} simulations of {len(y):,} rows a step to resolve this "
                f"alpha, and the limit is {MAX_SIMULATED_NUMBERS:,} numbers: raise alpha, "
                "use fewer columns, or use loss 'huber'"
            )
        self._loss, self._level = loss, level
        self._n_simulations = loss.n_simulations or max(needed, MIN_SIMULATIONS)
        super().__init__(source, y, intercept, groups)

    def _begin(self) -> float:
        if self._level <= 1 / (self._n_simulations + 1):
            self.notes.append(f"{self._n_simulations} simulations are too few to reach this alpha")
        return float(np.median(self._y))

    def _minimise(self, designs: Designs) -> Minima:
        return minimise_absolute(self._y, self._eta, designs)

    def _scores(self) -> Floats:
        residuals = self._eta - self._y
        # The fit passes through some rows, whose signs would be those of rounding.
        return np.sign(residuals) * (np.abs(residuals) > _ON_THE_FIT * np.abs(residuals).mean())

    def _adapt(self) -> None:
        self._value = float(np.abs(self._y - self._eta).sum())

    def _test(self, value: float, width: int) -> tuple[float, Callable[[], float]]:
        single = self._simulated_p_value(value, width)
        return single, lambda: math.log(single)

    def _simulated_p_value(self, value: float, width: int) -> float:
        n = len(self._y)
        generator = np.random.default_rng([self._loss.seed, self._span.size, width])
        wins = 0
        for part in blocks(self._n_simulations, 8 * n * width):
            noise = generator.standard_normal((part.stop - part.start, width, n)) / math.sqrt(n)
            minima = self._minimise(Designs(self._span.directions, noise))
            if not minima.converged.all():
                self._note_failure("a simulated fit")
            winners = np.flatnonzero(minima.values <= value + 1e-8 * self._value)
            if self._loss.n_simulations is None and wins + len(winners) >= _ENOUGH_WINS:
                return _ENOUGH_WINS / (part.start + 1 + int(winners[_ENOUGH_WINS - wins - 1]))
            wins += len(winners)
        return (wins + 1) / (self._n_simulations + 1)
