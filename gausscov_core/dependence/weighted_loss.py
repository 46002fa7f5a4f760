"""A smooth loss on rows that have weights or an offset."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.losses import Certificate, Loss, MEstimator


@dataclass(frozen=True, eq=False)
class WeightedLoss(Loss):
    """Weights are inverse variances. They multiply the loss, but in an M-estimator the residual.

    There a row's weight says how large its residual may be before it counts as an outlier.
    """

    loss: Loss
    weights: Floats
    offset: Floats

    @property
    def _stretch(self) -> Floats | float:
        return np.sqrt(self.weights) if isinstance(self.loss, MEstimator) else 1.0

    @property
    def _factor(self) -> Floats | float:
        return 1.0 if isinstance(self.loss, MEstimator) else self.weights

    def _arguments(self, y: Floats, eta: Floats) -> tuple[Floats, Floats]:
        return y * self._stretch, (eta + self.offset) * self._stretch

    def value(self, y: Floats, eta: Floats) -> Floats:
        return self._factor * self.loss.value(*self._arguments(y, eta))

    def derivatives(self, y: Floats, eta: Floats) -> tuple[Floats, Floats]:
        slope, curvature = self.loss.derivatives(*self._arguments(y, eta))
        return slope * (self._factor * self._stretch), curvature * self.weights

    def inverse_link(self, eta: Floats) -> Floats:
        return self.loss.inverse_link(eta + self.offset)

    def _squares(self, y: Floats, eta: Floats) -> float:
        return float(self.weights @ (y - self.inverse_link(eta)) ** 2)

    def _start(self, y: Floats) -> tuple[Self, float]:
        loss, intercept = self.loss._start(y)
        if isinstance(loss, MEstimator):  # its scale is that of the stretched residuals
            loss, _ = loss._start((y - intercept) * self._stretch)
        return replace(self, loss=loss), intercept - self.loss._typical_offset(self.offset)

    def _after_step(self, y: Floats, eta: Floats, dof: int) -> Self:
        return replace(self, loss=self.loss._after_step(*self._arguments(y, eta), dof))

    def _separates(self, y: Floats, eta: Floats) -> Bools:
        return self.loss._separates(y, eta)  # an offset that separates them is no fault of the fit

    def _saturation(self, eta: Floats) -> str | None:
        return self.loss._saturation(eta + self.offset)

    def _certificates(self, y: Floats, eta: Floats) -> list[Certificate]:
        return [
            Certificate(weights * self.weights, reach / float(np.max(self._stretch)), factor)
            for weights, reach, factor in self.loss._certificates(*self._arguments(y, eta))
        ]
