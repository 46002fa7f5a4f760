import pickle
import subprocess
import sys
import tracemalloc

import mpmath
import numpy as np
import pandas as pd
import plain
import pytest
import statsmodels.api as sm
from scipy import sparse, stats

import gausscov_core as gc
from gausscov_core.base.pvalues import pooled_p_value, single_p_value
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.stored import Dense
from gausscov_core.scoring import small, tall


def assert_as_plain(X, y, rtol=1e-7, **options):
    fit = gc.stepwise(X, y, **options)
    chosen, p_values = plain.stepwise(X, y, **options)
    assert fit.indices.tolist() == chosen
    np.testing.assert_allclose(fit.p_values, p_values, rtol=rtol, atol=1e-100)
    return fit


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("nu", [1, 2.5, 100])
@pytest.mark.parametrize("intercept", [True, False])
def test_agrees_with_lstsq(seed, nu, intercept):
    X, y = plain.regression(seed, q=12)
    fit = assert_as_plain(X + 1, y, alpha=0.3, nu=nu, intercept=intercept)
    assert ((y - fit.predict(X + 1)) ** 2).sum() == pytest.approx(fit.rss[-1])


HARD = {
    "large means": lambda X: X + 1e8,
    "wild scales": lambda X: X * np.logspace(-100, 100, X.shape[1]),
    "identical columns": lambda X: np.hstack([X, X]),
    "affine copies": lambda X: np.hstack([X, 3 - 7 * X]),
    "constant columns": lambda X: np.column_stack([np.full(len(X), 0.1), X, np.zeros(len(X))]),
    "float32": lambda X: X.astype(np.float32),
    "float32 by column": lambda X: np.asfortranarray(X, dtype=np.float32),
    "integers": lambda X: (X * 30).astype(np.int8),
    "booleans": lambda X: X > 0,
    "by column": np.asfortranarray,
    "strided": lambda X: np.repeat(X, 2, axis=1)[:, ::2],
    "big-endian": lambda X: X.astype(">f8"),
    "one column": lambda X: X[:, :1],
}


@pytest.mark.parametrize("case", HARD)
@pytest.mark.parametrize("seed", range(3))
def test_hard_input(case, seed):
    X, y = plain.regression(seed, q=15)
    X = HARD[case](X)
    X.flags.writeable = False
    assert len(assert_as_plain(X, y, alpha=0.5, rtol=1e-5).indices) >= 1


@pytest.mark.parametrize("gap", [1e-4, 1e-7, 1e-9])
def test_signal_hidden_between_near_collinear_columns(gap):
    X, _ = plain.regression(0)
    hidden, noise = np.random.default_rng(1).standard_normal((2, len(X)))
    X[:, 9] = X[:, 4] + gap * hidden
    fit = assert_as_plain(X, 5 * X[:, 4] + hidden + noise / 10, rtol=1e-3)
    assert sorted(fit.indices) == [4, 9]


@pytest.mark.parametrize("offset", [0, 1e8])
def test_stops_at_an_exact_fit(offset):
    X = plain.regression(0)[0] + offset
    fit = gc.stepwise(X, 2 * X[:, 3] - X[:, 7], alpha=1)
    assert (fit.indices.tolist(), fit.stop_reason) == ([3, 7], "exact_fit")
    np.testing.assert_allclose(fit.coef, [2, -1], rtol=1e-6)


def test_signals_of_very_different_sizes_are_all_found():
    X, _ = plain.regression(0)
    y = X[:, :3] @ [1, 1e-5, 1e-9] + 1e-11 * np.random.default_rng(1).standard_normal(len(X))
    assert gc.stepwise(X, y).indices.tolist() == [0, 1, 2]


def test_three_rows_allow_one_step():
    fit = assert_as_plain(*plain.regression(0, n=3), alpha=1)
    assert (len(fit.indices), fit.stop_reason) == (1, "no_degrees_of_freedom")


def test_rank_deficient_columns_run_out():
    X, y = plain.regression(0, q=3)
    fit = gc.stepwise(X @ np.random.default_rng(0).standard_normal((3, 20)), y, alpha=1)
    assert (len(fit.indices), fit.stop_reason) == (3, "no_candidates")


@pytest.mark.parametrize("seed", range(5))
def test_invariant_to_units_and_order(seed):
    X, y = plain.regression(seed)
    rng = np.random.default_rng(seed)
    rows, columns = rng.permutation(len(y)), rng.permutation(X.shape[1])
    changed = (X + rng.normal(0, 100, X.shape[1])) * 10.0 ** rng.integers(-200, 200, X.shape[1])
    fit, other = gc.stepwise(X, y), gc.stepwise(changed[rows][:, columns], 5 - 1e90 * y[rows])
    assert columns[other.indices].tolist() == fit.indices.tolist()
    np.testing.assert_allclose(other.p_values, fit.p_values, rtol=1e-8)


def test_one_candidate_is_the_f_test():
    X, y = plain.regression(0, q=3)
    fit, ols = gc.stepwise(X, y, alpha=1, include=[0, 1]), sm.OLS(y, sm.add_constant(X)).fit()
    assert fit.p_values[2] == pytest.approx(ols.pvalues[3])
    np.testing.assert_allclose([fit.intercept, *fit.coef], ols.params)


def test_p_values_are_uniform_under_noise_whatever_y_is():
    rng, y = np.random.default_rng(0), np.arange(12.0) ** 3
    fits = [gc.stepwise(rng.standard_normal((12, 40)), y, 1, max_covariates=1) for _ in range(1500)]
    assert stats.kstest([fit.p_values[0] for fit in fits], "uniform").pvalue > 0.001


@pytest.mark.parametrize(
    ("ratio", "dof", "pool", "nu"),
    [(0.26, 70, 3571, 1), (1e-6, 100, 5000, 1), (0.5, 1990, 10**6, 1), (0.01, 100, 999, 3),
     (0.01, 120, 1000, 2.5), (0.9986, 999_000, 100, 1)],
)  # fmt: skip
def test_far_tail_against_arbitrary_precision(ratio, dof, pool, nu):
    with mpmath.workdps(30):
        single = mpmath.betainc(dof / 2, 0.5, 0, ratio, regularized=True)
        expected = float(mpmath.betainc(nu, pool + 1 - nu, 0, single, regularized=True))
    computed = pooled_p_value(single_p_value(ratio, dof), pool, nu)
    assert expected > 0
    assert computed == pytest.approx(expected, rel=1e-8, abs=0)


def test_threshold_is_where_the_p_value_equals_alpha():
    share = gc.stopping_threshold(80, 500, 0.03, nu=2, n_selected=4)
    assert plain.p_value(1 - share, 74, 496, 2) == pytest.approx(0.03)
    assert gc.asymptotic_threshold(10**6, 10**12) == pytest.approx(
        gc.stopping_threshold(10**6, 10**12), rel=0.01
    )


def test_options():
    X, y = plain.regression(0)
    assert_as_plain(X, y, exclude=[0, 5])
    assert gc.stepwise(X, y, max_covariates=1).stop_reason == "max_covariates"
    assert (
        gc.stepwise(X, y, min_covariates=6).indices.tolist() == plain.stepwise(X, y, 1, limit=6)[0]
    )
    assert gc.stepwise(X, y, include=[20, 9]).indices.tolist()[:2] == [20, 9]
    whole = gc.stepwise(X, y)
    np.testing.assert_allclose(gc.stepwise(X[:, :5], y, pool_size=30).p_values, whole.p_values)
    assert whole.probability_all_beat_noise == pytest.approx(np.prod(1 - whole.p_values))


def test_finding_nothing_is_a_result():
    X, y = plain.regression(0)
    fit = gc.stepwise(X[:, 3:], y, alpha=1e-6)
    assert fit.next_p_value == pytest.approx(plain.stepwise(X[:, 3:], y, 1, limit=1)[1][0])
    np.testing.assert_allclose(fit.predict(X[:, 3:]), y.mean())
    assert "No covariate" in repr(fit)
    assert fit.to_frame().empty


@pytest.mark.parametrize("seed", range(3))
def test_repeated_agrees_with_lstsq(seed):
    X, y = plain.regression(seed, q=20)
    X[:, 3:15] += 2 * np.tile(X[:, :3], 4)
    fits = gc.repeated_stepwise(X, y, 0.05)
    assert [fit.indices.tolist() for fit in fits] == plain.repeated(X, y, 0.05)
    assert len(gc.repeated_stepwise(X, y, 0.05, max_approximations=2)) == 2 < len(fits)
    np.testing.assert_allclose(
        gc.averaged_fit(fits[:2], X) * 2, sum(f.predict(X) for f in fits[:2])
    )
    first = fits[0].indices.tolist()
    expected = [first] + [plain.stepwise(X, y, 0.05, exclude=[j])[0] for j in first]
    alternatives = gc.alternative_approximations(X, y, 0.05)
    assert {frozenset(fit.indices) for fit in alternatives} == set(map(frozenset, expected))


@pytest.mark.parametrize("case", [*HARD, "exact", "five rows"])
@pytest.mark.parametrize(
    "options", [{"alpha": 0.9}, {"alpha": 0.3, "nu": 2.5, "exclude": [1]}], ids=str
)
def test_the_kernel_that_runs_ahead_gives_the_same_fits(case, options, monkeypatch):
    X, y = plain.regression(0, n=5 if case == "five rows" else 50, q=15)
    X[:, 3:15] += 2 * np.tile(X[:, :3], 4)
    X, y = HARD.get(case, np.array)(X), X[:, 2] - X[:, 7] if case == "exact" else y
    options = {} if case == "one column" else options
    expected = gc.repeated_stepwise(X, y, **options)
    monkeypatch.setattr(small, "_FEWEST_COLUMNS", 0)
    monkeypatch.setattr(small, "_SEARCHES_BEFORE_COPYING", 0)
    for fit, other in zip(gc.repeated_stepwise(X, y, **options), expected, strict=True):
        for field, value in vars(other).items():
            is_number = isinstance(value, float | np.ndarray)
            slack = 1e-12 if field == "intercept" else 1e-300
            near = pytest.approx(value, rel=1e-5, abs=slack) if is_number else value
            assert getattr(fit, field) == near, field


@pytest.mark.parametrize("change", [lambda X: X, lambda X: X + 1e6, HARD["float32"]])
@pytest.mark.parametrize("intercept", [True, False])
def test_tall_data_select_as_the_direct_path(change, intercept, monkeypatch):
    X, y = plain.regression(0, n=50_000, q=20)
    X = change(X)
    factored = gc.stepwise(X, y, alpha=0.9, intercept=intercept)
    monkeypatch.setattr(tall, "_MAX_CONDITION", 0)
    direct = gc.stepwise(X, y, alpha=0.9, intercept=intercept)
    assert factored.indices.tolist() == direct.indices.tolist()
    np.testing.assert_allclose(factored.p_values, direct.p_values, rtol=1e-6)
    np.testing.assert_allclose(factored.predict(X[:9]), direct.predict(X[:9]), atol=1e-7)


@pytest.mark.parametrize(
    ("column", "is_factored"),
    [
        (lambda X: np.full(len(X), 0.1), True),
        (lambda X: X[:, 1], True),
        (lambda X: 2 - X[:, 7] + 3 * X[:, 9], True),
        (lambda X: X[:, 1] + 1e-9 * X[::-1, 5], False),
    ],
    ids=["constant", "copy", "combination", "near copy"],
)
def test_tall_data_with_a_dependent_column(column, is_factored, monkeypatch):
    X, y = plain.regression(0, n=50_000, q=20)
    X[:, 12] = column(X)
    assert bool(tall.factored_scorer(Dense(X), y, True, Groups(20))) == is_factored
    factored = gc.stepwise(X, y, alpha=1)
    monkeypatch.setattr(tall, "_MAX_CONDITION", 0)
    direct = gc.stepwise(X, y, alpha=1)
    assert factored.indices.tolist() == direct.indices.tolist()
    np.testing.assert_allclose(factored.p_values, direct.p_values, rtol=1e-6)


@pytest.mark.filterwarnings("ignore:y is skewed")
@pytest.mark.parametrize("kind", ["sparse", "mapped", "array"])
def test_x_is_never_copied_whole(kind, tmp_path):
    X, _ = plain.regression(0, n=1000, q=5000)
    X[np.abs(X) < 2.5] = 0
    y = X[:, [7, 70]].sum(axis=1) + np.random.default_rng(1).normal(0, 0.3, 1000)
    np.save(tmp_path / "x.npy", X.astype(np.float32))
    given = {"sparse": sparse.csr_array(X), "mapped": np.load(tmp_path / "x.npy", "r"), "array": X}
    gc.stepwise(given[kind], y)
    tracemalloc.start()
    fit = gc.stepwise(given[kind], y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sorted(fit.indices) == [7, 70]
    assert peak < X.nbytes / 6


def test_frames_keep_their_names_as_text():
    X, y = plain.regression(0, q=4)
    frame = pd.DataFrame(X, columns=["<b>", "\x1b[31m", "c", "d"])
    fit = pickle.loads(pickle.dumps(gc.stepwise(frame, y, exclude="c")))
    assert sorted(fit.names) == ["\x1b[31m", "<b>"]
    np.testing.assert_allclose(fit.predict(frame.iloc[:, ::-1]), fit.predict(X))
    assert "<b>" not in fit._repr_html_()
    assert "\x1b" not in repr(fit)


def spoilt(array, place, value):
    array = array.copy()
    array[place] = value
    return array


X, y = plain.regression(0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"X": spoilt(X, (4, 6), np.nan)}, "X has NaN or infinity in column 7 .*row 5"),
        ({"X": spoilt(X, (0, 6), np.inf)}, "X has NaN or infinity in column 7"),
        ({"X": sparse.csr_array(spoilt(X, (4, 6), np.nan))}, "column 7"),
        ({"X": pd.DataFrame({"a": y, "tissue": y * 1j})}, "column 2 .'tissue'"),
        ({"X": X * 1j}, "X must hold real numbers"),
        ({"X": X[:, 0]}, "X must have rows and columns"),
        ({"X": X[:2], "y": y[:2]}, "X has 2 rows"),
        ({"y": spoilt(y, 2, np.nan)}, "y has NaN or infinity in row 3"),
        ({"y": y[1:]}, "y has 49 values, but X has 50 rows"),
        ({"y": np.ones(50)}, "y is constant"),
        ({"alpha": 0}, "alpha"),
        ({"alpha": np.nan}, "alpha"),
        ({"nu": 0.5}, "nu"),
        ({"exclude": [30]}, "exclude"),
        ({"include": ["gene"]}, "include names 'gene'"),
        ({"include": [1], "exclude": [1]}, "column 2 .* both"),
        ({"X": spoilt(X, np.s_[:, 1], 3), "include": [1]}, "cannot include column 2"),
        ({"pool_size": 5}, "pool_size"),
        ({"min_covariates": 3, "max_covariates": 2}, "max_covariates"),
        ({"loss": "cubic"}, "loss must be one of"),
        ({"loss": "kl"}, "y must lie between 0 and 1"),
        ({"groups": [1, 2]}, "groups"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        gc.stepwise(**{"X": X, "y": y} | arguments)


def test_import_is_light():
    heavy = "{'snakemake', 'matplotlib', 'sklearn', 'pandas'}"
    code = f"import sys, gausscov_core; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
