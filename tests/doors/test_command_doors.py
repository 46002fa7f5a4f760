"""Every command and a study, on every kind of file, against the plain version."""

import io
import json
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import yaml
from doors import expected
from doors.inputs import FILES, in_file, products

import gausscov_core as gc
import gausscov_io
from gausscov_study.datasets import prepared
from gausscov_study.workflow import launch

pytestmark = pytest.mark.filterwarnings("ignore::gausscov_core.FitWarning")
EVERY_FILE = pytest.mark.parametrize("kind", FILES)


def written(kind, y):
    """The command's arguments for a file of this kind."""
    path, options = FILES[kind](y)
    roles = [] if y is None else ["--target", "y"]
    return [path, *roles, *(part for key in options for part in (f"--{key}", options[key]))]


def output(gausscov, *arguments):
    code, out, err = gausscov(*arguments)
    assert code == 0, err
    return out


def assert_selects(out, case, selections):
    found = pd.DataFrame(json.loads(out)["covariates"])
    groups = [group for chosen, _ in selections for group in chosen]
    p_values = np.repeat([p for _, each in selections for p in each], list(map(len, groups)))
    assert found.name.tolist() == [case.names[j] for j in expected.flat(groups)]
    np.testing.assert_allclose(found.p_value, p_values, rtol=1e-6)


@EVERY_FILE
def test_select_and_predict(gausscov, kind):
    case = in_file(kind)
    path, *roles = written(kind, case.y)
    selections = expected.repeated(case.matrix, case.y, case.groups)
    out = output(gausscov, "select", path, *roles, "--json", "--save", "m.json")
    assert_selects(out, case, selections[:1])
    assert_selects(
        output(gausscov, "select", path, *roles, "--json", "--repeated"), case, selections
    )
    predicted = pd.read_csv(io.StringIO(output(gausscov, "predict", "m.json", path))).prediction
    fitted = expected.fitted(case.matrix, case.y, expected.flat(selections[0][0]))
    np.testing.assert_allclose(predicted, fitted)


@EVERY_FILE
def test_interactions(gausscov, kind):
    base = in_file(kind)
    case = products(base, width=base.columns.max() + 1)
    path, *roles = written(kind, case.y)
    out = output(
        gausscov, "select", path, *roles, "--interactions", 2, "--json", "--save", "m.json"
    )
    selection = expected.stepwise(case.matrix, case.y, case.groups)
    assert_selects(out, case, [selection])
    predicted = pd.read_csv(io.StringIO(output(gausscov, "predict", "m.json", path))).prediction
    np.testing.assert_allclose(
        predicted, expected.fitted(case.matrix, case.y, expected.flat(selection[0]))
    )


@EVERY_FILE
def test_graph(gausscov, kind):
    case, arguments = in_file(kind), written(kind, None)
    edges = pd.read_csv(io.StringIO(output(gausscov, "graph", *arguments)))
    wanted = expected.edges(case.matrix, case.columns)
    assert wanted and set(map(frozenset, edges[["source", "target"]].to_numpy())) == {
        frozenset(case.names[j] for j in edge) for edge in wanted
    }
    output(gausscov, "graph", *arguments, "--out", "g.graphml")
    numbers = {node["name"]: node["column"] for node in nx.read_graphml("g.graphml").nodes.values()}
    assert numbers == dict(zip(case.names, case.columns + 1, strict=True))
    assert edges.target_column.tolist() == [numbers[name] for name in edges.target]


@EVERY_FILE
def test_compare_is_given_the_plain_matrix(gausscov, kind, monkeypatch):
    case = in_file(kind)
    monkeypatch.setattr(launch, "run_study", lambda *_: True)
    output(gausscov, "compare", *written(kind, case.y), "--out", "out")
    (table,) = Path("out/work/tables").iterdir()
    data = prepared.load(table)
    np.testing.assert_array_equal(data.X, case.matrix[:, list(map(case.names.index, data.names))])
    np.testing.assert_allclose(data.y, case.y)


def test_a_study_gives_the_same_on_every_file(gausscov, monkeypatch, without_snakemake):
    monkeypatch.setattr(sys, "path", list(sys.path))
    case, datasets = in_file("csv"), []
    for kind in (kind for kind in FILES if "categories" not in kind):
        path, options = FILES[kind](case.y)
        datasets.append({"name": kind, "file": path, "target": "y"} | options)
    study = {"methods": ["gaussian"], "datasets": datasets, "replicates": 1, "folds": 24}
    Path("study.yaml").write_text(yaml.safe_dump(study))
    output(gausscov, "compare", "study.yaml", "--out", "out")
    chosen = expected.flat(expected.stepwise(case.matrix, case.y, case.groups)[0])
    wanted = " ".join(str(column + 1) for column in sorted(chosen))
    assert pd.read_csv("out/results.csv")["columns"].tolist() == [wanted] * len(datasets)


SAVED_BOTH_WAYS = {
    "": lambda X, y: gc.stepwise(X, y),
    "--loss huber --include g5": lambda X, y: gc.stepwise(X, y, loss="huber", include="g5"),
    "--repeated": lambda X, y: gc.repeated_stepwise(X, y),
    "--approximations 2": lambda X, y: gc.GaussianCovariateRegressor(n_approximations=2).fit(X, y),
    "--interactions 2 --alpha 0.5": lambda X, y: gc.stepwise(gc.Interactions(X, 2), y, 0.5),
    "--categorical y --loss kl": lambda X, y: gc.stepwise(X, y, loss="kl"),
    "--categorical y": lambda X, y: gc.GaussianCovariateClassifier().fit(X, y),
}


@EVERY_FILE
@pytest.mark.parametrize("options", SAVED_BOTH_WAYS)
def test_python_and_the_command_save_one_file_and_predict_alike(gausscov, kind, options):
    y, reading = in_file(kind).y, {}
    if "--categorical" in options:  # as text, 10 would come before 2
        cuts = [0.5] if "kl" in options else [0.3, 0.7]
        y, reading = 2 + 8 * np.digitize(y, np.quantile(y, cuts)), {"categorical": "y"}
    arguments, (path, roles) = written(kind, y), FILES[kind](y)
    output(gausscov, "select", *arguments, *options.split(), "--save", "command.json")
    X, y, _ = gausscov_io.read_table(path, target="y", **roles, **reading)
    gausscov_io.save_model(SAVED_BOTH_WAYS[options](X, y), "python.json")
    assert Path("python.json").read_text() == Path("command.json").read_text()
    out = output(gausscov, "predict", "python.json", path)
    printed = pd.read_csv(io.StringIO(out), dtype=str).prediction
    model = gausscov_io.load_model("command.json")
    for rows in (X, path):
        assert model.predict(rows).astype(float).tolist() == list(map(float, printed))
