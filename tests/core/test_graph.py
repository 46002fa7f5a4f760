import threading
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import plain
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import gausscov_core as gc
from gausscov_core.procedures.boosting import select_without_pairs


def chain(seed, n=60, q=12):
    return plain.regression(seed, n, q)[0].cumsum(axis=1)


CHANGES = {
    "none": lambda X: X,
    "wide": lambda X: X[:11],
    "large means": lambda X: X + 1e8,
    "some large means": lambda X: X + 1e8 * (np.arange(12) % 3 == 0),
    "wild scales": lambda X: X * np.logspace(-100, 100, 12),
    "copies and a constant": lambda X: np.column_stack([X, X[:, :2], X[:, 0], np.ones(len(X))]),
    "near copies": lambda X: np.column_stack([X, X[:, 0] + 1e-6 * X[:, 7] + 1e-7 * X[::-1, 3]]),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("repeated", [False, True])
def test_graph_agrees_with_lstsq(change, repeated):
    X = CHANGES[change](chain(0))
    q, edges = X.shape[1], set()
    for i in np.flatnonzero(X.std(axis=0) > 0):
        if repeated:
            neighbours = np.concatenate([[], *plain.repeated(X, X[:, i], 0.05 / q, exclude=[i])])
        else:
            neighbours = plain.stepwise(X, X[:, i], 0.05 / q, exclude=[i])[0]
        edges |= {(min(i, j), max(i, j)) for j in neighbours}
    assert gc.dependency_graph(X, repeated=repeated).edges.tolist() == sorted(map(list, edges))


@pytest.mark.filterwarnings("ignore:most columns fit")  # weak signals do remain here
def test_tiles_and_threads_agree_with_single_selections():
    X, expected, done = chain(1, n=40, q=600), {}, []
    for i in range(600):
        fit = gc.stepwise(X, X[:, i], 0.05 / 600, nu=2, exclude=[i])
        for j, p in zip(fit.indices.tolist(), fit.p_values, strict=True):
            edge = (min(i, j), max(i, j))
            expected[edge] = min(expected.get(edge, 1), p)
    with threadpool_limits(2):
        graph = gc.dependency_graph(X, nu=2, progress=done.append)
    assert list(map(tuple, graph.edges)) == sorted(expected)
    np.testing.assert_allclose(graph.p_values, [expected[e] for e in sorted(expected)], rtol=1e-7)
    assert sum(done) == 600


def test_overlapping_graphs_give_blas_its_threads_back():
    first_runs, second_runs, first_is_done = (threading.Event() for _ in range(3))

    def first():
        gc.dependency_graph(chain(0), progress=lambda _: (first_runs.set(), second_runs.wait(60)))
        first_is_done.set()

    def second():
        first_runs.wait(60)
        gc.dependency_graph(
            chain(0), progress=lambda _: (second_runs.set(), first_is_done.wait(60))
        )

    with threadpool_limits(2), ThreadPoolExecutor(2) as pool:
        before = threadpool_info()
        for future in [pool.submit(first), pool.submit(second)]:
            future.result()
        assert threadpool_info()[: len(before)] == before


def test_graph_exports():
    graph = gc.dependency_graph(chain(0))
    parsed = nx.parse_graphml(graph.to_graphml(), node_type=int)
    assert sorted(map(list, parsed.edges)) == graph.edges.tolist()
    assert parsed.edges[tuple(graph.edges[0])]["p_value"] == graph.to_frame().p_value[0]


@pytest.mark.parametrize("q", [1, 5])
def test_a_graph_may_have_no_edges(q):
    assert gc.dependency_graph(plain.regression(0, q=q, signals=0)[0]).edges.shape == (0, 2)


def test_leaving_pairs_out_equals_deleting_the_rows():
    X, y = plain.regression(0, n=30, q=15)
    pairs = np.array([[0, 1], [4, 29], [7, 8]])
    found = select_without_pairs(X, y, pairs, 0.2)
    for k, pair in enumerate(pairs):
        chosen, p_values = plain.stepwise(np.delete(X, pair, 0), np.delete(y, pair), 0.2)
        assert found.columns[found.problems == k].tolist() == chosen
        np.testing.assert_allclose(found.p_values[found.problems == k], p_values)


def test_boosting_agrees_with_the_literal_procedure():
    X, latent = plain.regression(0, n=16, q=6, signals=1)
    y, sample, history = (latent > 0) * 1.0, list(range(16)), []
    for _ in range(2):
        wrong = []
        for i in range(16):
            rest, votes = np.delete(sample, i), np.zeros(6)
            for kept in (np.delete(rest, j) for j in range(len(rest))):
                votes[gc.stepwise(X[kept], y[kept], 0.3).indices] += 1
            top = [j for j in np.argsort(-votes, kind="stable")[:2] if votes[j]]
            A = np.column_stack([np.ones(16), X[:, top]])
            wrong += [i] * bool(abs(y[i] - A[i] @ np.linalg.lstsq(A[rest], y[rest])[0]) >= 0.5)
        history.append(len(wrong))
        sample += wrong
    result = gc.boosted_leave_one_out(X, y, 0.3, n_covariates=2, max_rounds=2)
    assert (result.misclassified, result.n_added) == (history, history[0])
