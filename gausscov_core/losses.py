"""Losses other than least squares. A new smooth loss is one subclass and no edit elsewhere.

Arrays `eta` hold linear predictors: one row for each candidate, one column for each observation.
"""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self, TypeVar

import numpy as np
from scipy import special

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.base.validation import check_count

LossClass = TypeVar("LossClass", bound=type)
_NAMED: dict[str, type] = {}
# The size of a linear predictor from which on a fitted value is at the end of its range.
_SATURATED = 18


def _named(name: str) -> Callable[[LossClass], LossClass]:
    """Offer a loss under this name in Python, on the command line and in study files."""

    def register(loss: LossClass) -> LossClass:
        _NAMED[name] = loss
        return loss

    return register


def logistic(eta: Floats) -> Floats:
    """Return 1/(1 + exp(-eta)), several times as fast as SciPy's `expit` does."""
    with np.errstate(over="ignore"):
        return 1 / (1 + np.exp(-eta))


class Certificate(NamedTuple):
    """A dual bound: gain <= factor * g'H⁻¹g for a step that moves no predictor beyond `reach`.

    g is the candidate's product with the slopes and H its Gram matrix under `weights`.
    """

    weights: Floats
    reach: float
    factor: float


class Loss(ABC):
    """A smooth loss. Twice its decrease, times sum(curvature) / sum(slope²), is chi-squared.

    This one statistic is (15), (20) and (23) of Davies, arXiv:1610.05131.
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


class MEstimator(Loss):
    """M-regression for a symmetric, convex, smooth rho. Subclasses give rho and two derivatives.

    The scale starts at the median absolute deviation of y, moved up to the 0.5(n + atom)/n quantile
    when y has an atom, and follows equation (16) of Davies, arXiv:1610.05131, after each step.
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


@_named("huber")
@dataclass
class Huber(MEstimator):
    """Huber's loss: quadratic within `c` scales of the fit and linear beyond."""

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


class NonlinearLeastSquares(Loss):
    """Least squares through a smooth function g. Subclasses give g and its derivative.

    The loss need not be convex: each candidate gets the minimum reached from the current fit.
    """

    @abstractmethod
    def inverse_link(self, eta: Floats) -> Floats:
        """The function g."""

    @abstractmethod
    def inverse_link_derivative(self, eta: Floats) -> Floats: ...

    def value(self, y: Floats, eta: Floats) -> Floats:
        return (y - self.inverse_link(eta)) ** 2 / 2

    def derivatives(self, y: Floats, eta: Floats) -> tuple[Floats, Floats]:
        rate = self.inverse_link_derivative(eta)
        return (self.inverse_link(eta) - y) * rate, rate**2


class _Probabilities(Loss):
    """What the two logistic losses share."""

    def inverse_link(self, eta: Floats) -> Floats:
        return logistic(eta)

    def _start(self, y: Floats) -> tuple[Self, float]:
        outside = np.flatnonzero((y < 0) | (y > 1))
        if len(outside):
            raise ValueError(
                f"y must lie between 0 and 1 for a logistic loss, "
                f"but row {outside[0] + 1} is {y[outside[0]]:g}"
            )
        return self, float(np.log(y.mean() / (1 - y.mean())))

    def _separates(self, y: Floats, eta: Floats) -> Bools:
        return (((y == 1) & (eta > 1e-6)) | ((y == 0) & (eta < -1e-6))).all(axis=-1)

    def _saturation(self, eta: Floats) -> str | None:
        if np.abs(eta).max() <= _SATURATED:
            return None
        return "some fitted probabilities are numerically 0 or 1, so coefficients may be unbounded"


@_named("logistic")
class Logistic(_Probabilities, NonlinearLeastSquares):
    """Least squares through the logistic function."""

    def inverse_link_derivative(self, eta: Floats) -> Floats:
        p = logistic(eta)
        return p * (1 - p)


@_named("kl")
class KullbackLeibler(_Probabilities):
    """The Kullback-Leibler discrepancy of logistic regression."""

    def value(self, y: Floats, eta: Floats) -> Floats:
        return np.maximum(eta, 0) - y * eta + np.log1p(np.exp(-np.abs(eta)))

    def derivatives(self, y: Floats, eta: Floats) -> tuple[Floats, Floats]:
        p = logistic(eta)
        return p - y, p * (1 - p)

    def _certificates(self, y: Floats, eta: Floats) -> list[Certificate]:
        return [Certificate(self.derivatives(y, eta)[1], 1.0, 1.0)]


@_named("poisson")
class Poisson(Loss):
    """Half the deviance of counts, with the log link. This loss is our extension.

    The statistic of `Loss` divides by the counts' own dispersion, as a quasi-Poisson test does.
    """

    def inverse_link(self, eta: Floats) -> Floats:
        return np.exp(eta)

    def value(self, y: Floats, eta: Floats) -> Floats:
        return np.exp(eta) - y * eta + (special.xlogy(y, y) - y)

    def derivatives(self, y: Floats, eta: Floats) -> tuple[Floats, Floats]:
        means = np.exp(eta)
        return means - y, means

    def _start(self, y: Floats) -> tuple[Self, float]:
        if y.min() < 0:
            row = int(np.argmax(y < 0))
            raise ValueError(f"loss 'poisson' needs counts, but row {row + 1} of y is {y[row]:g}")
        return self, float(np.log(y.mean()))

    def _typical_offset(self, offset: Floats) -> float:
        return float(special.logsumexp(offset) - np.log(len(offset)))

    def _saturation(self, eta: Floats) -> str | None:
        if eta.max() - eta.min() <= _SATURATED:
            return None
        return "some fitted counts are numerically 0, so coefficients may be unbounded"

    def _certificates(self, y: Floats, eta: Floats) -> list[Certificate]:
        return [Certificate(np.exp(eta), 1.0, 1.0)]


@_named("l1")
@dataclass(frozen=True)
class L1:
    """Least absolute deviations, with P-values from simulated Gaussian covariates.

    By default each step simulates as many as `alpha` needs and stops early on a clear rejection.
    """

    n_simulations: int | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        check_count(self.seed, "seed")
        if self.n_simulations is not None:
            check_count(self.n_simulations, "n_simulations", 1)


def as_loss(loss: object) -> Loss | L1 | None:
    """Return the loss object for a name. None stands for least squares."""
    if isinstance(loss, Loss | L1):
        return loss
    if isinstance(loss, str) and loss in ("squared", *_NAMED):
        return None if loss == "squared" else _NAMED[loss]()
    names = ", ".join(["squared", *_NAMED])
    raise ValueError(f"loss must be one of {names} or a Loss object, not {loss!r}")


def name_of_loss(loss: Loss | L1 | None) -> str:
    """Return the name that `as_loss` takes, or else the name of the user's class."""
    if loss is None:
        return "squared"
    names = {kind: name for name, kind in _NAMED.items()}
    return names.get(type(loss), type(loss).__name__)
