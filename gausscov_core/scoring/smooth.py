"""Smooth losses, with the papers' chi-squared approximation to the P-value."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial

import numpy as np
from scipy import special

from gausscov_core.base.arrays import Bools, Floats, Ints, blocks
from gausscov_core.base.pvalues import log_chi_squared_p_value
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.losses import Loss
from gausscov_core.scoring.bounds import DualBound
from gausscov_core.scoring.designs import Designs
from gausscov_core.scoring.refitting import RefittingScorer
from gausscov_core.scoring.solvers import Minima, minimise_smooth

# With fewer rows a step moves the fit too far for a certificate to apply.
MIN_ROWS_FOR_BOUNDS = 200


class SmoothScorer(RefittingScorer):
    def __init__(
        self, source: Standardised, y: Floats, intercept: bool, groups: Groups, loss: Loss
    ) -> None:
        self._given_loss = loss
        super().__init__(source, y, intercept, groups)

    def _begin(self) -> float:
        self._loss, intercept = self._given_loss._start(self._y)
        return intercept

    def _minimise(self, designs: Designs) -> Minima:
        minima = minimise_smooth(self._loss, self._y, self._eta, designs)
        separated = self._loss._separates(self._y, minima.eta)
        minima.values[separated], minima.converged[separated] = 0.0, True
        return minima

    def _test(self, value: float, width: int) -> tuple[float, Callable[[], float]]:
        slope, curvature = self._loss.derivatives(self._y, self._eta)
        spread = float(slope @ slope)
        statistic = 2 * (self._value - value) * float(curvature.sum()) / spread if spread else 0.0
        single = float(special.chdtrc(width, statistic))
        return single, partial(log_chi_squared_p_value, statistic, width)

    def _scores(self) -> Floats:
        return self._loss.derivatives(self._y, self._eta)[0]

    def _adapt(self) -> None:
        if self._loss._separates(self._y, self._eta):
            self.finished = "separation"
            note = "the classes are completely separated, so coefficients are unbounded"
            if self._perfect_ties > 1:
                note += f"; {self._perfect_ties} candidates separate them and the first was taken"
            self.notes.append(note)
        elif not self.finished:
            self._loss = self._loss._after_step(self._y, self._eta, self.dof)
            self._refit()
            saturation = self._loss._saturation(self._eta)
            if saturation and saturation not in self.notes:
                self.notes.append(saturation)

    def _measure(self) -> None:
        self.rss = self._loss._squares(self._y, self._eta)

    def _sweep(self, available: Bools) -> Iterator[tuple[Ints, Designs, Minima]]:
        self._bounds: list[DualBound] = []
        if len(self._y) >= MIN_ROWS_FOR_BOUNDS and self._span.size:
            slope, _ = self._loss.derivatives(self._y, self._eta)
            for certificate in self._loss._certificates(self._y, self._eta):
                with suppress(np.linalg.LinAlgError):
                    self._bounds.append(DualBound(certificate, self._span.directions, slope))
        return super()._sweep(available)

    def _gain_bounds(self, members: Ints) -> Floats:
        if not self._bounds:
            return super()._gain_bounds(members)
        with np.errstate(all="ignore"):
            bounds = self._bounds[0].from_products(self.source.candidates, members, self._peaks)
        unbounded = np.flatnonzero(~np.isfinite(bounds))
        for part in blocks(len(unbounded), len(self._y) * members.shape[1]):
            groups = members[unbounded[part]]
            own = self.source.take(groups.ravel()).reshape(*groups.shape, -1)
            tighter = np.full(len(groups), np.inf)
            for bound in self._bounds:
                if (left := np.isinf(tighter)).any():
                    tighter[left] = bound.from_columns(own[left])
            bounds[unbounded[part]] = tighter
        return bounds

    @cached_property
    def _peaks(self) -> Floats:
        return self.source.candidates.peaks()
