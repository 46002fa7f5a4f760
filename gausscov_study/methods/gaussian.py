"""Gaussian covariates behind the interface of the other methods."""

from dataclasses import dataclass

import numpy as np

import gausscov_core as gc
from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.options import Options, checked, options_of
from gausscov_core.engine.validation import check_count, check_probability
from gausscov_core.procedures.repeated import averaged_coefficients, first_approximations
from gausscov_study.methods.base import Selection


@dataclass(kw_only=True)
class GaussianCovariates(Options):
    """Stepwise selection by Gaussian covariates.

    `stand_ins` adds the sets of the first approximation, to be scored by coverage and size.
    """

    n_approximations: int = 1
    stand_ins: bool = False

    def __post_init__(self) -> None:
        check_count(self.n_approximations, "n_approximations", 1)
        if checked(self).loss is not None and self.stand_ins:
            raise ValueError("stand_ins needs loss 'squared'")

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        # Each draw gets its own permutations, so that their luck averages out.
        options = options_of(self) | {"seed": self.seed + int(rng.integers(2**31))}
        fits = first_approximations(X, y, self.n_approximations, **options)
        indices = np.array(
            list(dict.fromkeys(j for fit in fits for j in fit.indices.tolist())), dtype=np.int64
        )
        sets = [each.indices for each in gc.stand_ins(fits[0], X, y)] if self.stand_ins else None
        if not np.array_equal(fits[0].predict(X), fits[0]._linear_predictor(X)):
            return Selection(indices)  # behind a link, the coefficients do not predict y
        slopes, intercept = averaged_coefficients(fits)
        return Selection(indices, slopes[indices], intercept, sets)


@dataclass(frozen=True)
class Preconditioned:
    """Gaussian covariates after preconditioning: ProPre2, or ProPre1 without `confirm`."""

    alpha: float = 0.01
    confirm: bool = True

    def __post_init__(self) -> None:
        check_probability(self.alpha, "alpha")

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        return Selection(gc.preconditioned_stepwise(X, y, self.alpha, self.confirm).indices)
