"""Gaussian covariates behind the interface of the other methods."""

from dataclasses import dataclass
from typing import Any

import numpy as np

import gausscov_core as gc
from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.validation import check_nu, check_probability
from gausscov_core.losses import as_loss
from gausscov_study.methods.base import Selection


@dataclass(frozen=True)
class GaussianCovariates:
    alpha: float = 0.01
    nu: float = 1
    loss: Any = "squared"
    prune: bool = False
    min_covariates: int = 0
    max_covariates: int | None = None

    def __post_init__(self) -> None:
        check_probability(self.alpha, "alpha")
        check_nu(self.nu)
        as_loss(self.loss)

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        fit = gc.stepwise(X, y, **vars(self))
        if self.loss in ("squared", "huber", "l1"):
            return Selection(fit.indices, fit.coef, fit.intercept)
        return Selection(fit.indices)


@dataclass(frozen=True)
class Preconditioned:
    """ProPre2, or ProPre1 without `confirm`."""

    alpha: float = 0.01
    confirm: bool = True

    def __post_init__(self) -> None:
        check_probability(self.alpha, "alpha")

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        return Selection(gc.preconditioned_stepwise(X, y, self.alpha, self.confirm).indices)
