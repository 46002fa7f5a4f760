"""What every smooth loss has, and the names by which losses are chosen.

Arrays `eta` hold linear predictors: one row for each candidate, one column for each observation.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple, Self, TypeVar

import numpy as np

from gausscov_core.base.arrays import Bools, Floats

LossClass = TypeVar("LossClass", bound=type)
NAMED: dict[str, type] = {}


def named(name: str) -> Callable[[LossClass], LossClass]:
    """Offer a loss under this name in Python, on the command line and in study files."""

    def register(loss: LossClass) -> LossClass:
        NAMED[name] = loss
        return loss

    return register


class Certificate(NamedTuple):
    """A dual bound: gain <= factor * g'H⁻¹g for a step that moves no predictor beyond `reach`.

    g is the candidate's product with the slopes and H its Gram matrix under `weights`.
    """

    weights: Floats
    reach: float
    factor: float


class Loss(ABC):
    """The base of all smooth losses. For one of your own, write `value` and `derivatives`.

    A step lowers the total loss from L0 to L1. With slopes s and curvatures c at the current fit,
    one noise covariate's P-value is the chi-squared tail of::

        2 (L0 - L1) * sum(c) / sum(s^2)

    References
    ----------
    Davies (2017), Stepwise Choice of Covariates in High Dimensional Regression,
    arXiv:1610.05131, equations (15), (20) and (23).

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> class Gamma(gc.Loss):  # for a positive y whose spread grows with its mean
    ...     def value(self, y, eta):
    ...         return y * np.exp(-eta) + eta
    ...
    ...     def derivatives(self, y, eta):
    ...         return 1 - y * np.exp(-eta), y * np.exp(-eta)
    ...
    ...     def inverse_link(self, eta):
    ...         return np.exp(eta)
    >>> X = rng.standard_normal((100, 200))
    >>> gc.stepwise(X, rng.gamma(5, np.exp(X[:, 7] / 2) / 5), loss=Gamma()).names
    ['x8']
    """

    @abstractmethod
    def value(self, y: Floats, eta: Floats) -> Floats:
        """The loss of each observation."""

    @abstractmethod
    def derivatives(self, y: Floats, eta: Floats) -> tuple[Floats, Floats]:
        """Slope and non-negative curvature of `value` in `eta`."""

    def inverse_link(self, eta: Floats) -> Floats:
        """The fitted values."""
        return eta

    def _start(self, y: Floats) -> tuple[Self, float]:
        """The loss to begin with, and a first guess of the intercept."""
        return self, 0.0

    def _after_step(self, y: Floats, eta: Floats, dof: int) -> Self:
        return self

    def _separates(self, y: Floats, eta: Floats) -> Bools:
        return np.zeros(eta.shape[:-1], dtype=bool)

    def _saturation(self, eta: Floats) -> str | None:
        """What to tell the user if fitted values have reached the end of their range."""
        return None

    def _squares(self, y: Floats, eta: Floats) -> float:
        return float(((y - self.inverse_link(eta)) ** 2).sum())

    def _typical_offset(self, offset: Floats) -> float:
        """What an offset takes from the first guess of the intercept."""
        return float(offset.mean())

    def _certificates(self, y: Floats, eta: Floats) -> list[Certificate]:
        return []
