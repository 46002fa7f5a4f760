import numpy as np
import plain
import pytest
from hidimstat import DesparsifiedLasso as TheirDesparsifiedLasso, ModelXKnockoff
from scipy import optimize
from sklearn.linear_model import Lasso as SklearnLasso

import gausscov_core as gc
from gausscov_study.designs import covariates, graphs, normals
from gausscov_study.designs.regression import Linear
from gausscov_study.experiments.baselines.lasso import all_products
from gausscov_study.methods import desparsified, knockoff_sampling, lasso
from gausscov_study.methods.best_subset import Abess
from gausscov_study.methods.cross_validation import Cut, draw_folds
from gausscov_study.methods.knockoff_diagonal import knockoff_diagonal
from gausscov_study.methods.knockoffs import Contest, Knockoffs, knockoff_plus
from gausscov_study.methods.nodewise import Nodewise, check_agreement
from gausscov_study.methods.stability import StabilitySelection

# cv.glmnet of R's glmnet (5.0 for 25 rows, else 4.1-6) with foldid = (0:(n - 1)) %% 10 + 1:
# lambda.min, lambda.1se, the error and its standard error at lambda.1se, and the sizes at both.
FROM_R = [
    (25, 40, "gaussian", 0.0283395, 0.0788563, 2.94184, 0.986481, 24, 17),
    (25, 40, "binomial", 0.064261, 0.271775, 1.47023, 0.0403118, 8, 0),
    (60, 100, "gaussian", 0.100347, 0.266532, 1.47019, 0.324889, 27, 9),
    (60, 100, "binomial", 0.0529913, 0.0843772, 0.904884, 0.0578511, 16, 8),
    (200, 120, "gaussian", 0.120995, 0.192657, 1.20561, 0.0877404, 9, 5),
    (200, 120, "binomial", 0.0167667, 0.0266974, 0.580137, 0.0246122, 34, 18),
    (210, 200, "gaussian", 0.0850537, 0.17903, 1.22228, 0.117872, 38, 6),
    (210, 200, "binomial", 0.0220115, 0.0350485, 0.652125, 0.0238961, 36, 18),
]


@pytest.mark.parametrize("row", FROM_R)
@pytest.mark.parametrize("cut", [True, False])
def test_lasso_agrees_with_r(row, cut):
    n, q, family, *expected = row
    X, y = plain.regression(1, n, q, 5)
    paths = lasso.Paths(X, y > 0 if family == "binomial" else y, family)
    path, result = paths.cross_validate(np.arange(n) % 10, None if cut else Cut(0.0))
    places = [result.position("min"), result.position("1se")]
    sizes = np.count_nonzero(path.coefficients[:, places], axis=0)
    errors = [result.errors[places[1]], result.standard_errors[places[1]]]
    assert [*path.penalties[places], *errors, *sizes] == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("seed", range(8))
def test_cutting_the_path_changes_no_choice(seed):
    X, y = plain.regression(seed, 160, 200, signals=3 * seed)
    folds = draw_folds(np.random.default_rng(seed), 160)
    cut, whole = (lasso.Paths(X, y).cross_validate(folds, cut)[1] for cut in (None, Cut(0.0)))
    assert [cut.position(p) for p in ("min", "1se")] == [whole.position(p) for p in ("min", "1se")]


def assert_exchangeable(X, copies, covariance, diagonal):
    between = covariance - np.diag(diagonal)
    expected = np.block([[covariance, between], [between, covariance]])
    np.testing.assert_allclose(np.cov(np.hstack([X, copies]).T), expected, atol=0.03)


@pytest.mark.parametrize("construction", ["equi", "asdp", "mvr"])
def test_knockoffs_have_the_joint_covariance(construction):
    rng, covariance = np.random.default_rng(0), covariates.autoregressive_covariance(6, 0.7)
    X = covariates.autoregressive(rng, 60_000, 6, 0.7)
    diagonal = knockoff_diagonal(covariance, construction)
    known = knockoff_sampling.from_covariance(2 * X, 4 * covariance, construction, rng) / 2
    assert_exchangeable(X, known, covariance, diagonal)
    estimated = (knockoff_sampling.second_order(3 * X + 5, construction, rng) - 5) / 3
    assert_exchangeable(X, estimated, covariance, diagonal)


def test_low_rank_knockoffs_have_the_dense_conditional_law():
    X = covariates.autoregressive(np.random.default_rng(0), 6, 9, 0.9)
    weight = knockoff_sampling.shrinkage(X)
    law = knockoff_sampling.Law.of(weight * np.eye(9) + (1 - weight) * np.corrcoef(X.T), "equi")
    mean = knockoff_sampling._from_low_rank(X, X, np.zeros((6, 9)), "equi")
    root = knockoff_sampling._from_low_rank(X, np.zeros((9, 9)), np.eye(9), "equi")
    assert weight < 0.5
    np.testing.assert_allclose(mean, X - X @ law.pull, atol=1e-6)
    np.testing.assert_allclose(root.T @ root, law.factor @ law.factor.T, atol=1e-6)


# The values in the next four tests are those of R's knockoff 0.3.6.
@pytest.mark.parametrize(
    ("family", "expected"),
    [
        ("gaussian", [2.00017, 1.56543, 1.08375, 1.41821, 0.750863]),
        ("binomial", [3.29734, 2.3737, 1.58209, 2.96489, 1.16926]),
    ],
)
def test_knockoff_statistics_agree_with_r(family, expected):
    both, y = plain.regression(1, 60, 10, 5)
    X, swapped = both[:, :5], np.arange(5) % 2 == 0
    contest = Contest(3 * both[:, 5:] + X, swapped, np.arange(60) % 10)
    found = contest.statistics(X, y > 0 if family == "binomial" else y, family)
    assert found == pytest.approx(expected, rel=2e-3)


def test_the_threshold_may_be_zero_as_in_r():
    statistics = np.array([0, 0, 1, 2, 3, 4, 5, 6, 7, -1, 8])
    assert knockoff_plus(statistics, 0.5).tolist() == [0, 1, 2, 3, 4, 5, 6, 7, 8, 10]
    assert knockoff_plus(np.zeros(5), 0.5).tolist() == []


def test_fixed_knockoffs_agree_with_r():
    X = plain.regression(1, 60, 10, 5)[0] + 1
    X /= np.linalg.norm(X, axis=0)
    copies = knockoff_sampling.fixed(X, np.random.default_rng(0))
    s = [0, 0.350799, 0.560306, 0.658056, 0.79298, 0.543308, 0.376857, 0.672416, 0.441433, 0.805853]
    np.testing.assert_allclose(copies.T @ copies, X.T @ X, atol=1e-9)
    np.testing.assert_allclose(copies.T @ X, X.T @ X - np.diag(s), atol=5e-4)
    with pytest.raises(ValueError, match="10 columns need 20 rows, but X has 19"):
        knockoff_sampling.fixed(X[:19], np.random.default_rng(0))


def test_the_law_of_wide_knockoffs_agrees_with_r():
    y = plain.regression(1, 30, 700, 5)[1]
    X = covariates.autoregressive(np.random.default_rng(0), 30, 700, 0.9) * np.linspace(1, 2, 700)
    X += 2 * np.outer(y, np.arange(700) < 600)
    deviations, law = knockoff_sampling._sample_law(X.tobytes(), 30, "asdp")
    assert deviations[[0, -1]] ** 2 == pytest.approx([67.8168, 36.4988], rel=1e-5)
    assert law.diagonal == pytest.approx(0.18833, rel=1e-3)


def test_shrinkage_agrees_with_its_definition():
    Z = covariates.autoregressive(np.random.default_rng(0), 10, 14, 0.8)
    Z = (Z - Z.mean(axis=0)) / Z.std(axis=0)
    products = (Z[:, :, None] * Z[:, None, :])[:, ~np.eye(14, dtype=bool)]
    expected = (products.var(axis=0, ddof=1) / 10).sum() / (products.mean(axis=0) ** 2).sum()
    assert knockoff_sampling.shrinkage(Z) == pytest.approx(expected)


def test_semidefinite_program_agrees_with_scipy():
    C = covariates.autoregressive_covariance(5, 0.7)
    feasible = {"type": "ineq", "fun": lambda s: np.linalg.eigvalsh(2 * C - np.diag(s))}
    best = optimize.minimize(
        lambda s: -s.sum(), np.full(5, 0.1), bounds=[(0, 1)] * 5, constraints=feasible
    )
    assert knockoff_diagonal(C, "asdp").sum() == pytest.approx(-best.fun, abs=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_threshold_agrees_with_hidimstat(seed):
    statistics = np.random.default_rng(seed).normal(1, 1, 100)
    theirs = ModelXKnockoff.knockoff_threshold(statistics, fdr=0.15)
    assert knockoff_plus(statistics, 0.15).tolist() == np.flatnonzero(statistics >= theirs).tolist()


def test_knockoffs_control_the_false_discovery_rate():
    method, shares, found = (
        Knockoffs(0.2, covariance=covariates.autoregressive_covariance(30, 0.5)),
        [],
        [],
    )
    for seed in range(50):
        rng = np.random.default_rng(seed)
        X = covariates.autoregressive(rng, 120, 30, 0.5)
        chosen = method.select(X, X[:, ::3].sum(axis=1) + rng.standard_normal(120), rng).indices
        shares.append((chosen % 3 != 0).sum() / max(len(chosen), 1))
        found.append((chosen % 3 == 0).sum())
    assert np.mean(shares) < 0.2 + 2 * np.std(shares) / np.sqrt(50)
    assert np.mean(found) > 8


def test_desparsified_lasso_agrees_with_hidimstat():
    X, y = plain.regression(0, 60, 40)
    Z, y = (X - X.mean(axis=0)) / X.std(axis=0), y - y.mean()
    theirs = TheirDesparsifiedLasso(model_x=SklearnLasso(alpha=0.1, tol=1e-9)).fit(Z, y)
    scores = desparsified.nodewise_residuals(Z, 0.1)
    ours = desparsified.desparsify(Z, y, scores, theirs.estimator_.coef_, theirs.sigma_hat_)
    np.testing.assert_allclose(ours.coefficients, theirs.importances_, atol=2e-3)
    errors = theirs.sigma_hat_ * np.sqrt(theirs.precision_diagonal_.astype(float) / 60)
    np.testing.assert_allclose(ours.standard_errors, errors, rtol=5e-3)
    selection = desparsified.DesparsifiedLasso().select(X, y, np.random.default_rng(0))
    assert selection.indices.tolist() == [0, 1, 2]


def test_random_graph_has_its_precision_matrix():
    X, edges = graphs.random_graph(np.random.default_rng(0), 20_000, 120)
    precision = np.linalg.inv(np.cov(X.T))
    assert edges == set(map(tuple, np.argwhere(np.triu(precision, 1) > 0.12).tolist())) != set()
    many = graphs.random_edges(np.random.default_rng(0), 1000)
    assert np.bincount(np.ravel(list(many))).max() == 4


@pytest.mark.parametrize(("n", "q"), [(300, 12), (200, 150), (40, 500)])
def test_lassos_on_the_gram_matrix_agree_with_glmnet(n, q):
    rng = np.random.default_rng(0)
    X = covariates.autoregressive(rng, n, q, 0.7) * rng.uniform(1, 9, q) + 5
    X[:, 0] = 3
    nodewise = Nodewise(X)
    for node in range(5, 9):
        folds = draw_folds(rng, n)
        path, ours = nodewise.cross_validate(node, folds)
        paths = lasso.Paths(np.delete(nodewise.Z, node, axis=1), nodewise.Z[:, node])
        their_path, theirs = paths.cross_validate(folds, Cut(0.0))
        position = theirs.position("1se")
        np.testing.assert_allclose(ours.errors[:position], theirs.errors[:position], rtol=5e-3)
        assert ours.position("1se") == position
        chosen = np.flatnonzero(their_path.coefficients[:, position])
        assert path.selected(position).tolist() == (chosen + (chosen >= node)).tolist()
        assert n < q or {node - 1, node + 1} <= set(path.selected(position))
    with pytest.raises(RuntimeError, match="differ from glmnet"):
        check_agreement([0.0, 0.3, 0.4])


@pytest.mark.parametrize("family", ["gaussian", "binomial"])
def test_screening_changes_no_error(family):
    X, y = plain.regression(0, 40, 1200, 5)
    X[1:, 7] = 0
    y, folds = y > 0 if family == "binomial" else y, np.arange(40) % 10
    screened, whole = (
        lasso.Paths(X, y, family, screen).cross_validate(folds)[1] for screen in (True, False)
    )
    np.testing.assert_allclose(screened.errors, whole.errors, rtol=2e-3)


def test_screening_keeps_the_knockoff_statistics():
    X, y = plain.regression(0, 40, 600, 5)
    contest = Knockoffs(construction="equi").contest(X, np.random.default_rng(0))
    screened, whole = (contest.statistics(X, y, "gaussian", screen) for screen in (True, False))
    assert whole.any()
    np.testing.assert_allclose(screened, whole, atol=0.02)  # the error is flat at its minimum


def test_the_lassos_interactions_are_the_librarys():
    X = plain.regression(0, 9, 4)[0]
    np.testing.assert_array_equal(all_products(X, 3).T, gc.Interactions(X, 3).take(range(1, 35)))


def test_fast_normals_are_numpys():
    ours, theirs = np.random.default_rng(1), np.random.default_rng(1)
    for shape in [(3,), (700, 900), (1,)]:
        np.testing.assert_array_equal(
            normals.standard_normal(ours, shape), theirs.standard_normal(shape)
        )
    assert ours.random() == theirs.random()


@pytest.mark.parametrize(
    "method", [lasso.Lasso(family="binomial"), Knockoffs(0.5, family="binomial")]
)
def test_the_coding_of_two_classes_changes_nothing(method):
    X, y = plain.regression(1, 80, 30, 5)
    found = [
        method.select(X, np.where(y > 0, *codes), np.random.default_rng(0)).indices.tolist()
        for codes in [(1, 0), (2, 1), (1, -1), (7.5, -3)]
    ]
    assert found[0] and found == [found[0]] * 4
    with pytest.raises(ValueError, match="two values, not 80"):
        method.select(X, y, np.random.default_rng(0))


@pytest.mark.parametrize(
    "method", [Abess(), desparsified.DesparsifiedLasso(), Knockoffs(0.5, "mvr")]
)
def test_constant_columns_change_nothing(method):
    X, y = plain.regression(0, 60, 20)
    padded = np.column_stack([np.full(60, 0.1), X, np.zeros(60)])
    without, beside = (method.select(each, y, np.random.default_rng(0)) for each in (X, padded))
    assert {0, 1, 2} <= set(without.indices)
    assert beside.indices.tolist() == (without.indices + 1).tolist()


def test_minimum_variance_knockoffs_agree_with_knockpy():
    # knockpy.mrc.solve_mvr, which ends by scaling its solution by 0.999.
    theirs = {
        (0.36042, 0.22866, 0.23411): covariates.autoregressive_covariance(6, 0.7),
        (0.2089, 0.2089, 0.2089): 0.8 + 0.2 * np.eye(6),
    }
    for half, correlation in theirs.items():
        ours = knockoff_diagonal(correlation, "mvr")
        np.testing.assert_allclose(0.999 * ours, [*half, *half[::-1]], rtol=2e-4)


def test_minimum_variance_knockoffs_keep_their_power_under_equal_correlations():
    sample = Linear(150, 60, snr=5, correlation="equal", rho=0.8).draw(np.random.default_rng(0))
    powers = {}
    for construction in ("equi", "mvr"):
        method = Knockoffs(0.2, construction, known_covariance=True)
        found = [
            method.select(sample.X, sample.y, np.random.default_rng(k), 0.8 + 0.2 * np.eye(60))
            for k in range(8)
        ]
        powers[construction] = np.mean([np.isin(sample.support, each.indices) for each in found])
    assert powers["mvr"] > 0.95 and powers["equi"] < 0.8


def test_stability_selection_can_admit_ten_of_fifty():
    sample = Linear(q=50, snr=8).draw(np.random.default_rng(0))
    selection = StabilitySelection().select(sample.X, sample.y, np.random.default_rng(0))
    assert len(selection.indices) >= 9
    assert set(selection.indices) <= set(sample.support)
