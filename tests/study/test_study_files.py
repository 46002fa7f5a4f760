"""A study file means what it says, or is refused before anything runs."""

from pathlib import Path

import pandas as pd
import plain
import pytest

from gausscov_study.storage.settings import read_yaml

LINEAR = "\ndesigns: [linear]"
TABLE = "methods: [gaussian]\ndatasets: [{file: t.csv, %s}]\n"
GRID = "methods: [gaussian]\ndesigns: [{design: linear, grid: {n: %s, q: %s}}]"
REFUSED = {
    "line 3: methods occurs twice": "methods: [gaussian]" + LINEAR + "\nmethods: [lasso]",
    "prune must be true or false": 'methods: [{method: gaussian, parameters: {prune: "no"}}]',
    "fdr must be a number": "methods: [{method: knockoffs, parameters: {fdr: low}}]",
    "n must be a whole number": GRID % ([50.5], [20]),
    "40,000 cells": GRID % (list(range(200)), list(range(200))),
    "beyond the limit": GRID % ([10**6], [10**6]),
    "50 are too many": TABLE % "target: y" + "folds: 50",
    "`by_order: true`": TABLE % "response: y.csv",
    "line 1 has a no-break space": "seed:\u00a01\nmethods: [gaussian]",
    "title: 2024-13-45": "title: 2024-13-45",
    "is empty": "# nothing",
}


@pytest.fixture
def compare(gausscov, without_snakemake):
    X, y = plain.regression(0, n=20, q=3)
    pd.DataFrame(X).add_prefix("g").assign(y=y).to_csv("t.csv")
    pd.Series(y, name="y").to_csv("y.csv", index=False)

    def run(text):
        Path("s.yaml").write_text(text)
        return gausscov("compare", "s.yaml")

    return run


@pytest.mark.parametrize("message", REFUSED)
def test_refusals(compare, message):
    code, _, err = compare(REFUSED[message])
    assert code == 2
    assert message in err


@pytest.mark.parametrize(
    "entry", ["response: y.csv, by_order: true", "target: 5, read: {missing_value: [-9]}"]
)
def test_keys_that_the_advice_names(compare, entry):
    code, _, err = compare(TABLE % entry)
    assert code == 0
    assert "Read 20 samples and 3 covariates. The target is 'y'" in err


def test_numbers_and_merges(tmp_path):
    (tmp_path / "a").write_text("a: &a {x: 1e-3, z: '1e-3'}\nb: &b {<<: *a, x: 2E2}\nc: {<<: *b}")
    merged = {"x": 200.0, "z": "1e-3"}
    assert read_yaml(tmp_path / "a") == {"a": {"x": 0.001, "z": "1e-3"}, "b": merged, "c": merged}
