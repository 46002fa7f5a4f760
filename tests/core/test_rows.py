"""Weights, clusters, kinship, series and offsets, against statsmodels and plain matrix algebra."""

import pickle

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import linalg, sparse, stats

import gausscov_core as gc
from gausscov_core.candidates import stored
from gausscov_core.candidates.sparse import LargeSparse

# Most tests use one sample with every keyword, also those that do not suit it.
pytestmark = pytest.mark.filterwarnings("ignore::gausscov_core.FitWarning")
N, Q = 120, 60
CLUSTERS = np.repeat(np.arange(15), [2, 14] * 7 + [8])
SAME_CLUSTER = 1.0 * (CLUSTERS[:, None] == CLUSTERS)
WEIGHTS = np.random.default_rng(5).uniform(0.2, 5, N)
KINSHIP = 0.5 ** np.abs(np.subtract.outer(np.arange(N), np.arange(N)) / 3)
KEYWORDS = {
    "weights": {"weights": WEIGHTS},
    "clusters": {"clusters": CLUSTERS},
    "kinship": {"kinship": KINSHIP},
    "estimated": {"kinship": "estimate"},
    "serial": {"serial": True},
    "panel": {"serial": 1, "clusters": CLUSTERS, "weights": WEIGHTS},
    "weighted kinship": {"kinship": KINSHIP, "weights": WEIGHTS},
}


def data(seed=0, covariance=SAME_CLUSTER):
    """Return X and y, whose rows share this covariance. The columns 3 and 7 are true."""
    rng = np.random.default_rng(seed)
    factor = np.linalg.cholesky(np.eye(N) + 2 * covariance)
    X = 4 + factor @ rng.standard_normal((N, Q))
    return X, 10 + 1.5 * X[:, 3] - X[:, 7] + factor @ rng.standard_normal(N)


def design(X, fit):
    return sm.add_constant(X[:, fit.indices])


def parameters(fit):
    return np.append(fit.intercept, fit.coef)


def test_weights_give_the_fit_and_p_values_of_wls():
    X, y = data(covariance=np.diag(1 / WEIGHTS))
    fit = gc.stepwise(X, y, weights=WEIGHTS)
    wls = sm.WLS(y, design(X, fit), weights=WEIGHTS / WEIGHTS.mean()).fit()
    assert fit.indices.tolist() == [3, 7]
    assert parameters(fit) == pytest.approx(wls.params)
    assert fit.rss[-1] == pytest.approx(wls.ssr)
    assert fit.p_values[-1] == pytest.approx((Q - 1) * wls.pvalues[-1], rel=1e-6, abs=0)
    assert fit.predict(X) == pytest.approx(wls.fittedvalues)


def test_equal_weights_and_weights_of_zero_are_the_plain_selection():
    X, y = data()
    kept = np.arange(N) % 5 > 0
    plain, fit = gc.stepwise(X[kept], y[kept]), gc.stepwise(X, y, weights=3.0 * kept)
    assert fit.indices.tolist() == plain.indices.tolist()
    assert np.log(fit.p_values) == pytest.approx(np.log(plain.p_values))


def test_clusters_give_the_fit_and_variances_of_mixedlm():
    X, y = data()
    fit = gc.stepwise(X, y, clusters=[f"donor {k}" for k in CLUSTERS])
    mixed = sm.MixedLM(y, design(X, fit), CLUSTERS).fit(reml=True, method="powell")
    assert fit.indices.tolist() == [3, 7]
    assert parameters(fit) == pytest.approx(mixed.fe_params, rel=1e-4)
    expected = {"cluster_variance": mixed.cov_re[0, 0], "residual_variance": mixed.scale}
    assert fit.dependence == pytest.approx(expected, rel=2e-3)
    assert "Dependence: cluster variance" in repr(fit)
    assert fit.rss[-1] == pytest.approx(((y - fit.predict(X)) ** 2).sum())


def test_a_kinship_of_clusters_is_the_clusters():
    X, y = data()
    by_label, by_matrix = (
        gc.stepwise(X, y, clusters=CLUSTERS),
        gc.stepwise(X, y, kinship=SAME_CLUSTER),
    )
    assert np.log(by_matrix.p_values) == pytest.approx(np.log(by_label.p_values), rel=1e-4)


@pytest.mark.parametrize("weights", [None, WEIGHTS])
def test_each_step_is_the_best_under_gls_with_the_estimate_before_it(weights):
    X, y = data(1, KINSHIP)
    relative = np.ones(N) if weights is None else weights / weights.mean()
    fit = gc.stepwise(X, y, alpha=1, max_covariates=5, kinship=KINSHIP, weights=weights)
    for step in range(6):
        before = fit.indices[:step].tolist()
        given = gc.stepwise(
            X, y, include=before, max_covariates=step, kinship=KINSHIP, weights=weights
        )
        sizes = given.dependence
        sigma = sizes["kinship_variance"] * KINSHIP + np.diag(sizes["residual_variance"] / relative)
        root = np.linalg.inv(np.linalg.cholesky(sigma))
        table = root @ np.column_stack([X, np.ones(N)])
        if step == 5:
            gls = sm.GLS(y, design(X, fit), sigma).fit()
            assert parameters(fit) == pytest.approx(gls.params)
            assert gls.scale == pytest.approx(1)
            break
        others = [j for j in range(Q) if j not in before]
        singles = [sm.OLS(root @ y, table[:, [Q, *before, j]]).fit().pvalues[-1] for j in others]
        assert fit.indices[step] == others[np.argmin(singles)]
        expected = stats.beta.cdf(min(singles), 1, len(others))
        assert fit.p_values[step] == pytest.approx(expected, rel=1e-5, abs=0)


def test_a_series_gives_the_fit_of_gls_under_the_reported_autoregression():
    X, y = data(2, KINSHIP)
    fit = gc.stepwise(X, y, serial=1)
    (rho,), sizes = fit.dependence["autoregression"], fit.dependence
    numbers = np.arange(1, 9)
    times = (np.arange(N) + 0.5) / N
    waves = np.column_stack([2 * times - 1, np.cos(np.pi * np.outer(times, numbers)) / numbers])
    sigma = sizes["residual_variance"] / (1 - rho**2) * linalg.toeplitz(rho ** np.arange(N))
    gls = sm.GLS(y, design(X, fit), sigma + sizes["drift_variance"] * waves @ waves.T).fit()
    assert 0.3 < rho < 0.8
    assert parameters(fit) == pytest.approx(gls.params)


def test_a_response_that_is_constant_in_clusters_is_judged_on_their_means():
    X, _ = data()
    means = pd.DataFrame(X).groupby(CLUSTERS).mean().to_numpy()
    ages = 40 + 5 * means[:, 9] + np.random.default_rng(1).standard_normal(15)
    fit, plain = gc.stepwise(X, ages[CLUSTERS], clusters=CLUSTERS), gc.stepwise(means, ages)
    assert fit.indices.tolist() == plain.indices.tolist() == [9]
    assert np.log(fit.p_values) == pytest.approx(np.log(plain.p_values))
    assert parameters(fit) == pytest.approx(parameters(plain))
    assert "means of the 15" in fit.notes[-1]


@pytest.mark.parametrize("weights", [None, WEIGHTS])
def test_poisson_with_an_offset_is_the_glm(weights):
    rng = np.random.default_rng(3)
    X, offset = rng.standard_normal((N, Q)), np.log(rng.uniform(1, 500, N))
    y = rng.poisson(np.exp(offset - 3 + 0.6 * X[:, 3] - 0.5 * X[:, 7]))
    fit = gc.stepwise(X, y, loss="poisson", offset=offset, weights=weights)
    glm = sm.GLM(y, design(X, fit), sm.families.Poisson(), offset=offset, var_weights=weights).fit()
    assert sorted(fit.indices) == [3, 7]
    assert parameters(fit) == pytest.approx(glm.params, rel=1e-6)
    assert fit.predict(X, offset=offset) == pytest.approx(glm.fittedvalues, rel=1e-6)
    with pytest.raises(ValueError, match="needs the offset"):
        fit.predict(X)


@pytest.mark.parametrize("loss", ["squared", "huber"])
def test_an_offset_is_taken_from_y(loss):
    X, y = data(covariance=0)
    offset = np.linspace(-50, 50, N)
    fit, plain = gc.stepwise(X, y + offset, loss=loss, offset=offset), gc.stepwise(X, y, loss=loss)
    assert fit.predict(X, offset=offset) == pytest.approx(plain.predict(X) + offset)


def as_dask(X):
    import dask.array

    return dask.array.from_array(X, chunks=(50, 25))


@pytest.mark.parametrize("keywords", KEYWORDS.values(), ids=KEYWORDS)
@pytest.mark.parametrize("store", [sparse.csr_array, sparse.csc_array, np.asfortranarray, as_dask])
def test_every_store_gives_the_same_fit(store, keywords):
    X, y = data()
    X[X < 3] = 0
    options = keywords | {"alpha": 1, "max_covariates": 3}
    dense, fit = gc.stepwise(X, y, **options), gc.stepwise(store(X), y, **options)
    assert fit.indices.tolist() == dense.indices.tolist()
    assert np.log(fit.p_values) == pytest.approx(np.log(dense.p_values), rel=1e-4)
    assert fit.predict(X) == pytest.approx(dense.predict(X), rel=1e-5)


@pytest.mark.parametrize("keywords", KEYWORDS.values(), ids=KEYWORDS)
def test_units_and_the_order_of_columns_change_nothing(keywords):
    X, y = data()
    fit = gc.stepwise(X, y, **keywords)
    other = gc.stepwise((1e6 + X[:, ::-1]) * 1e-9, 1e12 * y - 5, **keywords)
    assert (Q - 1 - other.indices).tolist() == fit.indices.tolist()
    assert np.log(other.p_values) == pytest.approx(np.log(fit.p_values), rel=1e-3)


@pytest.mark.parametrize("keywords", [KEYWORDS[k] for k in ("weights", "clusters", "serial")])
@pytest.mark.parametrize(
    "options",
    [
        {"prune": True},
        {"lookahead": True},
        {"fdr": 0.01},
        {"null": "permutation"},
        {"include": [3]},
        {"intercept": False, "max_covariates": 6},
        {"groups": np.arange(Q) // 2},
    ],
    ids=str,
)
def test_options_combine_with_the_rows(options, keywords):
    X, y = data()
    fit = gc.stepwise(X, y, **options, **keywords)
    relative = WEIGHTS / WEIGHTS.mean() if "weights" in keywords else 1
    assert {3, 7} <= set(fit.indices)
    assert fit.rss[-1] == pytest.approx((relative * (y - fit.predict(X)) ** 2).sum())


@pytest.mark.parametrize("name", ["weights", "clusters", "serial", "panel"])
@pytest.mark.parametrize(
    "store", [np.float32, np.asfortranarray, sparse.csr_array, sparse.csc_array]
)
def test_the_passes_over_a_large_x_give_the_same_fit(store, name, monkeypatch):
    X, y = data()
    X = np.where(X < 3, 0, X).astype(np.float32).astype(float)
    options = KEYWORDS[name] | {"alpha": 1, "max_covariates": 5}
    small = gc.stepwise(X, y, **options)
    monkeypatch.setattr(stored, "LARGE", 0)
    monkeypatch.setattr(stored, "FEWEST_ROUGH_COLUMNS", 1)
    large = LargeSparse(store(X)) if sparse.issparse(store(X)) else stored.Dense(store(X))
    assert large.offers_rough_products
    fit = gc.stepwise(large, y, **options)
    assert fit.indices.tolist() == small.indices.tolist()
    assert np.log(fit.p_values) == pytest.approx(np.log(small.p_values), rel=1e-4)


def test_an_exact_fit_and_copies_of_a_column():
    X, _ = data()
    X[:, 9] = X[:, 3]
    fit = gc.stepwise(X, 2 * X[:, 3] - X[:, 7], clusters=CLUSTERS)
    assert (fit.indices.tolist(), fit.stop_reason) == ([3, 7], "exact_fit")
    assert fit.coef == pytest.approx([2, -1])


def test_a_text_names_a_column_which_is_then_no_candidate():
    X, y = data()
    frame = pd.DataFrame(X).assign(donor=[f"d{k}" for k in CLUSTERS], precision=WEIGHTS)
    named = gc.stepwise(frame, y, clusters="donor", weights="precision")
    fit = gc.stepwise(X, y, clusters=CLUSTERS, weights=WEIGHTS)
    assert np.log(named.p_values) == pytest.approx(np.log(fit.p_values))
    with pytest.raises(ValueError, match=r"donor.*describes the rows"):
        gc.post_selection(frame, y, [3], clusters="donor")


def test_labelled_keywords_follow_the_rows_of_x():
    X, y = data()
    ids, order = [f"m{k}" for k in range(N)], np.random.default_rng(0).permutation(N)
    frame, kinship = pd.DataFrame(X, ids), pd.DataFrame(KINSHIP, ids, ids).iloc[order, order]
    with pytest.warns(UserWarning, match="weights was put in the order"):
        fit = gc.stepwise(frame, y, kinship=kinship, weights=pd.Series(WEIGHTS, ids).iloc[order])
    assert fit.coef == pytest.approx(gc.stepwise(X, y, **KEYWORDS["weighted kinship"]).coef)


@pytest.mark.parametrize("keywords", KEYWORDS.values(), ids=KEYWORDS)
def test_a_pickled_fit_still_knows_its_rows(keywords):
    X, y = data()
    fit = pickle.loads(pickle.dumps(gc.stepwise(X, y, **keywords)))
    assert [each.names[0] for each in gc.stand_ins(fit, X, y)][:1] == ["x4"]
    with pytest.raises(ValueError, match="do not give the fit's RSS"):
        gc.stand_ins(fit, X, y[::-1])


def changed(values, place, value):
    result = np.array(values, dtype=float)
    result[place] = value
    return result


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"weights": changed(WEIGHTS, 4, -1)}, "weights must not be negative, but row 5"),
        ({"weights": changed(WEIGHTS, 4, np.nan)}, "weights has NaN or infinity in row 5"),
        ({"weights": WEIGHTS[1:]}, "weights has 119 values"),
        ({"weights": 0 * WEIGHTS}, "all zero"),
        ({"weights": np.arange(N) < 2}, "weight 0, X has 2 rows"),
        ({"weights": "precision"}, "weights names 'precision'"),
        ({"weights": WEIGHTS, "loss": "l1"}, "weights cannot be combined with the loss 'l1'"),
        ({"clusters": ["a"] * N}, "only one cluster"),
        ({"clusters": ["a", "b", None] * 40}, "missing label in row 3"),
        ({"clusters": ["a", "b", np.nan] * 40}, "missing label in row 3"),
        ({"clusters": changed(CLUSTERS, 4, np.nan)}, "missing label in row 5"),
        ({"clusters": pd.Series(["a", pd.NA, "b"] * 40, dtype="string")}, "label in row 2"),
        ({"clusters": CLUSTERS, "loss": "huber"}, "only least squares can be whitened"),
        ({"clusters": CLUSTERS, "kinship": KINSHIP}, "kinship cannot be combined with clusters"),
        ({"kinship": changed(KINSHIP, (0, 5), 0.9)}, "not symmetric: row 1, column 6"),
        ({"kinship": 2 * np.eye(N) - KINSHIP}, "not positive semidefinite"),
        ({"kinship": 1 - KINSHIP}, "not distances"),
        ({"kinship": KINSHIP[1:, 1:]}, "120 by 120"),
        ({"kinship": "kinship.txt"}, "read_kinship"),
        ({"serial": "yes"}, "serial must be True, False or the order"),
        ({"serial": 60}, "allow an order of 24"),
        ({"offset": changed(WEIGHTS, 4, -np.inf)}, "exposure of 0"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_keywords_are_named(keywords, message):
    with pytest.raises(ValueError, match=message):
        gc.stepwise(*data(), **keywords)


def test_too_many_rows_for_a_kinship_are_refused_at_once():
    X = sparse.random_array((10_001, 60), rng=0)
    with pytest.raises(ValueError, match="at most 10,000 rows"):
        gc.stepwise(X, np.arange(10_001), kinship="estimate")


def test_a_gap_in_x_is_named_by_its_own_row():
    X, y = data()
    X[17, 40] = np.nan
    for keywords in KEYWORDS.values():
        with pytest.raises(ValueError, match=r"column 41.*row 18"):
            gc.stepwise(X, y, **keywords)
        assert 3 in gc.stepwise(X, y, exclude=[40], **keywords).indices
