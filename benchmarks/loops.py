"""python -m benchmarks.loops OUT times each selection loop on the work that each one serves.

A loop earns its place if some work is clearly slower in both others.
"""

import sys
import warnings
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np

import gausscov_core as gc
from benchmarks.measuring import Rows, dataset, measure, record
from gausscov_core.base.arrays import Floats
from gausscov_core.selection.batch import dispatch

ALPHA = 0.05
BATCH_LOOPS = {"rounds": dispatch.solve_in_rounds, "compiled": dispatch.solve_one_by_one}
Edges = set[tuple[int, int]]


def graph_node_by_node(X: Floats, repeated: bool) -> Edges:
    """Return the edges of the dependency graph, by one call of the general loop for each node."""
    q = X.shape[1]
    edges = set()
    for node in range(q):
        y, limit = X[:, node], None if repeated else 1
        for fit in gc.repeated_stepwise(X, y, ALPHA / q, exclude=[node], max_approximations=limit):
            edges |= {(min(node, other), max(node, other)) for other in fit.indices.tolist()}
    return edges


def graph_in_batch(X: Floats, repeated: bool, loop: dispatch.Loop) -> Edges:
    with patch.object(dispatch, "loop_for", return_value=loop):
        graph = gc.dependency_graph(X, ALPHA, repeated=repeated)
    return {(first, second) for first, second in graph.edges.tolist()}


def compare_loops(work: str, X: Floats, repeated: bool) -> Rows:
    timings = {"general": measure(lambda: graph_node_by_node(X, repeated))}
    for name, loop in BATCH_LOOPS.items():
        timings[name] = measure(partial(graph_in_batch, X, repeated, loop))
    for name, timing in timings.items():
        differing = len(timing.result ^ timings["general"].result)
        yield {"work": work, "loop": name, "seconds": timing.seconds, "edges_differing": differing}


def compare_all() -> Rows:
    chain = np.random.default_rng(0).standard_normal((1000, 2000))
    chain[:, 1:] += 0.5 * chain[:, :-1]
    yield from compare_loops("graph of 1000 x 2000", chain, repeated=False)
    genes = np.ascontiguousarray(dataset("colon").X[:, :600])
    yield from compare_loops("repeated graph of 600 colon genes", genes, repeated=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore", gc.FitWarning)
    record(compare_all(), Path(sys.argv[1]) / "loops.csv")
