"""Gaussian covariates behind the interface of the other methods."""

from dataclasses import dataclass

import numpy as np

import gausscov_core as gc
from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.options import Options, checked, options_of
from gausscov_core.engine.validation import check_probability
from gausscov_study.methods.base import Selection


@dataclass
class GaussianCovariates(Options):
    def __post_init__(self) -> None:
        checked(self)

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        fit = gc.stepwise(X, y, **options_of(self))
        if np.array_equal(fit.predict(X), fit._linear_predictor(X)):
            return Selection(fit.indices, fit.coef, fit.intercept)
        return Selection(fit.indices)  # behind a link, the coefficients do not predict y


@dataclass(frozen=True)
class Preconditioned:
    """ProPre2, or ProPre1 without `confirm`."""

    alpha: float = 0.01
    confirm: bool = True

    def __post_init__(self) -> None:
        check_probability(self.alpha, "alpha")

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        return Selection(gc.preconditioned_stepwise(X, y, self.alpha, self.confirm).indices)
