"""Designs for comparison studies: one class each, with `draw(rng)`."""

from dataclasses import dataclass, replace

import numpy as np

from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.covariates import (
    autoregressive,
    autoregressive_covariance,
    equicorrelated,
)
from gausscov_study.designs.sample import Sample
from gausscov_study.values import Floats, Ints, check_choice, check_count

_TEST_ROWS = 500
_OUTLIER_SHARE, _OUTLIER_SIZE = 0.05, 10


@dataclass(frozen=True)
class Linear:
    """Gaussian covariates, and coefficients of equal size.

    `snr` is signal variance over noise variance.
    """

    n: int = 200
    q: int = 500
    signals: int = 10
    snr: float = 2.0
    correlation: str = "independent"
    rho: float = 0.5
    block_size: int = 10
    noise: str = "gaussian"
    signs: str = "random"

    def __post_init__(self) -> None:
        check_count(self.n, "n", 10)
        check_count(self.q, "q", max(check_count(self.signals, "signals"), 2))
        check_count(self.block_size, "block_size", 1)
        check_choice(self.correlation, "correlation", "independent", "ar", "blocks", "equal")
        check_choice(self.noise, "noise", "gaussian", "t3", "outliers", "heteroscedastic")
        check_choice(self.signs, "signs", "random", "positive")
        if not 0 <= self.rho < 1 or not self.snr > 0:
            raise ValueError("rho must be from 0 to below 1, and snr above 0")

    def draw(self, rng: np.random.Generator) -> Sample:
        X = self._covariates(rng, self.n + _TEST_ROWS)
        support, signal = _signal(X, self.signals, self.signs)
        noise = rng.standard_normal(len(X))
        if self.noise == "t3":
            noise = rng.standard_t(3, len(X)) / np.sqrt(3)
        elif self.noise == "heteroscedastic":
            noise *= np.exp((signal if self.signals else X[:, 0]) / 2 - 1 / 4)
        elif self.noise == "outliers":  # gross errors, in the training rows alone
            noise[: self.n] *= np.where(rng.random(self.n) < _OUTLIER_SHARE, _OUTLIER_SIZE, 1)
        y, held = np.sqrt(self.snr) * signal + noise, np.arange(len(X)) >= self.n
        return replace(_split(X, y, support, held), covariance=self._covariance)

    def _covariance(self) -> Floats:
        if self.correlation in ("ar", "independent"):
            return autoregressive_covariance(self.q, self.rho if self.correlation == "ar" else 0)
        block = np.arange(self.q) // (self.block_size if self.correlation == "blocks" else self.q)
        return self.rho * (block[:, None] == block) + (1 - self.rho) * np.eye(self.q)

    def _covariates(self, rng: np.random.Generator, n: int) -> Floats:
        if self.correlation == "ar":
            return autoregressive(rng, n, self.q, self.rho)
        rho = 0 if self.correlation == "independent" else self.rho
        return equicorrelated(rng, n, self.q, rho, self.block_size * (self.correlation == "blocks"))


@dataclass(frozen=True)
class Planted:
    """A simulated response on the standardised covariates of a dataset. A fifth is held out."""

    dataset: Dataset
    signals: int = 3
    snr: float = 4.0

    def draw(self, rng: np.random.Generator) -> Sample:
        X = self.dataset.X
        X = (X - X.mean(axis=0)) / X.std(axis=0)
        support, signal = _signal(X, self.signals)
        y = np.sqrt(self.snr) * signal + rng.standard_normal(len(X))
        return _split(X, y, support, rng.permutation(len(X)) % 5 == 0)


@dataclass(frozen=True)
class Noise:
    """y is independent of X. `skewed` makes both log-normal, and `rare` y one case in ten."""

    n: int = 100
    q: int = 500
    kind: str = "gaussian"

    def __post_init__(self) -> None:
        check_count(self.n, "n", 10)
        check_count(self.q, "q", 2)
        check_choice(self.kind, "kind", "gaussian", "skewed", "rare")

    def draw(self, rng: np.random.Generator) -> Sample:
        rows = np.arange(self.n + _TEST_ROWS)
        X, y = rng.standard_normal((len(rows), self.q)), rng.standard_normal(len(rows))
        if self.kind != "gaussian":
            X, y = np.exp(X), np.exp(y) if self.kind == "skewed" else 1.0 * (rows % 10 == 0)
        return _split(X, y, np.arange(0), rows >= self.n)


def fold_of(dataset: Dataset, rng: np.random.Generator, fold: int, folds: int) -> Sample:
    held = rng.permutation(len(dataset.y)) % folds == fold
    return replace(_split(dataset.X, dataset.y, None, held), test_rows=np.flatnonzero(held))


def _signal(X: Floats, count: int, signs: str = "random") -> tuple[Ints, Floats]:
    """A signal of variance 1. Its columns are the same in every draw, as stability needs."""
    fixed = np.random.default_rng([X.shape[1], count])
    support = np.sort(fixed.choice(X.shape[1], count, replace=False))
    signal = X[:, support] @ fixed.choice([-1.0, 1.0] if signs == "random" else [1.0], count)
    return support, signal / (signal.std() or 1)


def _split(X: Floats, y: Floats, support: Ints | None, held: np.ndarray) -> Sample:
    return Sample(X[~held], y[~held], support, X[held], y[held])
