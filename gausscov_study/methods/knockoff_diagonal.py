"""How unlike its original each knockoff is made: the diagonal S, for a correlation matrix C.

A column and its knockoff have the correlation 1 - s. `equi` and `asdp` make S as large as
2C - S >= 0 allows (Candès, Fan, Janson and Lv, 2018). Then a column can be rebuilt from the others
and the knockoffs, which costs power. `mvr` (Spector and Janson, 2022) makes that as hard as it can:
it minimises the trace of S⁻¹ + (2C - S)⁻¹.
"""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.linalg import lapack
from scipy.optimize import minimize_scalar
from scipy.spatial.distance import squareform

from gausscov_study.values import Floats, Ints

# Both as in R's knockoff 0.3.6: the largest block, and the factors by which blocks are scaled back.
_BLOCK_SIZE = 500
_FACTORS = np.linspace(1, 0, 1000)
# It keeps 2C - S positive definite in spite of rounding.
MARGIN = 1 - 1e-6
# The weights of sum(s) against the barrier. At the last, each s is within about 1e-7 of its best.
_WEIGHTS = 10.0 ** np.arange(8)


def knockoff_diagonal(correlation: Floats, construction: str) -> Floats:
    if construction == "mvr":
        return _minimum_variance(correlation)
    q = len(correlation)
    if _allows(correlation, np.ones(q)):
        return np.full(q, MARGIN)
    if construction == "equi":
        return np.full(q, 2 * np.linalg.eigvalsh(correlation)[0] * MARGIN)
    if q <= _BLOCK_SIZE:
        return _semidefinite_program(correlation) * MARGIN
    diagonal = np.empty(q)
    for block in _blocks(correlation):
        diagonal[block] = _semidefinite_program(correlation[np.ix_(block, block)])
    first = bisect_left(_FACTORS, True, key=lambda factor: _allows(correlation, factor * diagonal))
    return diagonal * _FACTORS[first] * MARGIN


def equal_minimum_variance(eigenvalues: np.ndarray) -> float:
    """Return the best s of `mvr` among equal diagonals, from the eigenvalues of C."""
    largest = 2 * eigenvalues.min()
    best = minimize_scalar(
        lambda share: len(eigenvalues) / share + (1 / (2 * eigenvalues / largest - share)).sum(),
        bounds=(0, 1),
    )
    return float(best.x * largest)


def _blocks(correlation: Floats) -> list[Ints]:
    """Return the fewest single-linkage clusters that fit a block, packed in the columns' order."""
    tree = linkage(squareform(1 - np.minimum(np.abs(correlation), 1), checks=False), "single")
    first_too_large = np.argmax(tree[:, 3] > _BLOCK_SIZE)
    labels = fcluster(tree, np.nextafter(tree[first_too_large, 2], -1), "distance")
    blocks = [np.arange(0)]
    for label in dict.fromkeys(labels):
        cluster = np.flatnonzero(labels == label)
        if len(blocks[-1]) + len(cluster) > _BLOCK_SIZE:
            blocks.append(cluster)
        else:
            blocks[-1] = np.append(blocks[-1], cluster)
    return blocks


def _semidefinite_program(correlation: Floats) -> Floats:
    """Maximise sum(s) subject to 0 <= s <= 1 and diag(s) <= 2C: Newton steps on a log barrier."""
    s = np.full(len(correlation), min(np.linalg.eigvalsh(correlation)[0], 0.5))
    for weight in _WEIGHTS:

        def loss(s: Floats, weight: float = weight) -> float:
            factor = _cholesky(correlation, s)
            if factor is None or s.min() <= 0 or s.max() >= 1:
                return np.inf
            return -float((weight * s + 2 * np.log(np.diag(factor)) + np.log(s * (1 - s))).sum())

        for _ in range(100):
            inverse = _inverse(correlation, s)
            gradient = np.diag(inverse) - 1 / s + 1 / (1 - s) - weight
            step = np.linalg.solve(inverse**2 + np.diag(s**-2 + (1 - s) ** -2), -gradient)
            if -gradient @ step < 0.01:
                break
            s = _downhill(loss, s, step)
    return s


def _minimum_variance(correlation: Floats) -> Floats:
    """Newton's method on a convex loss, from the best equal diagonal."""

    def loss(s: Floats) -> float:
        factor = _cholesky(correlation, s)
        if factor is None or s.min() <= 0:
            return np.inf
        return float((1 / s).sum() + np.trace(lapack.dpotri(factor)[0]))

    s = np.full(len(correlation), equal_minimum_variance(np.linalg.eigvalsh(correlation)))
    for _ in range(100):
        inverse = _inverse(correlation, s)
        square = inverse @ inverse
        gradient = np.diag(square) - s**-2
        step = np.linalg.solve(2 * (inverse * square + np.diag(s**-3)), -gradient)
        if -gradient @ step < 1e-7 * ((1 / s).sum() + np.trace(inverse)):
            break
        s = _downhill(loss, s, step)
    return s


def _downhill(loss: Callable[[Floats], float], s: Floats, step: Floats) -> Floats:
    """Halve the step until it raises the loss no more. That is infinite outside the constraints."""
    before = loss(s)
    while loss(s + step) > before:
        step = step / 2
    return s + step


def _cholesky(correlation: Floats, s: Floats) -> Floats | None:
    """Return the factor of 2C - S, or None if no knockoffs have this diagonal."""
    matrix = 2 * correlation
    matrix[np.diag_indices(len(s))] -= s
    factor, failed = lapack.dpotrf(matrix.T, overwrite_a=True)
    return None if failed else factor


def _allows(correlation: Floats, s: Floats) -> bool:
    return _cholesky(correlation, s) is not None


def _inverse(correlation: Floats, s: Floats) -> Floats:
    """Return (2C - S)⁻¹."""
    upper = lapack.dpotri(_cholesky(correlation, s))[0]
    return upper + np.triu(upper, 1).T
