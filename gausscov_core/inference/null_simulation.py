"""Simulations in which the covariates are pure noise."""

from typing import Any, Unpack

import numpy as np

from gausscov_core.base.arrays import Floats, Ints, blocks
from gausscov_core.base.compilation import kernel
from gausscov_core.base.pvalues import critical_ratio
from gausscov_core.base.validation import check_count, check_nu, check_probability
from gausscov_core.dependence.arguments import RowKeywords
from gausscov_core.inference.regression import block_regression


def false_positives(
    n: int, q: int, alpha: float, nu: float, n_simulations: int, seed: int = 0
) -> Ints:
    """How many of q Gaussian covariates `stepwise` selects, once for each simulation.

    No matrix is built. By rotational symmetry a noise column is two numbers, its component along
    the residual and the squared norm of the rest, so a step costs O(q) whatever n is.

    >>> bool(false_positives(1000, 1000, 0.05, 1, 2000).mean() < 0.07)
    True
    """
    n, q = check_count(n, "n", 3), check_count(q, "q", 1)
    alpha, nu = check_probability(alpha, "alpha"), check_nu(nu)
    counts = np.empty(check_count(n_simulations, "n_simulations"), dtype=np.int64)
    most_steps, steps = min(n - 2, q), 32 + 4 * int(nu)
    while True:
        taken = np.arange(min(steps, most_steps))
        critical = critical_ratio(alpha, n - 2 - taken, q - taken, nu)
        generator = np.random.default_rng(check_count(seed, "seed"))
        _simulate_counts(generator, n - 1, q, critical, counts)
        if steps >= most_steps or not (counts == steps).any():
            return counts
        steps *= 4


@kernel(allocates=True)
def _simulate_counts(
    generator: np.random.Generator, dimension: int, q: int, critical: Floats, counts: Ints
) -> None:
    along, rest = np.empty(q), np.empty(q)
    for simulation in range(len(counts)):
        for j in range(q):
            along[j] = generator.standard_normal()
            rest[j] = 2 * generator.standard_gamma((dimension - 1) / 2)
        count = 0
        while True:
            left, best = q - count, 0
            for j in range(1, left):
                if along[j] ** 2 * rest[best] > along[best] ** 2 * rest[j]:
                    best = j
            ratio = rest[best] / (rest[best] + along[best] ** 2)
            if ratio >= critical[count]:
                break
            count += 1
            if count == len(critical):
                break
            # The residual turns in the plane that it spans with the winner.
            cosine, sine = np.sqrt(ratio), np.sqrt(1 - ratio)
            along[best], rest[best] = along[left - 1], rest[left - 1]
            for j in range(left - 1):
                fresh = generator.standard_normal()
                others = 2 * generator.standard_gamma((dimension - count - 1) / 2)
                share = rest[j] / (fresh * fresh + others)
                along[j] = cosine * along[j] - sine * fresh * np.sqrt(share)
                rest[j] = others * share
        counts[simulation] = count


def simulate_block(
    X: Any,
    y: Any,
    block: Any,
    given: Any = (),
    n_simulations: int = 1000,
    seed: int = 0,
    rotations: bool = False,
    **rows: Unpack[RowKeywords],
) -> Floats:
    """RSS ratios with `block` replaced by Gaussian covariates, or by a random rotation of itself.

    Both follow Beta((n - m1)/2, (m1 - m0)/2): Theorem 2.1 of Davies and Dümbgen. Rotations are
    uniform on the space orthogonal to the intercept and the `given` columns.
    """
    regression, n_given = block_regression(X, y, block, given, rows)
    fixed = regression.basis[:, : 1 + n_given]
    frame = regression.basis[:, 1 + n_given :]
    residual = regression.y - fixed @ (fixed.T @ regression.y)
    residual /= np.linalg.norm(residual)
    generator = np.random.default_rng(check_count(seed, "seed"))
    ratios = np.empty(check_count(n_simulations, "n_simulations"))
    n, width = frame.shape
    for part in blocks(len(ratios), n * width):
        noise = generator.standard_normal((part.stop - part.start, n, width))
        noise -= fixed @ (fixed.T @ noise)
        if rotations:
            # A uniform rotation carries the block's frame to the polar factor of a Gaussian matrix.
            left, _, right = np.linalg.svd(noise, full_matrices=False)
            noise = left @ right @ regression.triangle[1 + n_given :, 1 + n_given :]
        ratios[part] = 1 - ((residual @ np.linalg.qr(noise).Q) ** 2).sum(axis=1)
    return ratios
