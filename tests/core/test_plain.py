"""The plain method gives what the papers print, and the fast one gives what the plain one does."""

import ast
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

import gausscov_core as gc
from gausscov_core import plain
from gausscov_study import load_dataset


def drawn(seed, n, q):
    """Data with correlation, unequal scales and means, and at times a copy or a constant."""
    rng = np.random.default_rng([seed, n, q])
    X = rng.standard_normal((n, q)) + rng.choice([0, 1.5]) * rng.standard_normal((n, 1))
    if seed % 3 == 0:
        X = np.exp(X / 2)
    signals = rng.choice(q, rng.integers(0, min(q, 12) + 1), replace=False)
    y = X[:, signals] @ rng.normal(0, 2, len(signals)) + rng.standard_normal(n)
    X = (X + rng.choice([0, 100], q)) * 10.0 ** rng.integers(-6, 7, q)
    if seed % 2:
        X[:, -1], X[:, -2] = X[:, signals[0] if len(signals) else 0], 0.1
    options = {"alpha": rng.choice([0.001, 0.05, 0.5]), "nu": rng.choice([1, 1, 2.5, 6])}
    return X, y, options


def assert_same(fast, slow):
    assert [fit.indices.tolist() for fit in fast] == [fit.indices.tolist() for fit in slow]
    for one, other in zip(fast, slow, strict=True):
        np.testing.assert_allclose(one.p_values, other.p_values, rtol=1e-6, atol=1e-300)
        np.testing.assert_allclose(one.rss, other.rss, rtol=1e-7)


def test_it_imports_only_numpy_scipy_and_the_standard_library():
    tree = ast.parse(Path(plain.__file__).read_text("utf-8"))
    modules = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    assert {name.partition(".")[0] for name in modules} <= {
        *("numpy", "scipy", "collections", "itertools", "typing")
    }


def test_the_printed_values_on_boston():
    assert len(plain.all_subsets(*load_dataset("boston"))) == 34


def test_the_printed_values_on_leukemia(mirror, monkeypatch, tmp_path):
    monkeypatch.setenv("GAUSSCOV_DATA_MIRROR", str(mirror))
    X, y = load_dataset("leukemia", cache=tmp_path)
    fit = plain.stepwise(X, y)
    assert (fit.indices + 1).tolist() == [1182, 1219, 2888]
    assert [f"{p:.2e}" for p in fit.p_values[1:]] == ["8.58e-04", "3.58e-03"]
    fits = plain.repeated_stepwise(X, y)
    assert (len(fits), sum(len(each.indices) for each in fits)) == (115, 281)


# Each shape takes another route: few columns, compiled steps, guessed steps, and a Cholesky factor.
@pytest.mark.parametrize(
    ("n", "q", "n_seeds"),
    [(8, 5, 20), (40, 30, 20), (50, 400, 20), (220, 10_000, 2), (30_000, 35, 2)],
)
def test_stepwise(n, q, n_seeds):
    for seed in range(n_seeds):
        X, y, options = drawn(seed, n, q)
        options |= {"intercept": seed % 4 != 2, "exclude": [0, 3][: seed % 3], "max_covariates": 20}
        expected = [plain.stepwise(X, y, **options)]
        assert_same([gc.stepwise(X, y, **options, guard=False)], expected)
        assert_same(gc.stepwise_many(X, y[:, None], **options, guard=False), expected)
        if n * q < 100_000:
            assert_same([gc.stepwise(sparse.csc_array(X), y, **options, guard=False)], expected)


@pytest.mark.parametrize(("n", "q"), [(6, 210), (30, 20), (40, 250)])
def test_repeated_stepwise(n, q):
    for seed in range(12):
        X, y, options = drawn(seed, n, q)
        fits = gc.repeated_stepwise(X, y, **options, guard=False)
        assert_same(fits, plain.repeated_stepwise(X, y, **options))


@pytest.mark.parametrize("seed", range(12))
def test_all_subsets(seed):
    X, y, options = drawn(seed, 25, 7)
    by_columns = [
        sorted(fits, key=lambda fit: fit.indices.tolist())  # a copy gives subsets of equal RSS
        for fits in (
            gc.all_subsets(X, y, options["alpha"], guard=False),
            plain.all_subsets(X, y, options["alpha"]),
        )
    ]
    assert_same(*by_columns)


@pytest.mark.parametrize("repeated", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_dependency_graph(seed, repeated):
    X, _, options = drawn(seed, [20, 90][seed // 3], 25)
    fast = gc.dependency_graph(X, **options, repeated=repeated, guard=False)
    slow = plain.dependency_graph(X, **options, repeated=repeated)
    assert fast.edges.tolist() == slow.edges.tolist()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"y": np.zeros(4)}, "length n"),
        ({"y": np.full(5, np.nan)}, "NaN"),
        ({"alpha": 0}, "alpha"),
        ({"exclude": [-1]}, "exclude"),
    ],
)
def test_bad_input_is_refused(change, cause):
    with pytest.raises(ValueError, match=cause):
        plain.stepwise(**{"X": np.eye(5), "y": np.arange(5)} | change)
