"""Saved models in Python. tests/doors holds them equal to the command's on every kind of file."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import plain
import pytest

import gausscov_core as gc
from gausscov_io import InputError, load_model, read_table, save_model

X, y = plain.regression(0, n=60, q=4, signals=2)
FRAME = pd.DataFrame(X, columns=list("abcd"))


@pytest.fixture
def saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def save_and_load(fit):
        save_model(fit, "m.json")
        return load_model("m.json")

    return save_and_load


def test_a_frames_types_survive_the_way_through_a_file(saved):
    frame = FRAME.assign(flag=X[:, 2] > 0, code=pd.Categorical(np.tile(["007", "1.0", "x"], 20)))
    fit = gc.stepwise(frame, y + 4 * frame.flag + 5 * (frame.code == "1.0"))
    assert {"flag", "code=1.0"} <= set(fit.names)
    frame.to_csv("new.csv", index=False)
    for rows in (frame, "new.csv", Path("new.csv")):
        np.testing.assert_allclose(saved(fit).predict(rows), fit.predict(frame))


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("n", [60, 300_000])
def test_a_gap_counts_as_the_mean_of_the_training_data(saved, intercept, n):
    X, y = plain.regression(0, n, q=4, signals=2)
    X += 3
    fit, gappy = gc.stepwise(X, y + 9, intercept=intercept), X[:3].copy()
    model, gappy[0, 0], X[0, 0] = saved(fit), np.nan, X[:, 0].mean()
    with pytest.raises(InputError, match="missing in 'x1' .1., first in row 1"):
        model.predict(gappy)
    np.testing.assert_allclose(model.predict(gappy, missing="mean"), fit.predict(X[:3]))
    assert np.isnan(model.predict(gappy, missing="drop-rows")).tolist() == [True, False, False]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("header", "options"),
    [(["a", "a", "c", "a", "y"], {"target": "y", "exclude": 1}), (False, {"target": 5})],
)
def test_repeated_and_absent_headings_are_saved_as_by_the_command(saved, gausscov, header, options):
    FRAME.assign(y=y).to_csv("t.csv", index=False, header=header)
    arguments = [part for key, value in options.items() for part in (f"--{key}", value)]
    assert gausscov("select", "t.csv", *arguments, "--save", "command.json")[0] == 0
    table = read_table("t.csv", **options)
    fit = gc.stepwise(table.X, table.y)
    model = saved(fit)
    assert Path("m.json").read_text() == Path("command.json").read_text()
    for rows in ("t.csv", table.X):
        np.testing.assert_allclose(model.predict(rows), fit.predict(table.X))


def test_an_empty_model_predicts_its_intercept(saved):
    model = saved(gc.stepwise(FRAME[["c", "d"]], y))
    np.testing.assert_allclose(pickle.loads(pickle.dumps(model)).predict(FRAME), y.mean())


def test_what_a_model_cannot_be_or_use(saved):
    class Hyperbolic(gc.NonlinearLeastSquares):
        inverse_link, inverse_link_derivative = staticmethod(np.sinh), staticmethod(np.cosh)

    for fit, message in [
        (gc.stepwise(X, np.sinh(y / 9), loss=Hyperbolic()), "this loss another. Pickle"),
        (gc.GaussianCovariateSelector().fit(X, y), "got this GaussianCovariateSelector"),
        (gc.GaussianCovariateRegressor(), "or a fitted regressor"),
        ([], "not empty"),
        (gc.stepwise_many(X, np.column_stack([y, y**2])), "Save these one by one"),
    ]:
        with pytest.raises(InputError, match=message):
            saved(fit)
    assert not list(Path().iterdir())
    with pytest.raises(InputError, match="X has no names. Pass a frame"):
        saved(gc.stepwise(FRAME, y)).predict(X)
    with pytest.raises(InputError, match="X has 3 columns, but the model was made on 4"):
        saved(gc.stepwise(X, y)).predict(X[:, :3])
    with pytest.raises(InputError, match="cannot read absent.json"):
        load_model("absent.json")
    assert json.loads(Path("m.json").read_text())["unnamed_width"] == 4


@pytest.mark.parametrize("words", [("TRUE", "FALSE"), ("true", "false"), (1, 0)])
def test_a_model_that_saw_true_takes_any_spelling(saved, words):
    flags = FRAME.assign(flag=np.where(y > 0, "True", "False"))
    model = saved(gc.stepwise(flags, y, include=["flag"], guard=False))
    FRAME.assign(flag=np.where(y > 0, *words)).to_csv("new.csv", index=False)
    assert model.predict("new.csv") == pytest.approx(model.predict(flags))
