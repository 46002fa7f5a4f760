"""Gaussian data with a known dependency graph."""

import numpy as np
from scipy.linalg import solve_triangular

from gausscov_study.designs.covariates import autoregressive
from gausscov_study.values import Floats, Ints

Edges = set[tuple[int, int]]

_MAX_DEGREE = 4
_PARTIAL_CORRELATION = 0.245


def chain_graph(rng: np.random.Generator, n: int, q: int) -> tuple[Floats, Edges]:
    """The covariates of Tutorial 1. Each depends on its two neighbours."""
    return autoregressive(rng, n, q, 0.25), {(j, j + 1) for j in range(q - 1)}


def chain_precision_graph(rng: np.random.Generator, n: int, q: int) -> tuple[Floats, Edges]:
    """The same chain, with the text's matrix of 1 and 0.25 as its precision matrix."""
    edges = {(j, j + 1) for j in range(q - 1)}
    return gaussian_sample(rng, n, q, edges, 0.25), edges


def pair_chances(rng: np.random.Generator, q: int) -> tuple[Ints, Floats]:
    """Points in the unit square: all pairs, and the chance phi(23.5 d) that each is joined."""
    points = rng.random((q, 2))
    pairs = np.column_stack(np.triu_indices(q, 1))
    distances = np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1)
    return pairs, np.exp(-((23.5 * distances) ** 2) / 2) / np.sqrt(2 * np.pi)


def random_edges(rng: np.random.Generator, q: int) -> Edges:
    """Pairs joined by their chance, then thinned to degree 4."""
    pairs, chances = pair_chances(rng, q)
    pairs = pairs[rng.random(len(chances)) < chances]
    degrees = np.bincount(pairs.ravel(), minlength=q)
    edges = set()
    for i, j in rng.permutation(pairs).tolist():
        if max(degrees[i], degrees[j]) > _MAX_DEGREE:
            degrees[[i, j]] -= 1
        else:
            edges.add((i, j))
    return edges


def capped_edges(rng: np.random.Generator, q: int) -> Edges:
    """Pairs drawn twice, and added in random order for as long as both degrees are under 4."""
    pairs, chances = pair_chances(rng, q)
    degrees, edges = np.zeros(q, dtype=int), set()
    for i, j in rng.permutation(pairs[rng.random(len(chances)) > (1 - chances) ** 2]).tolist():
        if max(degrees[i], degrees[j]) < _MAX_DEGREE:
            degrees[[i, j]] += 1
            edges.add((i, j))
    return edges


def gaussian_sample(
    rng: np.random.Generator, n: int, q: int, edges: Edges, entry: float = _PARTIAL_CORRELATION
) -> Floats:
    """Return rows whose precision matrix has 1 on the diagonal, and `entry` at each edge."""
    precision = np.eye(q)
    for i, j in edges:
        precision[i, j] = precision[j, i] = entry
    return solve_triangular(np.linalg.cholesky(precision).T, rng.standard_normal((q, n))).T


def random_graph(rng: np.random.Generator, n: int, q: int) -> tuple[Floats, Edges]:
    """The design of Meinshausen and Bühlmann (2006), as the papers amend it."""
    edges = random_edges(rng, q)
    return gaussian_sample(rng, n, q, edges), edges


def capped_graph(rng: np.random.Generator, n: int, q: int) -> tuple[Floats, Edges]:
    edges = capped_edges(rng, q)
    return gaussian_sample(rng, n, q, edges), edges


GRAPHS = {
    "chain": chain_graph,
    "random": random_graph,
    "capped": capped_graph,
    "chain_precision": chain_precision_graph,
}
