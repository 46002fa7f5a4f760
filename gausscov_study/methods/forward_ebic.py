"""Forward selection, stopped by the extended BIC of Chen and Chen (2008)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betaln

import gausscov_core as gc
from gausscov_study.methods.base import Selection
from gausscov_study.values import Floats


@dataclass(frozen=True)
class ForwardEBIC:
    """Forward selection, stopped by the extended BIC.

    It minimises n log RSS + k log n + 2 gamma log C(q, k) over the first n / log n steps.
    """

    gamma: float = 1.0

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        n, q = X.shape
        path = gc.stepwise(X, y, alpha=1, max_covariates=int(n / np.log(n)))
        rss = np.maximum(np.append(path.initial_rss, path.rss), 1e-300)
        k = np.arange(len(rss))
        log_subsets = -np.log(q + 1) - betaln(q - k + 1, k + 1)
        criterion = n * np.log(rss) + k * np.log(n) + 2 * self.gamma * log_subsets
        return Selection(path.indices[: np.argmin(criterion)])
