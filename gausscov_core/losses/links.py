"""Losses whose fitted values are a function of the linear predictor."""

from abc import abstractmethod
from typing import Self

import numpy as np
from scipy import special

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.losses.base import Certificate, Loss, named

# The size of a linear predictor from which on a fitted value is at the end of its range.
_SATURATED = 18


def logistic(eta: Floats) -> Floats:
    """Return 1/(1 + exp(-eta)), several times as fast as SciPy's `expit` does."""
    with np.errstate(over="ignore"):
        return 1 / (1 + np.exp(-eta))


class NonlinearLeastSquares(Loss):
    """Least squares through a smooth function g. Subclass it with g and its derivative.

    The loss is (y - g(eta))^2 / 2, where eta is the linear predictor. It need not be convex, so
    each candidate gets the minimum that is reached from the current fit.

    References
    ----------
    Davies (2017), Stepwise Choice of Covariates in High Dimensional Regression,
    arXiv:1610.05131, section 2.3.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> class Growth(gc.NonlinearLeastSquares):
    ...     def inverse_link(self, eta):
    ...         return np.exp(eta)
    ...
    ...     def inverse_link_derivative(self, eta):
    ...         return np.exp(eta)
    >>> X = rng.standard_normal((100, 50))
    >>> gc.stepwise(X, np.exp(X[:, 7] / 2) + rng.normal(0, 0.2, 100), loss=Growth()).names
    ['x8']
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


@named("logistic")
class Logistic(_Probabilities, NonlinearLeastSquares):
    """Least squares through the logistic function."""

    def inverse_link_derivative(self, eta: Floats) -> Floats:
        p = logistic(eta)
        return p * (1 - p)

    def derivatives(self, y: Floats, eta: Floats) -> tuple[Floats, Floats]:
        p = logistic(eta)  # once, for it is most of the cost
        rate = p * (1 - p)
        return (p - y) * rate, rate**2


@named("kl")
class KullbackLeibler(_Probabilities):
    """The Kullback-Leibler discrepancy of logistic regression."""

    def value(self, y: Floats, eta: Floats) -> Floats:
        return np.maximum(eta, 0) - y * eta + np.log1p(np.exp(-np.abs(eta)))

    def derivatives(self, y: Floats, eta: Floats) -> tuple[Floats, Floats]:
        p = logistic(eta)
        return p - y, p * (1 - p)

    def _certificates(self, y: Floats, eta: Floats) -> list[Certificate]:
        return [Certificate(self.derivatives(y, eta)[1], 1.0, 1.0)]


@named("poisson")
class Poisson(Loss):
    """Half the deviance of counts, with the log link. This loss is our extension.

    The statistic of `Loss` divides by the counts' dispersion before the step, where a quasi-Poisson
    test takes that after it.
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
