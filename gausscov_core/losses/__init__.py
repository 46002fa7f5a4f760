"""The losses other than least squares. Released pickles look for them here."""

from dataclasses import dataclass

from gausscov_core.base.validation import check_count
from gausscov_core.losses.base import NAMED, Certificate, Loss, named
from gausscov_core.losses.links import (
    KullbackLeibler,
    Logistic,
    NonlinearLeastSquares,
    Poisson,
    logistic,
)
from gausscov_core.losses.robust import Huber, MEstimator

__all__ = [
    "L1",
    "Certificate",
    "Huber",
    "KullbackLeibler",
    "Logistic",
    "Loss",
    "MEstimator",
    "NonlinearLeastSquares",
    "Poisson",
    "as_loss",
    "logistic",
    "name_of_loss",
]


@named("l1")
@dataclass(frozen=True)
class L1:
    """Least absolute deviations. Pass it as `loss`.

    No formula gives its P-value, so each step simulates Gaussian covariates and counts those that
    do as well. The cost grows with q / alpha.

    Parameters
    ----------
    n_simulations : int, optional
        The simulations of each step. By default they are as many as `alpha` needs, and they stop
        early once noise has clearly won.
    seed : int, default 0
        The seed of the simulations.

    References
    ----------
    Davies (2018), Lasso, knockoff and Gaussian covariates: a comparison,
    arXiv:1805.01862, section 2.6.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((30, 3))
    >>> gc.stepwise(X, 3 * X[:, 1] + rng.laplace(size=30), loss=gc.L1(2000)).names
    ['x2']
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
    if isinstance(loss, str) and loss in ("squared", *NAMED):
        return None if loss == "squared" else NAMED[loss]()
    names = ", ".join(["squared", *sorted(NAMED)])
    raise ValueError(f"loss must be one of {names} or a Loss object, not {loss!r}")


def name_of_loss(loss: Loss | L1 | None) -> str:
    """Return the name that `as_loss` takes, or else the name of the user's class."""
    if loss is None:
        return "squared"
    names = {kind: name for name, kind in NAMED.items()}
    return names.get(type(loss), type(loss).__name__)
