"""A table of the papers as a study has the replication's draws, rows and numbers."""

import sys
from pathlib import Path

import pandas as pd
import pytest

from gausscov_study.claims.catalogue import load_table
from gausscov_study.compare import components, draws, evaluation, fitting, scores
from gausscov_study.compare.specification import check_study
from gausscov_study.experiments.trial import Trial
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.plan import methods_on
from gausscov_study.storage.settings import read_yaml

TABLES = read_yaml(CONFIG / "comparisons.yaml")
MINE = """
import numpy as np

def first(X, y):
    return {"selected": [0], "lower": np.zeros(X.shape[1]), "upper": np.full(X.shape[1], 9)}

def bare(X, y):
    return [0]

def last(data, result):
    return max(result.indices, default=-1)
"""
SMALL = {"paper": "stepwise.table2", "cases": ["signals = 3, upper = 2"], "replicates": 3}
FIVE = {"paper": "stepwise.table5", "cases": ["upper = 4"], "methods": ["mine:bare"]}


@pytest.fixture(autouse=True)
def mine(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "mine.py").write_text(MINE)


def table():
    return pd.read_csv("out/table.csv", dtype=str, keep_default_na=False).to_numpy().tolist()


@pytest.mark.parametrize("name", TABLES)
def test_each_printed_row_is_a_method_of_the_study(name, tmp_path):
    study = check_study({"paper": name, "methods": ["abess"]}, tmp_path / "s", None, tmp_path / "o")
    cells = [cell for cell in load_table(name).cells if cell.measure]
    others = ("edges", "additional", "graph_false_positives")  # no selection is scored in these
    assert all(
        c.id in study["paper"]["cells"] or any(o in c.measure for o in others) for c in cells
    )


@pytest.mark.parametrize(
    ("name", "design"),
    [
        ("stepwise.table1", 0),
        ("stepwise.table2", 3),
        ("stepwise.table3", 0),
        ("stepwise.table4", 1),
        ("stepwise.table5", 2),
        ("comparison.table3", 1),
        ("comparison.simulated_graphs", 1),
    ],
)
def test_our_rows_are_those_of_the_replication(name, design, tmp_path):
    study = check_study({"paper": name, "methods": ["abess"]}, tmp_path / "s", None, tmp_path / "o")
    cell = study["cells"][design]
    trial = Trial(0, replicate=1, scratch=Path(), **cell["seeded_as"])
    sample = draws.draw(trial, cell, 0, None)
    rows = [each for each in methods_on(cell, study)[:-1] if not each.get("is_slow")]
    for method in (each for each in rows if "unavailable" not in each):
        selection = fitting.selection_in(fitting.fit(method, sample, trial, cell["is_graph"]))
        found = scores.of(selection, sample, cell["is_graph"])
        stored = {measure: values[1] for measure, values in method["stored"].items()}
        assert {measure: found[measure] for measure in stored} == pytest.approx(stored, rel=1e-3)


def test_one_more_row_in_the_table_of_intervals(compare):
    code, out, _ = compare(
        **SMALL | {"paper": "stepwise.table3"}, methods=["mine:first", "mine:bare"]
    )
    rows = table()
    assert code == 0 and "bare returns no intervals" in out
    assert rows[0][:3] == ["Lasso-Pro, active", "printed", "0.89"] and rows[1][1] == "ours"
    assert [row[:4] for row in rows[-4:-2]] == [
        ["first, active", "yours", "1", "9"],
        ["first, inactive", "yours", "1", "9"],
    ]
    results = pd.read_csv("out/results.csv")
    assert results[results.method == "ProGau"].reused.fillna(0).tolist() == [0, 1, 1]


def test_stored_rows_are_not_taken_for_other_draws(compare, monkeypatch):
    compare(**FIVE, replicates=2, seed=1)
    assert pd.read_csv("out/results.csv").reused.isna().all()
    compare(**FIVE, replicates=2, measures=["mine:last"])
    assert pd.read_csv("out/results.csv")[["reused", "last"]].count().tolist() == [0, 4]
    monkeypatch.setattr(evaluation, "_is_confirmed", {})
    monkeypatch.setattr(
        evaluation, "_stored", lambda method, _: {"power": 7} if "stored" in method else {}
    )
    compare(**FIVE, replicates=2)
    assert pd.read_csv("out/results.csv").power.max() <= 1


def test_a_varied_design_says_so_and_shows_no_printed_number(compare):
    _, out, _ = compare(**FIVE, replicates=2, parameters={"q": 30}, grid={"rho": [0.2, 0.8]})
    for text in (out, *(Path("out", name).read_text() for name in ("table.tex", "summary.tex"))):
        assert "no longer the paper's design: the study changes q and rho" in text
    assert [row[:2] for row in table()][-1] == ["upper = 4, rho = 0.8", "bare"]
    assert pd.read_csv("out/results.csv").reused.isna().all()


def test_a_varied_parameter_leaves_the_names_of_the_designs(tmp_path):
    document = {"paper": "stepwise.table4", "grid": {"q": [100]}, "methods": ["abess"]}
    study = check_study(document, tmp_path / "s", None, tmp_path / "o")
    assert [c["label"] for c in study["cells"]] == [
        f"rho = {r}, q = 100" for r in (0.85, 0.1, 0.05)
    ]


def test_a_users_selector_draws_the_graph_node_by_node():
    X = pd.DataFrame({"a": [1, 2, 3], "b": [1, 2, 4], "c": [3, 1, 2]}).to_numpy(float)
    method = components.MethodFunction(lambda X, y: [0], {})
    assert fitting._graph(method, X, None).indices.tolist() == [0 * 3 + 1, 0 * 3 + 2]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"paper": "stepwise.table9"}, "Choose from stepwise.table1"),
        ({"designs": ["linear"]}, "has that table's designs"),
        ({"grid": {"snr": [1]}}, "there is no 'snr'. Choose from n, q, rho"),
        ({"parameters": {"rho": 1}}, "rho must be from 0"),
        ({"parameters": {"n": "many"}}, "n must be a whole number"),
        ({"paper": "comparison.table3", "grid": {"noise": [1, 2]}}, "the response is binomial"),
        ({"paper": "comparison.counts", "grid": {"n": [30]}}, "nothing to vary"),
    ],
)
def test_errors(compare, change, message):
    code, _, err = compare(**{"paper": "stepwise.table5", "methods": ["gaussian"]} | change)
    assert code == 2 and message in " ".join(err.split())
