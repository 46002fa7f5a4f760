import pickle

import numpy as np
import pandas as pd
import plain
import pytest
from matplotlib.figure import Figure
from scipy import sparse
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import parametrize_with_checks

import gausscov_core as gc

X, y = plain.regression(0, n=90, q=12)
FRAME = pd.DataFrame(X, columns=list("abcdefghijkl"))
LABELS = np.array(["cat", "dog", "eel"])[X[:, :3].argmax(axis=1)]


@pytest.mark.filterwarnings("ignore:No features were selected", "ignore::gausscov_core.FitWarning")
@parametrize_with_checks(
    [
        gc.GaussianCovariateSelector(),
        gc.GaussianCovariateRegressor(),
        gc.GaussianCovariateClassifier(),
        gc.GaussianCovariateClassifier(loss="kl"),
    ]
)
def test_scikit_learn_checks(estimator, check):
    check(estimator)


def test_selector_keeps_names_and_sparsity():
    selector = gc.GaussianCovariateSelector(exclude=["b"]).set_output(transform="pandas")
    assert list(selector.fit_transform(FRAME, y).columns) == ["a", "c"]
    assert sparse.issparse(gc.GaussianCovariateSelector().fit_transform(sparse.csr_array(X), y))


def test_grid_search_over_a_pipeline_with_text_labels():
    pipeline = make_pipeline(gc.GaussianCovariateSelector(), LogisticRegression())
    grid = {"gaussiancovariateselector__max_covariates": [1, None]}
    search = GridSearchCV(pipeline, grid, cv=3).fit(FRAME, LABELS)
    assert list(search.best_estimator_[0].get_feature_names_out()) == ["a", "b", "c"]


def test_regressor_is_stepwise():
    regressor = pickle.loads(pickle.dumps(gc.GaussianCovariateRegressor().fit(FRAME, y)))
    np.testing.assert_allclose(regressor.predict(FRAME), gc.stepwise(X, y).predict(X))
    np.testing.assert_allclose(regressor.predict(FRAME), X @ regressor.coef_ + regressor.intercept_)


@pytest.mark.parametrize("loss", ["squared", "kl"])
def test_classifier_with_three_classes(loss):
    classifier = gc.GaussianCovariateClassifier(loss=loss, max_covariates=2).fit(FRAME, LABELS)
    assert classifier.score(FRAME, LABELS) > 0.75
    assert [fit.names[0] for fit in classifier.fits_] == ["a", "b", "c"]


def test_path_plot_shows_shares_against_thresholds():
    fit = gc.stepwise(X, y)
    axes = gc.plot_path(fit, Figure().subplots())
    longer = gc.stepwise(X, y, alpha=1, max_covariates=len(fit.indices) + 1)
    shares = 1 - longer.rss / np.append(fit.initial_rss, longer.rss[:-1])
    np.testing.assert_allclose([bar.get_height() for bar in axes.patches], shares)
    assert axes.collections[0].get_segments()[0][0, 1] == pytest.approx(
        gc.stopping_threshold(90, 12)
    )


def test_other_plots_draw_their_data():
    fits, graph = gc.repeated_stepwise(X, y), gc.dependency_graph(X.cumsum(axis=1))
    drawn = gc.plot_averaged_fit(fits, X, y, Figure().subplots()).lines[1].get_ydata()
    np.testing.assert_allclose(drawn, gc.averaged_fit(fits, X))
    assert len(gc.plot_graph(graph, Figure().subplots()).collections[0].get_segments()) == 11
