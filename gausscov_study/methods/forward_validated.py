"""Forward stepwise regression, tuned on a validation set."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_triangular

import gausscov_core as gc
from gausscov_study.methods.validated import Validated
from gausscov_study.values import Floats


@dataclass(frozen=True)
class ValidatedForward(Validated):
    """Forward stepwise regression, with as many steps as suit the validation set."""

    max_size: int = 50

    def path(self, X: Floats, y: Floats) -> Iterator[Floats]:
        order = gc.stepwise(X, y, alpha=1, max_covariates=self.max_size, intercept=False).indices
        if len(order):
            basis, triangle = np.linalg.qr(X[:, order])
            slopes = np.zeros((X.shape[1], len(order)))
            first_loadings = np.triu(np.outer(y @ basis, np.ones(len(order))))
            slopes[order] = solve_triangular(triangle, first_loadings)
            yield slopes
