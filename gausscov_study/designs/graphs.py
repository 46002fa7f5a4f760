"""Gaussian data with a known dependency graph."""

import numpy as np

from gausscov_core.engine.arrays import Floats
from gausscov_study.designs.covariates import autoregressive

Edges = set[tuple[int, int]]

_MAX_DEGREE = 4
_PARTIAL_CORRELATION = 0.245


def chain_graph(rng: np.random.Generator, n: int, q: int) -> tuple[Floats, Edges]:
    """The covariates of Tutorial 1. Each depends on its two neighbours."""
    return autoregressive(rng, n, q, 0.25), {(j, j + 1) for j in range(q - 1)}


def random_edges(rng: np.random.Generator, q: int, draws_per_pair: int) -> Edges:
    """Points in the unit square, joined with probability phi(23.5 d), then thinned to degree 4."""
    points = rng.random((q, 2))
    first, second = np.triu_indices(q, 1)
    distances = np.linalg.norm(points[first] - points[second], axis=1)
    chances = np.exp(-((23.5 * distances) ** 2) / 2) / np.sqrt(2 * np.pi)
    joined = (rng.random((draws_per_pair, len(chances))) < chances).any(axis=0)
    pairs = np.column_stack([first, second])[joined]
    degrees = np.bincount(pairs.ravel(), minlength=q)
    edges = set()
    for i, j in rng.permutation(pairs).tolist():
        if max(degrees[i], degrees[j]) > _MAX_DEGREE:
            degrees[[i, j]] -= 1
        else:
            edges.add((i, j))
    return edges


def random_graph(rng: np.random.Generator, n: int, q: int) -> tuple[Floats, Edges]:
    """The design of Meinshausen and Bühlmann (2006), as the papers amend it."""
    edges = random_edges(rng, q, draws_per_pair=2)
    precision = np.eye(q)
    for i, j in edges:
        precision[i, j] = precision[j, i] = _PARTIAL_CORRELATION
    return np.linalg.solve(np.linalg.cholesky(precision).T, rng.standard_normal((q, n))).T, edges


GRAPHS = {"chain": chain_graph, "random": random_graph}
