"""Several targets in one run, and means in the gaps of a table."""

import io
import json

import numpy as np
import pandas as pd
import plain
import pytest

import gausscov_core as gc
from gausscov_cli import read_table, terminal
from gausscov_core.base import passes


@pytest.fixture
def table(gausscov):
    X, y = plain.regression(0, 80, 10)
    frame = pd.DataFrame(X).add_prefix("g").assign(site=np.tile(list("abcd"), 20))
    return frame.assign(a=y + 4 * (frame.site == "c"), b=X[:, 7] + y / 9)


def selected(gausscov, *arguments):
    code, out, err = gausscov("select", "t.csv", "--json", *arguments)
    assert code == 0, err
    return pd.DataFrame(json.loads(out)["covariates"]), err


def test_no_target_explains_another(gausscov, table):
    table.to_csv("t.csv", index=False)
    together, err = selected(gausscov, "--target", "b", "--target", "a", "--csv", "out.csv")
    assert "The targets are 'b', 'a'" in err
    assert list(pd.read_csv("out.csv").target.unique()) == ["b", "a"]
    for trait, found in together.groupby("target"):
        fit = gc.stepwise(table.drop(columns=["a", "b"]), table[trait])
        assert found.name.tolist() == fit.names
        np.testing.assert_allclose(found.p_value, fit.p_values, rtol=1e-6)
    pd.testing.assert_frame_equal(read_table("t.csv", target=["a", "b"]).y, table[["a", "b"]])


def test_means_fill_covariates_and_never_the_target(gausscov, table):
    table = table.drop(columns="b")
    table.loc[[3, 9], "g0"], table.loc[5, "site"], table.loc[:1, "a"] = np.nan, None, np.nan
    table.to_csv("t.csv", index=False)
    assert "--missing mean" in gausscov("select", "t.csv", "--target", "a")[2]
    found, err = selected(gausscov, "--target", "a", "--missing", "mean", "--save", "m.json")
    dummies = pd.get_dummies(table.site, dtype=float).iloc[:, 1:].where(table.site.notna())
    X = plain.imputed(np.hstack([table.iloc[:, :10], dummies])[2:])
    fit = gc.stepwise(X, table.a[2:], groups=[*range(10), 10, 10, 10])
    np.testing.assert_allclose(found.coefficient, fit.coef)
    assert "Filled 3 missing values" in err and "2 of 80 for 'a'" in err
    _, out, err = gausscov("predict", "m.json", "t.csv", "--missing", "mean")
    np.testing.assert_allclose(pd.read_csv(io.StringIO(out)).prediction[2:], fit.predict(X))
    assert "model's means in 'g0' (2), 'site' (1)" in err
    with pytest.warns(UserWarning, match="Filled 3"):
        np.testing.assert_allclose(read_table("t.csv", target="a", missing="mean").X, X)


def test_long_runs_tell_their_passes(monkeypatch, capsys):
    monkeypatch.setattr(terminal, "_SECONDS_BETWEEN_LINES", -1)
    with terminal.passes("Selecting"):
        for _ in range(2):
            passes.in_strips(lambda part: None, 4, 2)
    assert "Selecting: pass 2, 50%" in capsys.readouterr().err
