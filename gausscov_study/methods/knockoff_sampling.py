"""Draw knockoffs, as R's knockoff 0.3.6 does.

For standardised Z with correlation C and a diagonal S, the knockoffs are Z(I - C⁻¹S) plus noise of
covariance 2S - S C⁻¹ S. Model-X knockoffs draw that noise. Fixed-X knockoffs give it exactly that
covariance in the sample, and make it orthogonal to Z.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import linalg

from gausscov_study.methods.knockoff_diagonal import (
    MARGIN,
    equal_minimum_variance,
    knockoff_diagonal,
)
from gausscov_study.values import Floats

# With more columns, `asdp` would need over a gigabyte, and gives way to an equal diagonal.
_MOST_DENSE_COLUMNS = 5000
# A correlation matrix with a smaller eigenvalue counts as singular.
_SINGULAR = 1e-8


class Law(NamedTuple):
    """The diagonal of S, C⁻¹S, and the Cholesky factor of the noise's covariance."""

    diagonal: Floats
    pull: Floats
    factor: Floats

    @classmethod
    def of(cls, correlation: Floats, construction: str) -> "Law":
        diagonal = knockoff_diagonal(correlation, construction)
        pull = linalg.inv(correlation) * diagonal
        spread = 2 * np.diag(diagonal) - diagonal[:, None] * pull
        return cls(diagonal, pull, linalg.cholesky(spread, lower=True))

    def knockoffs(self, Z: Floats, noise: Floats) -> Floats:
        return Z - Z @ self.pull + noise @ self.factor.T


def from_covariance(
    X: Floats, covariance: Floats, construction: str, rng: np.random.Generator
) -> Floats:
    """Return model-X knockoffs for rows with mean zero and a known covariance."""
    deviations = np.sqrt(np.diag(covariance))
    correlation = covariance / np.outer(deviations, deviations)
    law = _known_law(correlation.astype(float).tobytes(), construction)
    return law.knockoffs(X / deviations, rng.standard_normal(X.shape)) * deviations


def second_order(X: Floats, construction: str, rng: np.random.Generator) -> Floats:
    """Return model-X knockoffs for the sample's mean and covariance, shrunk if it is singular."""
    n, q = X.shape
    means, noise = X.mean(axis=0), rng.standard_normal(X.shape)
    most_dense = {"equi": n, "mvr": 4 * n, "asdp": max(_MOST_DENSE_COLUMNS, n)}
    if q > most_dense[construction]:
        deviations = shrunk_deviations(X)
        return means + _from_low_rank(X, (X - means) / deviations, noise, construction) * deviations
    deviations, law = _sample_law(X.astype(float).tobytes(), n, construction)
    return means + law.knockoffs((X - means) / deviations, noise) * deviations


def fixed(X: Floats, rng: np.random.Generator) -> Floats:
    """Return fixed-X knockoffs (Barber and Candès, 2015). As in R, X is not centred."""
    n, q = X.shape
    if n < 2 * q:
        raise ValueError(f"fixed-X knockoffs of {q} columns need {2 * q} rows, but X has {n}")
    lengths = np.linalg.norm(X, axis=0)
    Z = X / lengths
    if np.linalg.eigvalsh(Z.T @ Z)[0] < _SINGULAR:
        raise ValueError("fixed-X knockoffs need columns that are linearly independent")
    orthogonal = np.linalg.qr(np.hstack([Z, rng.standard_normal(Z.shape)])).Q[:, q:]
    return Law.of(Z.T @ Z, "asdp").knockoffs(Z, orthogonal) * lengths


def shrinkage(X: Floats) -> float:
    """Return Schäfer and Strimmer's weight of the identity in the correlation matrix."""
    n, q = X.shape
    Z = _standardised(X)
    gram, squares = Z @ Z.T if n < q else Z.T @ Z, Z**2
    squared_correlations = ((gram**2).sum() - (squares.sum(axis=0) ** 2).sum()) / n**2
    squared_products = ((squares.sum(axis=1) ** 2).sum() - (squares**2).sum()) / n
    variances = (squared_products - squared_correlations) / (n - 1)
    return float(np.clip(variances / max(squared_correlations, 1e-300), 1e-4, 1))


def shrunk_deviations(X: Floats) -> Floats:
    """Return them with the variances shrunk to their median (Opgen-Rhein and Strimmer, 2007)."""
    n = len(X)
    squares = (X - X.mean(axis=0)) ** 2 * n / (n - 1)
    variances = squares.mean(axis=0)
    errors = squares.var(axis=0, ddof=1).sum() / n
    spread = ((variances - np.median(variances)) ** 2).sum()
    weight = errors / spread if errors < spread else 1.0
    return np.sqrt(weight * np.median(variances) + (1 - weight) * variances)


def _standardised(X: Floats) -> Floats:
    return (X - X.mean(axis=0)) / X.std(axis=0)


@lru_cache(maxsize=1)
def _known_law(correlation: bytes, construction: str) -> Law:
    """A design has the same covariance in every draw."""
    values = np.frombuffer(correlation)
    return Law.of(values.reshape(math.isqrt(len(values)), -1), construction)


@lru_cache(maxsize=1)
def _sample_law(values: bytes, n: int, construction: str) -> tuple[Floats, Law]:
    """Return the deviations too. A dataset has the same in every application."""
    X = np.frombuffer(values).reshape(n, -1)
    Z = _standardised(X)
    correlation, deviations = Z.T @ Z / n, X.std(axis=0, ddof=1)
    if X.shape[1] >= n or np.linalg.eigvalsh(correlation)[0] < _SINGULAR:
        correlation *= 1 - shrinkage(X)
        deviations = shrunk_deviations(X)
    np.fill_diagonal(correlation, 1.0)
    return deviations, Law.of(correlation, construction)


def _from_low_rank(X: Floats, Z: Floats, noise: Floats, construction: str) -> Floats:
    """Return knockoffs of Z with an equal diagonal, for X's shrunk correlations, in O(n²q)."""
    weight = shrinkage(X)
    _, singular_values, directions = np.linalg.svd(_standardised(X), full_matrices=False)
    values = weight + (1 - weight) * singular_values**2 / len(X)
    s = min(2 * weight, 1.0) * MARGIN
    if construction == "mvr":
        s = equal_minimum_variance(np.append(values, np.full(X.shape[1] - len(values), weight)))

    def times(rows: Floats, within: Floats, outside: float) -> Floats:
        """Multiply by a matrix with these eigenvalues within the directions, and outside them."""
        return (rows @ directions.T * (within - outside)) @ directions + outside * rows

    spreads = np.sqrt(2 * s - s * s / values), np.sqrt(2 * s - s * s / weight)
    return times(Z, 1 - s / values, 1 - s / weight) + times(noise, *spreads)
