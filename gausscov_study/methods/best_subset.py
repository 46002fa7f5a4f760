"""Best subset selection by splicing (Zhu et al., 2020), with the defaults of abess."""

import numpy as np
from abess import LinearRegression

from gausscov_core.engine.arrays import Floats
from gausscov_study.methods.base import Selection, varying_columns


class Abess:
    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        columns = varying_columns(X)
        if not len(columns):
            return Selection(columns)
        fit = LinearRegression().fit(X[:, columns], y)
        chosen = np.flatnonzero(fit.coef_)
        return Selection(columns[chosen], fit.coef_[chosen], float(fit.intercept_))
