"""Best subset selection by splicing (Zhu et al., 2020)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from abess import LinearRegression

from gausscov_study.methods.base import Selection, varying_columns
from gausscov_study.methods.validated import Validated
from gausscov_study.values import Floats


class Abess:
    """Best subset by splicing, with the defaults of the package abess."""

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        columns = varying_columns(X)
        if not len(columns):
            return Selection(columns)
        fit = LinearRegression().fit(X[:, columns], y)
        chosen = np.flatnonzero(fit.coef_)
        return Selection(columns[chosen], fit.coef_[chosen], float(fit.intercept_))


@dataclass(frozen=True)
class ValidatedAbess(Validated):
    """Best subset by splicing, of the size that suits the validation set.

    The search ends after `patience` sizes without a better fit.
    """

    max_size: int = 50
    patience: int = 10

    def has_enough(self, since_best: int) -> bool:
        return since_best >= self.patience

    def path(self, X: Floats, y: Floats) -> Iterator[Floats]:
        columns = varying_columns(X)
        varying = X[:, columns]
        for size in range(1, min(self.max_size, len(columns), len(X) - 2) + 1):
            fit = LinearRegression(support_size=[size], fit_intercept=False).fit(varying, y)
            slopes = np.zeros((X.shape[1], 1))
            slopes[columns, 0] = fit.coef_
            yield slopes
