"""Best subset selection by splicing (Zhu et al., 2020), with the defaults of abess."""

import numpy as np
from abess import LinearRegression

from gausscov_core.engine.arrays import Floats
from gausscov_study.methods.base import Selection


class Abess:
    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        fit = LinearRegression().fit(X, y)
        indices = np.flatnonzero(fit.coef_)
        return Selection(indices, fit.coef_[indices], float(fit.intercept_))
