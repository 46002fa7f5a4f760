"""Dependency graphs by Gaussian covariates."""

import numpy as np

import gausscov_core as gc
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.graphs import GRAPHS, random_edges
from gausscov_study.experiments.trial import Measurements, Trial, errors, prefixed, timed


def _timed_graph(X: np.ndarray, **options: float) -> tuple[gc.Graph, float]:
    gc.dependency_graph(np.eye(4))  # loads the kernels, which is no part of the time
    return timed(gc.dependency_graph, X, **options)  # type: ignore[arg-type]


def real(trial: Trial, dataset: Dataset, repeated_levels: list[float]) -> Measurements:
    graph, seconds = _timed_graph(dataset.X)
    measured: Measurements = {
        "edges": len(graph.edges),
        "selections": len(graph.selections),
        "seconds": seconds,
        "last_edge": "-".join(map(str, graph.edges[-1] + 1)),
        "last_p": graph.p_values[-1],
        "edges_at_10_percent": len(gc.dependency_graph(dataset.X, 0.1).edges),
    }
    for position, alpha in enumerate(repeated_levels, 1):
        graph, seconds = _timed_graph(dataset.X, alpha=alpha, repeated=True)
        measured |= prefixed(f"repeated{position}", {"edges": len(graph.edges), "seconds": seconds})
    return measured


def simulated(trial: Trial, graph: str, n: int, q: int) -> Measurements:
    X, true = GRAPHS[graph](trial.rng(), n, q)
    measured: Measurements = {"edges": len(true)}
    for nu in (1, 2):
        found, seconds = _timed_graph(X, nu=nu)
        part = errors(map(tuple, found.edges.tolist()), true) | {"seconds": seconds}
        measured |= prefixed(f"nu{nu}", part)
    measured["nu2.additional"] = measured["nu2.selected"] - measured["nu1.selected"]
    if graph == "random":
        measured["edges_drawn_once"] = len(random_edges(trial.rng("once"), q, draws_per_pair=1))
    return measured
