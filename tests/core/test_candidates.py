from itertools import combinations_with_replacement

import numpy as np
import pandas as pd
import plain
import pytest

import gausscov_core as gc
from gausscov_core.candidates.standardised import standardise


@pytest.mark.parametrize("degree", range(1, 6))
@pytest.mark.parametrize("offset", [0, 1e4])
@pytest.mark.filterwarnings("ignore:row .* is extreme")  # as it is in high powers
@pytest.mark.filterwarnings("ignore:some rows vary more")  # where the product is not offered
def test_interactions_equal_the_built_matrix(degree, offset):
    X, y = plain.regression(degree, n=80, q=3)
    y += 3 * X[:, 0] * X[:, 1]
    X[:, 2] += offset
    factors = np.column_stack([np.ones(80), X])
    products = combinations_with_replacement(range(4), degree)
    built = np.column_stack([factors[:, list(term)].prod(axis=1) for term in products])
    terms = gc.Interactions(X, degree)
    np.testing.assert_allclose(terms.products(y), y @ built, rtol=1e-9)
    fit = gc.stepwise(terms, y)
    assert fit.indices.tolist() == plain.stepwise(built, y)[0]
    np.testing.assert_allclose(
        fit.predict(gc.Interactions(X[:5], degree)),
        fit.intercept + built[:5, fit.indices] @ fit.coef,
    )


def test_interactions_are_named_and_bounded():
    X = pd.DataFrame(np.random.default_rng(0).uniform(1, 2, (60, 3)), columns=["rm", "a", "black"])
    assert gc.stepwise(gc.Interactions(X, 5), X.rm**4 * X.black).names == ["rm^4*black"]
    with pytest.raises(ValueError, match="terms.*limits"):
        gc.Interactions(np.ones((5, 1000)), 6)


@pytest.mark.parametrize("loss", ["squared", "huber"])
@pytest.mark.parametrize("n", [45, 240])
@pytest.mark.filterwarnings("ignore:neighbouring rows")  # one of these draws has it by chance
def test_waves_equal_the_built_matrix(n, loss):
    angles = np.pi * np.outer(np.arange(1, n + 1), np.arange(1, n + 1)) / n
    built = np.stack([np.sin(angles), np.cos(angles)], axis=2).reshape(n, 2 * n)
    built[:, -2] = 0
    y = built[:, [8, 9, 41, -1]] @ [2, 1, 2, 1] + np.random.default_rng(0).normal(0, 0.3, n)
    fit = gc.stepwise(gc.Trigonometric(n), y, loss=loss)
    other = gc.stepwise(built, y, loss=loss, groups=np.arange(2 * n) // 2)
    assert fit.indices.tolist() == other.indices.tolist() == [8, 9, 40, 41, 2 * n - 1]
    np.testing.assert_allclose(fit.p_values, other.p_values, rtol=1e-5)


@pytest.mark.parametrize("seed", range(5))
def test_groups_of_mixed_size_are_ranked_by_the_f_test(seed):
    X, y = plain.regression(seed, n=60, q=12, signals=6)
    labels = np.array([0, 1, 1, 2, 3, 3, 3, 4, 1, 5, 6, 6])
    left, chosen, p_values = [np.flatnonzero(labels == k).tolist() for k in range(7)], [], []
    while left:
        before = plain.rss(X, y, chosen)
        scores = [
            plain.p_value(
                plain.rss(X, y, chosen + g) / before, 59 - len(chosen + g), len(left), 1, len(g)
            )
            for g in left
        ]
        group = left.pop(int(np.argmin(scores)))
        chosen += group
        p_values += [min(scores)] * len(group)
    fit = gc.stepwise(X, y, alpha=1, groups=labels)
    assert fit.indices.tolist() == chosen
    np.testing.assert_allclose(fit.p_values, p_values, rtol=1e-7)


@pytest.mark.parametrize("loss", ["squared", "huber"])
def test_a_full_set_of_dummies_enters_with_its_rank(loss):
    X, noise = plain.regression(0, n=60, q=5, signals=0)
    level = np.arange(60) % 3
    X = np.column_stack([X, np.eye(3)[level]])
    fit = gc.stepwise(X, 3 * level + noise, groups=list("abcdefff"), loss=loss)
    assert (fit.indices.tolist(), fit.steps.tolist()) == ([5, 6], [1, 1])


def test_lags_recover_an_autoregression():
    series = np.random.default_rng(0).standard_normal(400)
    for t in range(3, 400):
        series[t] += 0.7 * series[t - 3]
    assert gc.stepwise(gc.lagged(pd.Series(series, name="z"), 8), series[8:]).names == ["z_lag3"]


@pytest.mark.parametrize("degree", [1, 2, 5])
@pytest.mark.parametrize(
    "change", [lambda X: X, lambda X: X + 1e6, lambda X: X * [1e-20, 1, 1e20], lambda X: X > 0]
)
def test_rough_products_of_interactions_are_those_of_the_built_terms(change, degree):
    rng = np.random.default_rng(0)
    source = standardise(gc.Interactions(change(rng.standard_normal((40, 3))), degree), True)
    vectors = rng.standard_normal((20, 40)) / 6
    built = vectors @ source.take(np.arange(source.candidates.shape[1])).T
    np.testing.assert_allclose(source.rough_products(vectors), built, atol=1e-4)
