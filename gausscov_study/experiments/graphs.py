"""Dependency graphs by Gaussian covariates."""

from typing import Any

import numpy as np

import gausscov_core as gc
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.graphs import GRAPHS
from gausscov_study.experiments.trial import Measurements, Trial, errors, prefixed, timed
from gausscov_study.methods import unguarded


def _timed_graph(X: np.ndarray, **options: Any) -> tuple[gc.Graph, float]:
    # This loads the kernels, which is no part of the time.
    unguarded.dependency_graph(np.eye(4), **options)
    return timed(unguarded.dependency_graph, X, **options)


def real(trial: Trial, dataset: Dataset, repeated: bool) -> Measurements:
    graph, seconds = _timed_graph(dataset.X)
    measured: Measurements = {"edges": len(graph.edges), "seconds": seconds}
    if repeated:
        graph, seconds = _timed_graph(dataset.X, repeated=True)
        measured |= prefixed("repeated", {"edges": len(graph.edges), "seconds": seconds})
    return measured


def simulated(trial: Trial, graph: str, n: int, q: int) -> Measurements:
    X, true = GRAPHS[graph](trial.rng(), n, q)
    measured: Measurements = {"edges": len(true)}
    for nu in (1, 2):
        found, seconds = _timed_graph(X, nu=nu)
        part = errors(map(tuple, found.edges.tolist()), true) | {"seconds": seconds}
        part |= trial.for_witness("edges", found.edges)
        measured |= prefixed(f"nu{nu}", part)
    measured["nu2.additional"] = measured["nu2.selected"] - measured["nu1.selected"]
    return measured
