"""Frames of every library give what an array with hand-made dummies gives."""

import pickle

import numpy as np
import pandas as pd
import plain
import polars as pl
import pyarrow as pa
import pytest
import statsmodels.formula.api as smf

import gausscov_core as gc

X, y = plain.regression(0, n=90, q=5, signals=2)
NUMBERS = pd.DataFrame(X, columns=list("abcde"))
SITE, STAGE = np.tile(["west", "north", "south"], 30), np.repeat([1, 2, 3], 30)
FRAME = NUMBERS.assign(site=SITE, stage=pd.Categorical(STAGE), flag=X[:, 4] > 0.3)
OUTCOME = y + 4 * (SITE == "south") + 5 * (STAGE == 2) + 3 * FRAME.flag.to_numpy()
EXPECTED = smf.ols("y ~ a + b + site + stage + flag", FRAME.assign(y=OUTCOME)).fit().predict()


def arrow(frame):
    return pa.Table.from_pandas(frame, preserve_index=False)


def polars(frame):
    return pl.from_pandas(frame.astype({"stage": str}) if "stage" in frame else frame).cast(
        {"stage": pl.Categorical} if "stage" in frame else {}
    )


LIBRARIES = pytest.mark.parametrize("convert", [pd.DataFrame, arrow, polars])


@LIBRARIES
def test_categories_are_grouped_dummies_and_columns_are_found_by_name(convert):
    fit = pickle.loads(pickle.dumps(gc.stepwise(convert(FRAME), OUTCOME)))
    assert sorted(zip(fit.indices.tolist(), fit.names, strict=True)) == [
        (0, "a"), (1, "b"), (5, "site=south"), (5, "site=west"), (6, "stage=2"), (6, "stage=3"),
        (7, "flag"),
    ]  # fmt: skip
    assert len(set(fit.steps)) == 5
    np.testing.assert_allclose(fit.predict(convert(FRAME.iloc[:, ::-1])), EXPECTED)
    np.testing.assert_allclose(fit.predict(convert(FRAME[1:2].assign(c="?"))), EXPECTED[1:2])
    np.testing.assert_allclose(fit.predict(FRAME.to_numpy()), EXPECTED)
    with pytest.raises(ValueError, match="'site'.*level 'east'"):
        fit.predict(convert(FRAME.assign(site="east")))
    assert [each.name for each in gc.stand_ins(fit, convert(FRAME), OUTCOME)] == fit.names


@LIBRARIES
def test_interactions_are_found_by_name(convert):
    product = X[:, 0] * X[:, 3] * 3 + X[:, 1] * (SITE == "west")
    fit = gc.stepwise(gc.Interactions(convert(FRAME), 2), product)
    assert fit.names == ["a*d", "b*site=west"]
    reordered = convert(FRAME.iloc[:2, ::-1])
    for given in (gc.Interactions(reordered, 2), reordered):
        np.testing.assert_allclose(fit.predict(given), product[:2])


@LIBRARIES
def test_estimators_take_categories(convert):
    model = gc.GaussianCovariateRegressor().fit(convert(FRAME), OUTCOME)
    np.testing.assert_allclose(model.predict(convert(FRAME)), EXPECTED)
    dummies = pd.get_dummies(FRAME, prefix_sep="=")[model.coef_names_].to_numpy(float)
    np.testing.assert_allclose(dummies @ model.coef_ + model.intercept_, EXPECTED)
    selector = gc.GaussianCovariateSelector().fit(convert(FRAME), OUTCOME)
    assert selector.get_feature_names_out().tolist() == ["a", "b", "site", "stage", "flag"]
    classifier = gc.GaussianCovariateClassifier().fit(convert(FRAME), pd.Categorical(SITE))
    assert classifier.predict(convert(FRAME)).tolist() == SITE.tolist()
    with pytest.raises(ValueError, match="'c'.*row 2"):
        model.fit(convert(FRAME.assign(c=FRAME.c.mask(FRAME.index == 1))), OUTCOME)


def test_an_estimator_names_the_column_of_an_array():
    model, spoilt = gc.GaussianCovariateRegressor().fit(X, y), X.copy()
    spoilt[3, 4] = np.nan
    for call in (lambda: model.predict(spoilt), lambda: model.fit(spoilt, y)):
        with pytest.raises(ValueError, match="column 5.*row 4"):
            call()


@pytest.mark.parametrize(
    ("column", "message"),
    [
        ([f"s{k}" for k in range(90)], "90 different texts"),
        (pd.date_range("2020", periods=90), "is of type datetime"),
        (["1.5"] * 89 + ["oops"], "'oops' among numbers"),
        (["x", "y"] * 44 + ["x", None], "NaN.*row 90"),
    ],
)
def test_a_column_that_cannot_serve_is_refused_only_if_it_is_used(column, message):
    frame = NUMBERS.assign(extra=column)
    with pytest.raises(ValueError, match=message):
        gc.stepwise(frame, y)
    expected = gc.stepwise(X, y)
    np.testing.assert_allclose(gc.stepwise(frame, y, exclude="extra").p_values, expected.p_values)
    np.testing.assert_allclose(
        gc.subset_p_values(frame, y, ["a"], 5), gc.subset_p_values(X, y, [0])
    )


def test_options_count_the_frames_own_columns():
    fit = gc.stepwise(FRAME, OUTCOME, exclude=[5], include="stage", groups=list("aabcdefg"))
    assert (fit.indices[:2].tolist(), 5 in fit.indices) == ([6, 6], False)
    assert fit.steps[fit.indices == 0] == fit.steps[fit.indices == 1]


def test_a_categorical_y():
    cases = y > 0
    fit = gc.stepwise(X, pd.Series(np.where(cases, "ill", "fine"), dtype="category"))
    np.testing.assert_allclose(fit.coef, gc.stepwise(X, cases).coef)
    for call in (gc.stepwise, gc.GaussianCovariateRegressor().fit):
        with pytest.raises(ValueError, match="y has 3 categories"):
            call(X, FRAME.stage)
    assert len(gc.GaussianCovariateSelector().fit(X, FRAME.stage).fits_) == 3


@pytest.mark.parametrize(
    "select",
    [
        gc.stepwise,
        lambda X, y: gc.stepwise_many(X, y.to_frame())[0],
        lambda X, y: gc.GaussianCovariateRegressor().fit(X, y).fit_,
    ],
)
def test_y_with_the_same_labels_in_another_order(select):
    named = NUMBERS.rename(index="s{}".format)
    with pytest.warns(UserWarning, match="put in the order") as caught:
        fit = select(named, pd.Series(y, named.index)[::-1])
    assert caught[0].filename == __file__
    np.testing.assert_allclose(fit.coef, gc.stepwise(X, y).coef)
    with pytest.warns(UserWarning, match="paired by position"):
        fit = select(NUMBERS[::-1], pd.Series(y[::-1]))
    np.testing.assert_allclose(fit.coef, gc.stepwise(X, y).coef)


def test_a_number_that_is_also_a_label_warns():
    frame = NUMBERS.set_axis(range(1, 6), axis=1)
    with pytest.warns(UserWarning, match="takes 2 as a position.*Pass '2'"):
        assert "2" in gc.stepwise(frame, y, exclude=[2]).names
    assert "2" not in gc.stepwise(frame, y, exclude=["2"]).names


def test_waves_keep_their_periods_in_a_forecast():
    series = np.sin(2 * np.pi * np.arange(1, 401) / 7)
    fit = gc.stepwise(gc.Trigonometric(140, 60), series[:140])
    for longer in (gc.Trigonometric(168, 60), gc.Trigonometric(400)):
        np.testing.assert_allclose(fit.predict(longer), series[: longer.shape[0]], atol=1e-9)


def test_text_is_no_flag():
    with pytest.raises(ValueError, match="prune must be true or false"):
        gc.stepwise(X, y, prune="no")
