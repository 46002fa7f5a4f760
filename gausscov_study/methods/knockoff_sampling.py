"""Gaussian model-X knockoffs (Candès, Fan, Janson and Lv, 2018).

For standardised Z with correlation C, the knockoffs are Z(I - C⁻¹S) + noise of covariance
2S - S C⁻¹ S. `equi` and `asdp` make the diagonal S as large as 2C - S >= 0 allows. Then a column
can be rebuilt from the others and the knockoffs, which costs power. `mvr` (Spector and Janson,
2022) makes that as hard as it can: it minimises the trace of S⁻¹ + (2C - S)⁻¹.
"""

import math
from functools import lru_cache

import numpy as np
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.linalg import lapack
from scipy.optimize import minimize_scalar
from scipy.spatial.distance import squareform

from gausscov_study.values import Floats

_BLOCK_SIZE = 100
_MARGIN = 1 - 1e-6


def from_covariance(
    X: Floats, covariance: Floats, construction: str, rng: np.random.Generator
) -> Floats:
    """Knockoffs for rows with mean zero and a known covariance."""
    deviations = np.sqrt(np.diag(covariance))
    correlation = covariance / np.outer(deviations, deviations)
    law = _known_law(correlation.astype(float).tobytes(), construction)
    return _draw(X / deviations, *law, rng) * deviations


def second_order(X: Floats, construction: str, rng: np.random.Generator) -> Floats:
    """Knockoffs that match the mean and the sample covariance, shrunk where it is singular."""
    n, q = X.shape
    means, deviations = X.mean(axis=0), X.std(axis=0)
    Z = (X - means) / np.where(deviations > 0, deviations, 1)
    if q > n and (construction == "equi" or q > 4 * n):
        return means + _from_low_rank(Z, shrinkage(Z), rng, construction) * deviations
    correlation = Z.T @ Z / n
    if q >= n or np.linalg.eigvalsh(correlation)[0] < 1e-8:
        correlation *= 1 - shrinkage(Z)
    np.fill_diagonal(correlation, 1.0)
    return means + _draw(Z, *_law(correlation, construction), rng) * deviations


def shrinkage(Z: Floats) -> float:
    """Schäfer and Strimmer's weight of the identity, from the smaller Gram matrix."""
    n, q = Z.shape
    gram, squares = Z @ Z.T if n < q else Z.T @ Z, Z**2
    squared_correlations = ((gram**2).sum() - (squares.sum(axis=0) ** 2).sum()) / n**2
    squared_products = ((squares.sum(axis=1) ** 2).sum() - (squares**2).sum()) / n
    variances = (squared_products - squared_correlations) / (n - 1)
    return float(np.clip(variances / max(squared_correlations, 1e-300), 1e-4, 1))


def knockoff_diagonal(correlation: Floats, construction: str) -> Floats:
    if construction == "mvr":
        return _minimum_variance(correlation)
    q = len(correlation)
    equal = min(2 * np.linalg.eigvalsh(correlation)[0], 1.0)
    if construction == "equi" or equal == 1:
        return np.full(q, equal * _MARGIN)
    distances = squareform(1 - np.minimum(np.abs(correlation), 1), checks=False)
    order = leaves_list(linkage(distances, "average"))
    diagonal = np.empty(q)
    for block in np.array_split(order, -(-q // _BLOCK_SIZE)):
        diagonal[block] = _semidefinite_program(correlation[np.ix_(block, block)])
    roots = np.sqrt(diagonal)
    largest = np.linalg.eigvalsh(roots[:, None] * np.linalg.inv(correlation) * roots)[-1]
    diagonal *= min(1.0, 2 / largest)
    # Scaling the blocks back can lose more than they won.
    return _MARGIN * (diagonal if diagonal.mean() > equal else np.full(q, equal))


def _semidefinite_program(correlation: Floats) -> Floats:
    """Maximise sum(s) subject to 0 <= s <= 1 and diag(s) <= 2C: Newton steps on a log barrier."""
    s = np.full(len(correlation), min(np.linalg.eigvalsh(correlation)[0], 0.5))
    for weight in 4.0 ** np.arange(9):
        for _ in range(100):
            inverse = np.linalg.inv(2 * correlation - np.diag(s))
            gradient = weight - np.diag(inverse) + 1 / s - 1 / (1 - s)
            step = np.linalg.solve(inverse**2 + np.diag(s**-2 + (1 - s) ** -2), gradient)
            decrement = np.sqrt(max(gradient @ step, 0))
            s += step / (1 + decrement)  # this damping keeps s feasible
            if decrement < 0.01:
                break
    return s


def _equal_minimum_variance(eigenvalues: np.ndarray) -> float:
    largest = 2 * eigenvalues.min()
    best = minimize_scalar(
        lambda share: len(eigenvalues) / share + (1 / (2 * eigenvalues / largest - share)).sum(),
        bounds=(0, 1),
    )
    return float(best.x * largest)


def _minimum_variance(correlation: Floats) -> Floats:
    """Newton's method on a convex loss, from the best equal diagonal."""
    s = np.full(len(correlation), _equal_minimum_variance(np.linalg.eigvalsh(correlation)))
    loss, inverse = _variance_loss(correlation, s)
    for _ in range(100):
        square = inverse @ inverse
        gradient = np.diag(square) - s**-2
        step = np.linalg.solve(2 * (inverse * square + np.diag(s**-3)), -gradient)
        if -gradient @ step < 1e-7 * loss:
            break
        while (tried := _variance_loss(correlation, s + step))[0] > loss:
            step /= 2
        s, (loss, inverse) = s + step, tried
    return s


def _variance_loss(correlation: Floats, s: Floats) -> tuple[float, Floats]:
    """The loss and (2C - S)⁻¹. It is infinite where no knockoffs exist."""
    factor, failed = lapack.dpotrf(2 * correlation - np.diag(s))
    if failed or s.min() <= 0:
        return np.inf, factor
    upper = lapack.dpotri(factor)[0]
    return float((1 / s).sum() + np.trace(upper)), upper + np.triu(upper, 1).T


def _law(correlation: Floats, construction: str) -> tuple[Floats, Floats]:
    """C⁻¹S, and the Cholesky factor of the noise's covariance."""
    diagonal = knockoff_diagonal(correlation, construction)
    pull = np.linalg.inv(correlation) * diagonal
    return pull, np.linalg.cholesky(2 * np.diag(diagonal) - diagonal[:, None] * pull)  # type: ignore[return-value]


@lru_cache(maxsize=1)
def _known_law(correlation: bytes, construction: str) -> tuple[Floats, Floats]:
    """A design has the same covariance in every draw."""
    values = np.frombuffer(correlation)
    return _law(values.reshape(math.isqrt(len(values)), -1), construction)


def _draw(Z: Floats, pull: Floats, factor: Floats, rng: np.random.Generator) -> Floats:
    return Z - Z @ pull + rng.standard_normal(Z.shape) @ factor.T


def _from_low_rank(
    Z: Floats, weight: float, rng: np.random.Generator, construction: str = "equi"
) -> Floats:
    """Knockoffs with an equal diagonal for C = weight * I + (1 - weight) Z'Z / n, in O(n²q)."""
    _, singular_values, directions = np.linalg.svd(Z, full_matrices=False)
    values = weight + (1 - weight) * singular_values**2 / len(Z)
    s = min(2 * weight, 1.0) * _MARGIN
    if construction == "mvr":
        s = _equal_minimum_variance(np.append(values, np.full(Z.shape[1] - len(values), weight)))
    noise = rng.standard_normal(Z.shape)
    spread, other_spread = np.sqrt(2 * s - s * s / values), np.sqrt(2 * s - s * s / weight)
    within = Z @ directions.T * (1 - s / values) + noise @ directions.T * (spread - other_spread)
    return within @ directions + other_spread * noise
