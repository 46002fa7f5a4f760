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
    """Simulate how many covariates `stepwise` selects from pure Gaussian noise.

    Use it to see what a larger `nu` costs. The answer does not depend on y. No matrix is built: by
    rotational symmetry a noise column is two numbers, so a step costs O(q) whatever n is.

    Parameters
    ----------
    n, q : int
        The numbers of rows and of noise columns.
    alpha, nu : float
        As for `stepwise`.
    n_simulations : int
        The number of selections.
    seed : int, default 0
        The seed of the simulation.

    Returns
    -------
    ndarray of shape (n_simulations,)
        The number selected in each simulation.

    References
    ----------
    Davies and Dümbgen (2019), A Model-free Approach to Linear Least Squares Regression,
    arXiv:1906.01990, section 4.3.

    Examples
    --------
    >>> import gausscov_core as gc
    >>> bool(gc.false_positives(1000, 1000, 0.05, 1, 2000).mean() < 0.07)
    True
    """
    n, q = check_count(n, "n", 3), check_count(q, "q", 1)
    alpha = check_probability(alpha, "alpha")
    nu = check_nu(nu)
    counts = np.empty(check_count(n_simulations, "n_simulations"), dtype=np.int64)
    most_steps = min(n - 2, q)
    steps = 32 + 4 * int(nu)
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
            left = q - count
            best = 0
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
    """Simulate the ratios ss1 / ss0 that `block_p_value` compares with.

    The block is replaced by Gaussian covariates, or by a random rotation of itself. Either way the
    ratio follows Beta((n - m - 1 - g) / 2, g / 2).

    Parameters
    ----------
    X, y : array-like
        The candidates and the response, as for `stepwise`.
    block : list of int or str
        The g columns to judge together.
    given : list of int or str, optional
        The m columns that are in the fit already, beside the intercept.
    n_simulations : int, default 1000
        The number of ratios.
    seed : int, default 0
        The seed of the simulation.
    rotations : bool, default False
        Rotate the block uniformly in the space orthogonal to the intercept and `given`.
    **rows
        `weights`, `clusters`, `kinship`, `serial` and `offset`, as for `stepwise` (our extension).

    Returns
    -------
    ndarray of shape (n_simulations,)
        The RSS with each simulated block, over the RSS without one.

    References
    ----------
    Davies and Dümbgen (2019), A Model-free Approach to Linear Least Squares Regression,
    arXiv:1906.01990, Theorem 2.1.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X, y = rng.standard_normal((21, 2)), rng.standard_normal(21)
    >>> round(float(gc.simulate_block(X, y, block=[0, 1]).mean()), 1)  # 18 / 20 in theory
    0.9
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
