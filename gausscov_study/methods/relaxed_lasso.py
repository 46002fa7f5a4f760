"""The lasso and the relaxed lasso, tuned on a validation set."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from glmnet import ElasticNet
from scipy.linalg import lstsq

from gausscov_study.methods.validated import Validated
from gausscov_study.values import Floats, check_count


@dataclass(frozen=True)
class ValidatedLasso(Validated):
    """The lasso on glmnet's grid, tuned on the validation set."""

    n_penalties: int = 100

    def __post_init__(self) -> None:
        check_count(self.n_penalties, "n_penalties", 3)

    def path(self, X: Floats, y: Floats) -> Iterator[Floats]:
        smallest = 0.01 if len(X) < X.shape[1] else 1e-4
        solver = ElasticNet(
            n_splits=0, n_lambda=self.n_penalties, min_lambda_ratio=smallest, fit_intercept=False
        )
        yield solver.fit(X, y).coef_path_


@dataclass(frozen=True)
class RelaxedLasso(ValidatedLasso):
    """Blends of each lasso fit with least squares on its columns, tuned on the validation set."""

    n_penalties: int = 50
    n_blends: int = 10

    def path(self, X: Floats, y: Floats) -> Iterator[Floats]:
        shares = np.linspace(1, 0, self.n_blends)
        for shrunk in next(super().path(X, y)).T:
            if len(active := np.flatnonzero(shrunk)):
                free = np.zeros_like(shrunk)
                free[active] = lstsq(X[:, active], y, lapack_driver="gelsy")[0]
                yield np.outer(shrunk, shares) + np.outer(free, 1 - shares)
