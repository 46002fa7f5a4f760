"""Dependency graphs by the lasso."""

import time

import numpy as np

from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.graphs import GRAPHS
from gausscov_study.experiments.trial import Measurements, Trial, errors, only
from gausscov_study.methods.lasso import neighbourhood


def simulated_graph(
    trial: Trial, graph: str, n: int, q: int, n_nodes: int | None = None
) -> Measurements:
    X, true = GRAPHS[graph](trial.rng(), n, q)
    return _lasso_graph(trial, X, true, n_nodes)


def real_graph(trial: Trial, dataset: Dataset, n_nodes: int | None = None) -> Measurements:
    return _lasso_graph(trial, dataset.X, set(), n_nodes)


def _lasso_graph(
    trial: Trial, X: np.ndarray, true: set[tuple[int, int]], n_nodes: int | None
) -> Measurements:
    """Join two nodes if either selects the other. A sample of nodes is scaled up to all."""
    q, start = X.shape[1], time.perf_counter()
    nodes = set(trial.rng("nodes").permutation(q)[:n_nodes].tolist())
    X = np.asfortranarray(X)
    found = {
        (min(node, other), max(node, other))
        for node in nodes
        for other in neighbourhood(X, node, trial.rng(f"node{node}")).tolist()
    }
    touched = [edge for edge in true if nodes.intersection(edge)]
    counts = only(errors(found, touched), "selected", "fp", "fn")
    counts["seconds"] = time.perf_counter() - start
    return {key: value * q / len(nodes) for key, value in counts.items()}
