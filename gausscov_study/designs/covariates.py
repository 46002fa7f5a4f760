"""Standard normal covariates with a given correlation."""

from itertools import pairwise

import numpy as np

from gausscov_study.values import Floats


def autoregressive(rng: np.random.Generator, n: int, q: int, rho: float) -> Floats:
    """Correlation rho^|i - j|, also called Toeplitz."""
    return chained(rng.standard_normal((q, n)), rho)


def chained(columns: Floats, rho: float) -> Floats:
    """Turn independent columns, one to a row, into autoregressive ones, in place."""
    innovation = np.sqrt(1 - rho**2)
    for before, column in pairwise(columns):
        column *= innovation
        column += rho * before
    return columns.T


def autoregressive_covariance(q: int, rho: float) -> Floats:
    return rho ** np.abs(np.subtract.outer(np.arange(q), np.arange(q))).astype(float)


def equicorrelated(
    rng: np.random.Generator, n: int, q: int, rho: float, block_size: int | None = None
) -> Floats:
    """Correlation rho within consecutive blocks, by default one block of all columns."""
    columns = rng.standard_normal((q, n))
    columns *= np.sqrt(1 - rho)
    for start in range(0, q, block_size or q):
        columns[start : start + (block_size or q)] += np.sqrt(rho) * rng.standard_normal(n)
    return columns.T


def binary_response(rng: np.random.Generator, log_odds: Floats) -> Floats:
    return (rng.logistic(size=len(log_odds)) < log_odds).astype(float)
