"""A saved model predicts what the library's fit does."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import plain
import pytest

import gausscov_core as gc

X, y = plain.regression(0, n=120, q=4, signals=2)
FRAME = pd.DataFrame(X, columns=list("abcd")).assign(site=np.tile(["n", "s", "w"], 40))
FRAME["d"] += 3 * FRAME.a
OUTCOME = y + 3 * (FRAME.site == "s") * (1 + FRAME.b)
CASES = (OUTCOME + 3 * np.random.default_rng(0).standard_normal(120) > 1).astype(int)
NEW = FRAME.iloc[:7, ::-1].assign(who=list("pqrstuv"))


@pytest.fixture
def predicted(gausscov):
    def run(target, *options, new=NEW):
        FRAME.assign(y=target).to_csv("t.csv", index=False)
        assert gausscov("select", "t.csv", "--target", "y", "--save", "m.json", *options)[0] == 0
        new.to_csv("new.csv", index=False)
        code, out, err = gausscov("predict", "m.json", "new.csv")
        return pd.read_csv(io.StringIO(out)) if code == 0 else err

    return run


@pytest.mark.parametrize("loss", ["squared", "huber", "l1", "logistic", "kl"])
def test_every_loss(predicted, loss):
    target = CASES if loss in ("logistic", "kl") else OUTCOME
    fit = gc.stepwise(FRAME, target, 0.2, loss=loss)
    found = predicted(target, "--loss", loss, "--alpha", "0.2")
    assert "site=s" in fit.names
    np.testing.assert_allclose(found.prediction, fit.predict(NEW), rtol=1e-6)
    assert found["sample"].tolist() == NEW.who.tolist()


def test_interactions_and_approximations(predicted):
    fit = gc.stepwise(gc.Interactions(FRAME, 2), OUTCOME)
    assert "b*site=s" in fit.names
    np.testing.assert_allclose(
        predicted(OUTCOME, "--interactions", "2").prediction, fit.predict(NEW)
    )
    average = gc.averaged_fit(gc.repeated_stepwise(FRAME, OUTCOME), NEW[:1])
    np.testing.assert_allclose(predicted(OUTCOME, "--repeated", new=NEW[:1]).prediction, average)


def test_classes(predicted):
    two = predicted(CASES * 8 + 2, "--categorical", "y", "--loss", "kl")
    expected = gc.stepwise(FRAME, CASES, loss="kl").predict(NEW)
    np.testing.assert_allclose(two.prediction, expected)
    assert two["class"].tolist() == np.where(expected > 0.5, 10, 2).tolist()
    three = np.digitize(OUTCOME, [-1, 2])
    expected = gc.GaussianCovariateClassifier().fit(FRAME, three).predict(FRAME)
    found = predicted(three, "--categorical", "y", "--plot", "p.png", "--csv", "o.csv", new=FRAME)
    assert found.prediction.tolist() == expected.tolist()
    assert {0, 2} <= set(pd.read_csv("o.csv")["class"])


@pytest.mark.parametrize(
    ("new", "message"),
    [
        (NEW.drop(columns="b"), "needs 'b'"),
        (NEW.assign(site="east"), "line 2, column 'site': the model has not seen 'east'"),
        (NEW.assign(b="high"), "'high' is not a number"),
        (NEW.assign(b=NEW.b.shift()), "missing in 'b' (1)"),
        (NEW.rename(columns={"c": "b"}), "2 columns called 'b'"),
    ],
)
def test_rows_that_do_not_fit(predicted, new, message):
    assert message in predicted(OUTCOME, new=new)


def test_a_row_with_a_gap_keeps_its_place(predicted, gausscov):
    predicted(OUTCOME, new=NEW.assign(b=NEW.b.shift()))
    gausscov("predict", "m.json", "new.csv", "--missing", "drop-rows", "--out", "o.csv")
    assert pd.read_csv("o.csv").prediction.isna().tolist() == [True] + [False] * 6


def test_other_files_are_no_models(predicted, gausscov):
    predicted(OUTCOME)
    model = json.loads(Path("m.json").read_text())
    for message, content in {
        "format version 99": model | {"format_version": 99},
        "damaged": model | {"columns": []},
        "at link": model | {"link": "probit"},
        "no model": [],
    }.items():
        Path("m.json").write_text(json.dumps(content))
        assert message in gausscov("predict", "m.json", "new.csv")[2]


def test_json_has_the_intercept(gausscov):
    FRAME.assign(y=OUTCOME).to_csv("t.csv")
    found = json.loads(gausscov("select", "t.csv", "--target", "y", "--json")[1])
    assert found["intercept"] == pytest.approx(gc.stepwise(FRAME, OUTCOME).intercept)
