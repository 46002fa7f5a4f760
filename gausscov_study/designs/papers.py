"""The regression designs of the papers' tables. The defaults are the papers' settings."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from gausscov_study.designs import covariates
from gausscov_study.designs.normals import standard_normal
from gausscov_study.designs.sample import Sample
from gausscov_study.values import Floats, Ints


@dataclass(frozen=True)
class Candes:
    """`stepwise` Table 1, after Candès et al. (2017): a logit model on an autoregressive chain."""

    n: int = 500
    q: int = 200
    rho: float = 0.5
    signals: int = 20
    coefficient: float = 0.08

    def draw(self, rng: np.random.Generator) -> Sample:
        X = covariates.chained(standard_normal(rng, (self.q, self.n)), self.rho)
        true = np.arange(1, self.signals + 1)
        y = covariates.binary_response(rng, self.coefficient * X[:, true].sum(axis=1))
        return Sample(X, y, true, coefficients=_coefficients(self.q, true, self.coefficient))


@dataclass(frozen=True)
class VanDeGeer:
    """`stepwise` Tables 2 and 3, after van de Geer et al. (2014): equal correlations.

    The coefficients are uniform from 0 to `upper`.
    """

    n: int = 100
    q: int = 500
    rho: float = 0.8
    signals: int = 3
    upper: float = 2.0
    noise: float = 1.0

    def draw(self, rng: np.random.Generator) -> Sample:
        X, beta = covariates.equicorrelated(rng, self.n, self.q, self.rho), np.zeros(self.q)
        beta[: self.signals] = rng.uniform(0, self.upper, self.signals)
        y = X @ beta + self.noise * rng.standard_normal(self.n)
        return Sample(X, y, np.arange(self.signals), coefficients=beta)


@dataclass(frozen=True)
class JiaRohe:
    """`stepwise` Table 4, after Jia and Rohe (2015): equal correlations and equal coefficients."""

    n: int = 250
    q: int = 5000
    rho: float = 0.85
    signals: int = 20
    coefficient: float = 3.0
    noise: float = 1.0

    def draw(self, rng: np.random.Generator) -> Sample:
        X = standard_normal(rng, (self.n, self.q))
        X *= np.sqrt(1 - self.rho)
        X += np.sqrt(self.rho) * rng.standard_normal((self.n, 1))
        true = np.arange(self.signals)
        y = self.coefficient * X[:, true].sum(axis=1) + self.noise * rng.standard_normal(self.n)
        return Sample(X, y, true, coefficients=_coefficients(self.q, true, self.coefficient))


@dataclass(frozen=True)
class Toeplitz:
    """`stepwise` Table 5: a logit model, with coefficients that are uniform from 0 to `upper`."""

    n: int = 100
    q: int = 500
    rho: float = 0.8
    signals: int = 3
    upper: float = 1.0

    def draw(self, rng: np.random.Generator) -> Sample:
        X = covariates.autoregressive(rng, self.n, self.q, self.rho)
        sizes = rng.uniform(0, self.upper, self.signals)
        y = covariates.binary_response(rng, X[:, : self.signals] @ sizes)
        true = np.arange(self.signals)
        return Sample(X, y, true, coefficients=_coefficients(self.q, true, sizes))


@dataclass(frozen=True)
class Tutorial:
    """Tutorials 1 and 2 of the R package knockoff. Each coefficient is `amplitude` / √n."""

    n: int = 1000
    q: int = 1000
    rho: float = 0.25
    signals: int = 60
    amplitude: float = 4.5
    family: str = "gaussian"
    noise: float = 1.0

    def draw(self, rng: np.random.Generator) -> Sample:
        X = covariates.autoregressive(rng, self.n, self.q, self.rho)
        true = rng.choice(self.q, self.signals, replace=False)
        coefficient = self.amplitude / np.sqrt(self.n)
        signal = coefficient * X[:, true].sum(axis=1)
        if self.family == "binomial":
            y = covariates.binary_response(rng, signal)
        else:
            y = signal + self.noise * rng.standard_normal(self.n)
        covariance = partial(covariates.autoregressive_covariance, self.q, self.rho)
        coefficients = _coefficients(self.q, true, coefficient)
        return Sample(X, y, true, coefficients=coefficients, covariance=covariance)


def _coefficients(q: int, true: Ints, sizes: float | Floats) -> Floats:
    coefficients = np.zeros(q)
    coefficients[true] = sizes
    return coefficients
