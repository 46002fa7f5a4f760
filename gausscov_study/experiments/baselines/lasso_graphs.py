"""Dependency graphs by the lasso. Two nodes are joined if either selects the other.

The cross-validations share one Gram matrix. glmnet repeats a sample of them on the same folds,
which checks them and gives the time.
"""

import json
from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np

from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.graphs import GRAPHS, Edges
from gausscov_study.experiments.trial import Measurements, Trial, errors, only, timed
from gausscov_study.methods.cross_validation import draw_folds
from gausscov_study.methods.lasso import Paths, lasso_path
from gausscov_study.methods.nodewise import Nodewise, check_agreement
from gausscov_study.values import Floats, Ints

# From a node and a position on its path: the columns selected there.
Selected = Callable[[int, int], Ints]
# What is kept of a fit that glmnet has repeated: the columns selected, the gap in the error, and
# the time for all nodes.
_CHECKS = ("ours", "glmnets", "shared", "error_gap", "seconds")


def simulated_graph(
    trial: Trial, graph: str, n: int, q: int, n_checked: int, n_nodes: int | None = None
) -> Measurements:
    X, true = GRAPHS[graph](trial.rng(), n, q)
    return _lasso_graph(trial, X, true, n_checked, n_nodes)


def real_graph(
    trial: Trial, dataset: Dataset, n_checked: int, n_nodes: int | None = None
) -> Measurements:
    """Among genes as alike as these, glmnet keeps about 1% more than a converged path does. So
    the selections are read from its own paths, which all replicates share.
    """
    selected = _glmnet_selections(dataset.X.tobytes(), len(dataset.X))
    return _lasso_graph(trial, dataset.X, set(), n_checked, n_nodes, selected)


@lru_cache(maxsize=1)
def _glmnet_selections(values: bytes, n: int) -> Selected:
    X = np.asfortranarray(np.frombuffer(values).reshape(n, -1))

    @cache
    def supports(node: int) -> tuple[Ints, np.ndarray]:
        is_selected = lasso_path(np.delete(X, node, axis=1), X[:, node]).coefficients != 0
        ever = np.flatnonzero(is_selected.any(axis=1))
        return ever + (ever >= node), is_selected[ever]

    def selected(node: int, position: int) -> Ints:
        ever, is_selected = supports(node)
        return ever[is_selected[:, min(position, is_selected.shape[1] - 1)]]

    return selected


def _lasso_graph(
    trial: Trial,
    X: Floats,
    true: Edges,
    n_checked: int,
    n_nodes: int | None,
    selected: Selected | None = None,
) -> Measurements:
    """A sample of nodes is scaled up to all."""
    (n, q), nodewise, found = X.shape, Nodewise(X), set()
    nodes = trial.rng("nodes").permutation(q)[:n_nodes].tolist()
    neighbours = []
    checks: Measurements = {key: [] for key in _CHECKS}
    for count, node in enumerate(nodes):
        folds = draw_folds(trial.rng(f"node{node}"), n)
        path, result = nodewise.cross_validate(node, folds)
        position = result.position("1se")
        ours = set((selected(node, position) if selected else path.selected(position)).tolist())
        neighbours.append(sorted(ours))
        found |= {(min(node, other), max(node, other)) for other in ours}
        if count < n_checked:
            paths = Paths(np.delete(nodewise.Z, node, axis=1), nodewise.Z[:, node])
            (their_path, theirs), seconds = timed(paths.cross_validate, folds)
            chosen = np.flatnonzero(their_path.coefficients[:, theirs.position("1se")])
            glmnets = set((chosen + (chosen >= node)).tolist())
            gap = abs(result.errors.min() / theirs.errors.min() - 1)
            check = (len(ours), len(glmnets), len(ours & glmnets), gap, seconds * q)
            for key, value in zip(_CHECKS, check, strict=True):
                checks[key].append(value)
    check_agreement(checks["error_gap"])
    touched = [edge for edge in true if set(nodes).intersection(edge)]
    counts = only(errors(found, touched), "selected", "fp", "fn")
    scaled = {key: value * q / len(nodes) for key, value in counts.items()}
    listed = json.dumps(dict(zip(nodes, neighbours, strict=True)))
    return scaled | checks | trial.for_witness("neighbours", listed)
