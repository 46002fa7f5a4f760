"""M-estimators, which give less weight to gross errors."""

import copy
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_core.losses.base import Certificate, Loss, named


class MEstimator(Loss):
    """The base of robust losses. Subclass it with `rho`, `psi` and `psi_prime`.

    The loss is rho(residual / scale), for a symmetric, convex and smooth rho with the derivatives
    psi and psi_prime. The scale starts at 1.4826 times the median absolute deviation of y. If one
    value of y occurs a > 1 times, the (n + a) / 2n quantile replaces the median. After each step
    the scale is renewed by the paper's equation (16).

    References
    ----------
    Davies (2017), Stepwise Choice of Covariates in High Dimensional Regression,
    arXiv:1610.05131, section 2.2.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> class PseudoHuber(gc.MEstimator):
    ...     def rho(self, u):
    ...         return np.sqrt(1 + u**2) - 1
    ...
    ...     def psi(self, u):
    ...         return u / np.sqrt(1 + u**2)
    ...
    ...     def psi_prime(self, u):
    ...         return (1 + u**2) ** -1.5
    >>> X = rng.standard_normal((100, 50))
    >>> y = 2 * X[:, 7] + rng.standard_normal(100)
    >>> y[:3] += 100  # gross errors
    >>> gc.stepwise(X, y, loss=PseudoHuber()).names
    ['x8']
    """

    _scale = 1.0

    @abstractmethod
    def rho(self, u: Floats) -> Floats: ...

    @abstractmethod
    def psi(self, u: Floats) -> Floats: ...

    @abstractmethod
    def psi_prime(self, u: Floats) -> Floats: ...

    def value(self, y: Floats, eta: Floats) -> Floats:
        return self.rho((y - eta) / self._scale)

    def derivatives(self, y: Floats, eta: Floats) -> tuple[Floats, Floats]:
        u = (y - eta) / self._scale
        return self.psi(u) / -self._scale, self.psi_prime(u) / self._scale**2

    @cached_property
    def _consistency_factor(self) -> float:
        """E psi(Z)² for standard normal Z."""
        z, width = np.linspace(-9, 9, 18001, retstep=True)
        return float(self.psi(z) ** 2 @ np.exp(-z * z / 2) * width / np.sqrt(2 * np.pi))

    def _start(self, y: Floats) -> tuple[Self, float]:
        centre = float(np.median(y))
        atom = np.unique(y, return_counts=True)[1].max()
        level = 0.5 * (1 + atom / len(y)) if atom > 1 else 0.5
        return self._rescaled(1.4826 * float(np.quantile(np.abs(y - centre), level))), centre

    def _after_step(self, y: Floats, eta: Floats, dof: int) -> Self:
        squares = float((self.psi((y - eta) / self._scale) ** 2).sum())
        return self._rescaled(self._scale * np.sqrt(squares / (dof * self._consistency_factor)))

    def _rescaled(self, scale: float) -> Self:
        other = copy.copy(self)
        object.__setattr__(other, "_scale", scale)  # a user's subclass may be frozen
        return other


@named("huber")
@dataclass
class Huber(MEstimator):
    """Huber's loss, which resists gross errors in y. Pass it as `loss`.

    For a residual u in units of the scale of `MEstimator`::

        rho(u) = u^2 / 2          if |u| <= c
                 c |u| - c^2 / 2  otherwise

    Parameters
    ----------
    c : float, default 1
        Where the loss turns from quadratic to linear. A smaller value is more robust.

    References
    ----------
    Davies (2017), Stepwise Choice of Covariates in High Dimensional Regression,
    arXiv:1610.05131, section 2.2.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((100, 50))
    >>> y = 2 * X[:, 7] + rng.standard_normal(100)
    >>> y[:3] += 100  # gross errors
    >>> gc.stepwise(X, y).names, gc.stepwise(X, y, loss=gc.Huber(1.5)).names
    ([], ['x8'])
    """

    c: float = 1.0

    def __post_init__(self) -> None:
        if not 0 < self.c < np.inf:
            raise ValueError(f"c must be positive and finite, not {self.c!r}")

    def rho(self, u: Floats) -> Floats:
        clipped = self.psi(u)
        return clipped * (u - clipped / 2)

    def psi(self, u: Floats) -> Floats:
        return np.clip(u, -self.c, self.c)

    def psi_prime(self, u: Floats) -> Floats:
        return (np.abs(u) <= self.c).astype(np.float64)

    def _certificates(self, y: Floats, eta: Floats) -> list[Certificate]:
        slack = np.maximum(self.c - np.abs(y - eta) / self._scale, 0)
        return [
            Certificate(np.minimum(slack / reach, 1) / self._scale**2, reach * self._scale, 0.5)
            for reach in (self.c / 2, 3 * self.c)
        ]
