"""The keywords on rows, at every door and on every input."""

import inspect

import numpy as np
import pytest
import statsmodels.api as sm
from doors.inputs import INPUTS, N, in_file, made

import gausscov_core as gc

pytestmark = pytest.mark.filterwarnings("ignore::gausscov_core.FitWarning", "ignore:Filled")
WEIGHTS, CLUSTERS = 1 + np.arange(N) % 3, np.arange(N) // 4
KEYWORDS = {
    "weights": {"weights": WEIGHTS},
    "clusters": {"clusters": CLUSTERS},
    "kinship": {"kinship": 1.0 * (CLUSTERS[:, None] == CLUSTERS)},
    "serial": {"serial": 1},
    "offset": {"offset": np.linspace(0, 9, N)},
}
CASE = in_file("csv")
X, Y = CASE.matrix, CASE.y + 2 * np.random.default_rng(1).standard_normal(N // 4)[CLUSTERS]


def fitted(estimator):
    return lambda X, y, **rows: estimator(alpha=0.5).fit(X, y, **rows)


# Each gives its first fit at a level of 0.5.
FIRST_FITS = {
    "stepwise_many": lambda X, y, **rows: gc.stepwise_many(X, np.c_[y, -y], 0.5, **rows)[0],
    "repeated_stepwise": lambda X, y, **rows: gc.repeated_stepwise(X, y, 0.5, **rows)[0],
    "alternative_approximations": lambda X, y, **rows: gc.alternative_approximations(
        X, y, 0.5, 0, **rows
    )[0],
    "regressor": lambda X, y, **rows: fitted(gc.GaussianCovariateRegressor)(X, y, **rows).fit_,
    "selector": lambda X, y, **rows: fitted(gc.GaussianCovariateSelector)(X, y, **rows).fits_[0],
}


@pytest.mark.parametrize("kind", INPUTS)
@pytest.mark.parametrize("name", KEYWORDS)
def test_every_input_gives_the_fit_of_its_plain_matrix(name, kind):
    case = made(kind)
    cut = (slice(len(case.y)),)
    rows = {k: v if k == "serial" else v[cut * v.ndim] for k, v in KEYWORDS[name].items()}
    options = rows | {"alpha": 1, "max_covariates": 2}
    plain = gc.stepwise(case.matrix, case.y, groups=case.labels, **options)
    fit = gc.stepwise(case.X, case.y, **options)
    assert fit.names == [case.names[j] for j in plain.indices]
    np.testing.assert_allclose(fit.p_values, plain.p_values, rtol=1e-3)
    np.testing.assert_allclose(
        fit.predict(case.X, offset=0), plain.predict(case.matrix, offset=0), atol=1e-4
    )


@pytest.mark.parametrize("door", FIRST_FITS)
@pytest.mark.parametrize("name", KEYWORDS)
def test_the_doors_of_stepwise_give_its_fit(name, door):
    fit, wanted = FIRST_FITS[door](X, Y, **KEYWORDS[name]), gc.stepwise(X, Y, 0.5, **KEYWORDS[name])
    np.testing.assert_allclose(fit.p_values, wanted.p_values)
    assert fit.dependence == wanted.dependence
    assert not np.isclose(fit.p_values[0], gc.stepwise(X, Y, 0.5).p_values[0], atol=0)


@pytest.mark.parametrize("name", KEYWORDS)
def test_tests_and_intervals_agree_with_the_selection(name):
    rows = KEYWORDS[name]
    fit = gc.stepwise(X, Y, include=[1, 2], max_covariates=2, **rows)
    assert gc.block_p_value(X, Y, [2], [1], **rows) == pytest.approx(fit.p_values[1])
    assert gc.subset_p_values(X, Y, [1, 2], 2, **rows)[1] == pytest.approx(fit.p_values[1])
    region = gc.EquivalenceRegion(X, Y, [1, 2], **rows)
    np.testing.assert_allclose([region.intercept, *region.coef], [fit.intercept, *fit.coef])
    intervals = gc.coefficient_intervals(X, Y, [1, 2], **rows)
    np.testing.assert_allclose((intervals.lower + intervals.upper)[1:3] / 2, fit.coef)
    assert gc.simulate_block(X, Y, [2], n_simulations=3, **rows).shape == (3,)
    assert 2 in gc.post_selection(X, Y, [1, 2, 5], 0.5, **rows).indices
    for found in (
        gc.all_subsets(X, Y, 0.1, **rows)[0],
        gc.preconditioned_stepwise(X, Y, 0.9, **rows),
    ):
        again = gc.stepwise(X, Y, include=found.indices, max_covariates=len(found.names), **rows)
        np.testing.assert_allclose(found.coef, again.coef)
        assert found.names


def test_weighted_intervals_are_those_of_wls():
    wanted = sm.WLS(Y, sm.add_constant(X[:, 1:3]), WEIGHTS).fit().conf_int()[1:]
    found = gc.coefficient_intervals(X, Y, [1, 2], weights=WEIGHTS)
    np.testing.assert_allclose(np.c_[found.lower, found.upper][1:3], wanted)


def test_intervals_warn_of_few_clusters():
    with pytest.warns(gc.FitWarning, match="fewer than 20 clusters"):
        gc.coefficient_intervals(X, Y, [1], clusters=CLUSTERS)


@pytest.mark.parametrize("name", ["weights", "clusters", "kinship", "serial"])
def test_a_graph_is_the_selections_of_its_nodes(name):
    graph = gc.dependency_graph(X, 0.7, **KEYWORDS[name])
    fits = [gc.stepwise(X, X[:, j], 0.1, exclude=[j], **KEYWORDS[name]) for j in range(7)]
    wanted = [[j, int(k)] for j, fit in enumerate(fits) for k in fit.indices]
    assert sorted(graph.selections.tolist()) == sorted(wanted) != []


def test_the_classifier_judges_classes_of_clusters_on_the_clusters():
    model = gc.GaussianCovariateClassifier(loss="kl").fit(X, CLUSTERS % 2, clusters=CLUSTERS)
    assert "means of the 12" in model.fits_[0].notes[-1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gc.boosted_leave_one_out(X, Y > 0, clusters=CLUSTERS), "takes no clusters"),
        (lambda: gc.cross_validation_error(X, Y, [1], serial=True), "TimeSeriesSplit"),
        (lambda: gc.dependency_graph(X, offset=Y), "takes no offset"),
        (lambda: gc.dependency_graph(X, kinship="estimate"), "only as a matrix"),
        (lambda: gc.GaussianCovariateClassifier().fit(X, Y > 0, offset=Y), "takes no offset"),
        (lambda: gc.stepwise(X, Y, kinship="estimate"), "at least 50 columns"),
        (lambda: gc.stepwise(X, WEIGHTS, loss="poisson", offset=50 * WEIGHTS), "logarithm"),
    ],
)
def test_what_cannot_work_is_refused_with_the_reason(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_every_function_of_x_and_y_takes_the_keywords():
    takes_them_from_a_fit = ("stand_ins", "plot_", "FitWarning")
    for name in gc.__all__:
        if not name.startswith(takes_them_from_a_fit):
            parameters = inspect.signature(getattr(gc, name)).parameters
            assert (
                "y" not in parameters
                or "X" not in parameters
                or ({"clusters", "rows", "options"} & parameters.keys())
            ), name
    with pytest.raises(TypeError, match="'cluster'"):
        gc.all_subsets(X, Y, cluster=CLUSTERS)
