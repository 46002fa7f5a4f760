"""The simulation of Hastie, Tibshirani and Tibshirani (arXiv:1707.08692)."""

from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from gausscov_study.designs.covariates import autoregressive, autoregressive_covariance
from gausscov_study.designs.sample import Sample
from gausscov_study.values import Floats, check_count


@dataclass(frozen=True)
class Hastie:
    """Autoregressive covariates, a pattern of coefficients, and a validation set of n rows.

    Pattern 1 spreads ones evenly, 2 puts them first, 3 falls from 10 to 0.5, and 5 is 2 with a
    tail that halves at each column. Its tail does not count among the true columns.
    """

    n: int = 100
    q: int = 10
    signals: int = 5
    rho: float = 0.35
    pattern: int = 2
    snr: float = 1.0

    def __post_init__(self) -> None:
        check_count(self.n, "n", 10)
        check_count(self.q, "q", max(check_count(self.signals, "signals", 1), 2))
        if self.pattern not in (1, 2, 3, 5):
            raise ValueError(f"pattern must be 1, 2, 3 or 5, not {self.pattern!r}")
        if not 0 <= self.rho < 1 or not self.snr > 0:
            raise ValueError("rho must be from 0 to below 1, and snr above 0")

    def draw(self, rng: np.random.Generator) -> Sample:
        n, q, s = self.n, self.q, self.signals
        support = np.linspace(1, q if self.pattern == 1 else s, s).round().astype(np.int64) - 1
        beta = np.zeros(q)
        beta[support] = np.linspace(10, 0.5, s) if self.pattern == 3 else 1
        if self.pattern == 5:
            beta[s:] = 0.5 ** np.arange(1, q - s + 1)
        variance = float(beta @ _covariance(q, self.rho) @ beta) / self.snr
        X = autoregressive(rng, 2 * n, q, self.rho)
        y = X @ beta + np.sqrt(variance) * rng.standard_normal(2 * n)
        return Sample(
            X[:n],
            y[:n],
            support,
            X_validation=X[n:],
            y_validation=y[n:],
            covariance=partial(_covariance, q, self.rho),
            coefficients=beta,
            noise_variance=variance,
        )


@lru_cache(maxsize=1)
def _covariance(q: int, rho: float) -> Floats:
    return autoregressive_covariance(q, rho)
