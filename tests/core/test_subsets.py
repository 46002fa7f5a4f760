from itertools import combinations

import numpy as np
import plain
import pytest

import gausscov_core as gc

pytestmark = pytest.mark.filterwarnings("ignore:min_covariates forced")


def correlated(seed, q=7):
    X, _ = plain.regression(seed, n=40, q=q)
    X += 1.5 * np.random.default_rng(seed + 100).standard_normal((40, 1))
    return X, X[:, :4].sum(axis=1) + 2 * np.random.default_rng(seed + 200).standard_normal(40)


def subsets_of(columns):
    return [s for size in range(1, len(columns) + 1) for s in combinations(columns, size)]


@pytest.mark.parametrize("seed", range(4))
def test_all_subsets_agree_with_brute_force(seed):
    X, y = correlated(seed)
    valid = [s for s in subsets_of(range(7)) if plain.member_p_values(X, y, s).max() < 0.05]
    maximal = [s for s in valid if not any(set(s) < set(other) for other in valid)]
    fits = gc.all_subsets(X * np.logspace(-50, 50, 7), y, 0.05)
    assert [tuple(f.indices) for f in fits] == sorted(maximal, key=lambda s: plain.rss(X, y, s))
    np.testing.assert_allclose(fits[0].p_values, plain.member_p_values(X, y, fits[0].indices))


def test_all_subsets_never_hold_dependent_columns_or_go_past_an_exact_fit():
    X, _ = plain.regression(0, q=3)
    X = np.column_stack([X, X[:, 0], np.ones(len(X))])
    assert [fit.indices.tolist() for fit in gc.all_subsets(X, X[:, 0] + X[:, 1])] == [
        [0, 1],
        [1, 3],
    ]


def test_all_subsets_refuse_wide_data():
    with pytest.raises(ValueError, match="26 columns.*at most 25.*stepwise"):
        gc.all_subsets(*plain.regression(0, q=26))


@pytest.mark.parametrize("seed", range(4))
def test_pruning_keeps_the_best_valid_subset(seed):
    X, y = correlated(seed, q=20)
    selected = gc.stepwise(X, y, 0.05, min_covariates=6).indices.tolist()
    valid = [
        s for s in subsets_of(selected) if plain.member_p_values(X, y, s, 21 - len(s)).max() < 0.05
    ]
    best = min(valid, key=lambda s: plain.rss(X, y, s))
    fit = gc.stepwise(X, y, 0.05, min_covariates=6, prune=True)
    assert tuple(fit.indices) == best
    np.testing.assert_allclose(fit.p_values, plain.member_p_values(X, y, best, 21 - len(best)))


@pytest.mark.parametrize(
    "options",
    [{"min_covariates": 26}, {"loss": "huber"}, {"groups": [0, 1, 2, *np.arange(27) // 3 + 3]}],
)
def test_pruning_by_elimination_finds_the_signals(options):
    X, y = plain.regression(0, n=120)
    fit = gc.stepwise(X, y, include=[2], prune=True, **{"min_covariates": 6} | options)
    assert fit.indices.tolist() == [2, 0, 1]


def test_post_selection_agrees_with_brute_force():
    X, y = correlated(1, q=20)
    chosen, best = [0, 1, 2, 3, 9, 15], {}
    for subset in (s for s in subsets_of(chosen) if len(s) <= 3):
        p_values = plain.member_p_values(X, y, subset, 21 - len(subset))
        if p_values.max() < 0.05:
            for j, p in zip(subset, p_values, strict=True):
                best[j] = min(best.get(j, 1), p)
    result = gc.post_selection(X, y, chosen)
    assert dict(zip(result.indices, result.p_values, strict=True)) == pytest.approx(best)


def test_extension_brings_in_the_partner_that_a_covariate_needs():
    X, _ = plain.regression(0, q=20)
    y = 10 * X[:, 5] + X[:, 0] + X[:, 19] / 10
    assert gc.post_selection(X[:, :19], y, [0]).subsets == []
    assert gc.post_selection(X[:, :19], y, [0], extend=True).subsets == [(0, 5)]
