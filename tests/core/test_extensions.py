"""Our extensions, against plain versions of them. `benchmarks/extensions` measures their rates."""

from math import comb

import numpy as np
import pandas as pd
import plain
import pytest
from matplotlib.figure import Figure
from scipy import sparse, stats

import gausscov_core as gc
from gausscov_core.candidates import stored
from gausscov_core.extensions.rules import forward_stop

pytestmark = pytest.mark.filterwarnings("ignore:with so few rows")


def skewed(seed, n=100, q=500):
    rng = np.random.default_rng(seed)
    return rng.lognormal(size=(n, q)), (rng.permutation(n) < n // 20) * 1.0


def masked(seed, n=200, q=500):
    rng = np.random.default_rng(seed)
    X = np.sqrt(0.2) * rng.standard_normal((n, q)) + np.sqrt(0.8) * rng.standard_normal((n, 1))
    return X, X[:, :10] @ np.tile([1, -1], 5) + rng.standard_normal(n)


@pytest.mark.parametrize(
    "procedure",
    [
        gc.stepwise,
        lambda X, y, alpha: gc.repeated_stepwise(X, y, alpha)[0],
        lambda X, y, alpha: gc.stepwise_many(X, y[:, None], alpha)[0],
    ],
)
def test_a_selection_from_skewed_noise_names_cause_and_remedy(procedure):
    with pytest.warns(gc.FitWarning, match="rare event.*null='permutation'") as caught:
        fit = procedure(*skewed(0), 0.05)
    assert fit.notes == (str(caught[0].message),)
    assert caught[0].filename == __file__


def test_no_warning_if_either_side_is_gaussian_and_no_pass_if_y_is(monkeypatch):
    X, y = skewed(0)
    noise = np.random.default_rng(1).standard_normal(X.shape)
    assert gc.stepwise(noise, y + noise[:, 0] / 5).notes == ()
    monkeypatch.setattr("gausscov_core.guard.steps.Rivals", None)
    assert gc.stepwise(X, np.log(X[:, 0]) + noise[:, 0]).indices.tolist() == [0]


def test_forced_steps_and_pruning_warn():
    X, y = masked(0)
    with pytest.warns(gc.FitWarning, match="forced steps.*lookahead"):
        gc.stepwise(X, y, 1e-6, min_covariates=15, prune=True)
    assert gc.stepwise(*plain.regression(0), min_covariates=2, prune=True).notes == ()


def test_permutations_hold_the_level_on_skewed_noise():
    fits = [
        gc.stepwise(*skewed(seed, 60, 200), 0.1, null="permutation", seed=seed)
        for seed in range(150)
    ]
    assert np.mean([len(fit.indices) > 0 for fit in fits]) < 0.16
    assert "999 permutations with seed 0, so none is below 0.001" in fits[0].notes[0]


@pytest.mark.parametrize("groups", [None, [0, 1, 1, 2, 2, 2, 3, 4]])
@pytest.mark.parametrize("nu", [1, 2])
def test_a_permutation_p_value_is_that_of_lstsq(groups, nu):
    rng = np.random.default_rng(0)
    X = rng.lognormal(size=(25, 8))
    y = X[:, 0] + X[:, 3] / 2 + rng.lognormal(size=25)
    fit = gc.stepwise(X, y, 0.999, nu, 2, include=[0], groups=groups, null="permutation")
    labels = np.array(groups or range(8))
    members = [np.flatnonzero(labels == label) for label in set(labels) - {0}]

    def ranked(v):
        before = plain.rss(X, v, [0])
        return sorted(
            stats.beta.cdf(plain.rss(X, v, [0, *m]) / before, (23 - len(m)) / 2, len(m) / 2)
            for m in members
        )

    residual = y - np.polyval(np.polyfit(X[:, 0], y, 1), X[:, 0])
    observed = ranked(y)[0]
    expected = np.mean([ranked(rng.permutation(residual))[nu - 1] <= observed for _ in range(400)])
    assert fit.p_values[-1] == pytest.approx(expected, abs=3.5 * np.sqrt((expected + 0.01) / 300))


def test_permutations_follow_their_seed_on_every_route(monkeypatch):
    X, y = plain.regression(0, 60, 300)
    options = {"alpha": 0.9, "null": "permutation", "max_covariates": 6}
    first, other = (gc.stepwise(X, y, seed=seed, **options) for seed in (1, 2))
    assert (
        first.next_p_value != other.next_p_value
        or first.p_values.tolist() != other.p_values.tolist()
    )
    assert (
        gc.stepwise(sparse.csr_array(X), y, seed=1, **options).p_values.tolist()
        == first.p_values.tolist()
    )
    monkeypatch.setattr(stored, "LARGE", 0)
    np.testing.assert_allclose(
        gc.stepwise(X, y, seed=1, **options).p_values, first.p_values, rtol=0.05
    )


def test_lookahead_finds_signals_that_mask_each_other():
    X, y = masked(1)
    assert len(gc.stepwise(X, y, 0.05).indices) < 5
    fit = gc.stepwise(X, y, 0.05, lookahead=True)
    assert (sorted(fit.indices), fit.stop_reason) == (list(range(10)), "lookahead")
    np.testing.assert_allclose(
        fit.p_values, plain.member_p_values(X, y, fit.indices, 491), rtol=1e-6
    )
    whole = stats.beta.cdf(plain.rss(X, y, fit.indices) / plain.rss(X, y, []), 189 / 2, 5)
    assert f"below {whole * comb(500, 10) * 110:.1e}" in fit.notes[0]


@pytest.mark.filterwarnings("ignore:most columns fit")  # weak signals do remain
def test_lookahead_with_given_and_grouped_columns():
    X, y = masked(1)
    groups = np.append([0, 0, 1, 1], np.arange(2, 498))
    fit = gc.stepwise(X, y + 3 * X[:, 400], 0.05, include=[400], groups=groups, lookahead=True)
    assert (fit.indices[0], sorted(fit.indices[1:])) == (400, list(range(10)))
    assert len(gc.stepwise(X, y, 0.05, max_covariates=4, lookahead=True).indices) <= 4


@pytest.mark.parametrize(("n", "q"), [(6, 3), (12, 400), (30, 2000)])
def test_lookahead_adds_next_to_nothing_from_noise(n, q):
    fits = [
        gc.stepwise(*plain.regression(seed, n, q, 0), 0.05, lookahead=True) for seed in range(60)
    ]
    assert sum(fit.stop_reason == "lookahead" for fit in fits) <= 1


def test_lookahead_leaves_a_clear_selection_alone():
    X, y = plain.regression(0)
    assert repr(gc.stepwise(X, y, lookahead=True)) == repr(gc.stepwise(X, y))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.filterwarnings("ignore:most columns fit")  # weak signals do remain
def test_fdr_is_forward_stop_on_the_whole_path(seed):
    X, y = plain.regression(seed, 80, 60, 12)
    y = y + 2.5 * np.random.default_rng(seed).standard_normal(80)
    chosen, p_values = plain.stepwise(X, y, 1, limit=30)
    passing = [
        k for k in range(1, 31) if -np.log1p(-np.minimum(p_values[:k], 1 - 1e-16)).mean() <= 0.2
    ]
    fit = gc.stepwise(X, y, fdr=0.2)
    assert (fit.indices.tolist(), fit.stop_reason) == (chosen[: max(passing, default=0)], "fdr")
    assert fit.rss[-1:] == pytest.approx(plain.rss(X, y, fit.indices))


def test_forward_stop_recovers_from_a_weak_first_step():
    assert [forward_stop(p, 0.1) for p in ([0.3, 0.0, 0.0, 0.0, 0.9], [0.3], [])] == [4, 0, 0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"null": "shuffle"}, "null must be"),
        ({"fdr": 1}, "fdr must lie"),
        ({"null": "permutation", "alpha": 1e-9}, "raise alpha"),
        ({"null": "permutation", "prune": True}, "with prune: pruning judges"),
        ({"lookahead": True, "loss": "huber"}, "holds for least squares"),
        ({"lookahead": True, "fdr": 0.1}, "two rules"),
    ],
)
def test_refusals_give_the_reason(options, message):
    with pytest.raises(ValueError, match=message):
        gc.stepwise(*plain.regression(0), **options)


@pytest.mark.parametrize("intercept", [True, False])
def test_stand_ins_are_those_of_lstsq(intercept):
    X, y = plain.regression(0, 60, 30)
    X[:, 10:14] = X[:, [0]] + X[:, 10:14] / 8
    X[:, 20], X[:, 21] = X[:, 1], 0
    fit = gc.stepwise(X, y, exclude=[13], intercept=intercept)
    sets = gc.stand_ins(fit, X, y, 0.9)
    for index, found in zip(fit.indices, sets, strict=True):
        others = [j for j in fit.indices if j != index]
        rss = np.array([plain.rss(X, y, [*others, j], intercept) for j in range(30)])
        weights = (rss / rss.min()) ** (-(60 - intercept - len(fit.indices)) / 2)
        weights[[*others, 13, 21]] = 0
        weights /= weights.sum()
        np.testing.assert_allclose(found.weights, weights[found.indices], atol=1e-6)
        assert (
            found.weights.sum()
            >= 0.9
            > found.weights[found.weights > 1.001 * found.weights.min()].sum()
        )
    assert ["x2", "x21"] in [each.names for each in sets]
    assert len(gc.plot_stand_ins(sets, Figure().subplots()).patches) == sum(
        len(each.names) for each in sets
    )


def test_stand_ins_say_what_they_cannot_do():
    X, y = plain.regression(0)
    fit = gc.stepwise(X, y, include=[9])
    with pytest.warns(gc.FitWarning, match="few rows"):
        assert gc.stand_ins(fit, X, y)[0].names == ["x10"]
    with pytest.raises(ValueError, match="pass those that it was made on"):
        gc.stand_ins(fit, X, y[::-1])
    with pytest.raises(ValueError, match="needs a fit with loss 'squared'"):
        gc.stand_ins(gc.stepwise(X, y, loss="huber"), X, y)
    assert gc.stand_ins(gc.stepwise(X[:, 5:], y), X[:, 5:], y) == []


@pytest.mark.filterwarnings("ignore:most columns fit")  # weak signals do remain here
def test_the_estimators_average_the_first_approximations():
    X, y = plain.regression(0, 80, 40)
    X[:, 3:15] = X[:, 3:15] / 2 + np.tile(X[:, :3], 4)
    selections = plain.repeated(X, y, 0.01)[:3]
    designs = [np.column_stack([np.ones(80), X[:, chosen]]) for chosen in selections]
    expected = np.mean([A @ np.linalg.lstsq(A, y)[0] for A in designs], axis=0)
    model = gc.GaussianCovariateRegressor(n_approximations=3).fit(X, y)
    np.testing.assert_allclose(model.predict(X), expected)
    np.testing.assert_allclose(X @ model.coef_ + model.intercept_, expected)
    nothing = gc.GaussianCovariateRegressor(n_approximations=3).fit(X[:, 20:], y)
    np.testing.assert_allclose(nothing.predict(X[:, 20:]), y.mean())
    labels, frame = np.where(y > 0, "ill", "well"), pd.DataFrame(X).add_prefix("g")
    classifier = gc.GaussianCovariateClassifier(n_approximations=3).fit(frame, labels)
    averaged = gc.averaged_fit(gc.repeated_stepwise(X, y <= 0, max_approximations=3), X)
    assert classifier.predict(frame).tolist() == np.where(averaged > 0.5, "well", "ill").tolist()
    assert [each.name for each in classifier.stand_ins(frame, labels)] == classifier.fits_[0].names
