"""Programs written for a release keep working, and what it stored still opens.

Each zip file here was written by make_fixtures.py at the release that it is named for. The
first two share a version number, and have the names of their commits.
"""

import json
import pickle
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from packaging.version import Version
from released.make_fixtures import MODELS, ROOT, surface
from sklearn.base import clone

import gausscov_core as gc
from gausscov_io import load_model, read_table, save_model
from gausscov_study.datasets import prepared


@pytest.fixture(
    autouse=True, params=sorted(Path(__file__).parent.glob("*.zip")), ids=lambda p: p.stem
)
def release(request, tmp_path, monkeypatch):
    with zipfile.ZipFile(request.param) as file:
        file.extractall(tmp_path)
    monkeypatch.chdir(tmp_path)


def test_names_signatures_commands_and_targets():
    then, now = json.loads(Path("surface.json").read_text()), surface()
    for kind in ("targets", "variables", "experiments", "keys"):
        assert set(then.get(kind, [])) <= set(now[kind])
    for command, options in then["commands"].items():
        for option, (kind, is_repeatable, is_flag) in options.items():
            if (command, option) in [(each, "file") for each in ("select", "predict", "graph")]:
                option = "files"  # it takes several now, and nobody types an argument's name
            # An option may become repeatable.
            allowed = [[kind, each, is_flag] for each in (is_repeatable, True)]
            assert now["commands"][command].get(option) in allowed, option
    for name, old in then["names"].items():
        new = now["names"][name]
        positional = [p for p in old if p[1].startswith("POSITIONAL")]
        assert new[: len(positional)] == positional, name
        old_defaults, new_defaults = ({p[0]: p[2] for p in each} for each in (old, new))
        assert old_defaults.items() <= new_defaults.items(), name
        assert all(p[2] is not None or "VAR" in p[1] for p in new if p[0] not in old_defaults), name


def unpickled(name):
    content = Path(name).read_bytes()
    if b"StringDtype" in content and Version(pd.__version__) < Version("3"):
        pytest.skip("pandas 2 cannot read a frame that pandas 3 pickled")
    return pickle.loads(content)


def test_pickles():
    X = pd.read_csv("table.csv")
    y, stored = X.pop("y").to_numpy(), unpickled("objects.pickle")
    for predictor, predictions, text in stored["predictors"].values():
        np.testing.assert_allclose(predictor.predict(X), predictions)
        assert repr(predictor) == text
    selector = stored["selector"]
    for each in (selector, clone(selector).fit(X, y)):
        assert each.get_feature_names_out().tolist() == ["a", "b"]
    graph, graphml = stored["graph"]
    assert isinstance(graph, gc.Graph)
    assert graph.to_graphml() == graphml
    assert graph.to_frame().source_column.tolist() == (graph.edges[:, 0] + 1).tolist()
    huber = stored["predictors"]["huber fit"][0]
    np.testing.assert_allclose(gc.stepwise(X, y, loss=stored["loss"]).coef, huber.coef)
    assert stored["region"].contains([2, -1.5], 0)
    assert gc.stepwise(stored["terms"][0], y).names == stored["terms"][1]
    assert gc.stepwise(stored["waves"][0], y, 0.9).names == stored["waves"][1]
    assert stored["records"][0].indices.tolist() == [0, 1]


def test_every_public_function_and_class_loads_from_its_pickle():
    """In a new process, where nothing has been imported that would pave the way."""
    code = (
        "import pickle, sys\n"
        "for name, stored in pickle.load(open('callables.pickle', 'rb')).items():\n"
        "    found = pickle.loads(stored).func\n"
        "    packages = map(__import__, ['gausscov_core', 'gausscov_io', 'gausscov_study'])\n"
        "    if name.startswith('plain.'):\n"
        "        packages = [sys.modules['gausscov_core.plain']]\n"
        "        name = name.removeprefix('plain.')\n"
        "    assert any(found is getattr(each, name, None) for each in packages), name\n"
        "    print(name)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    names = json.loads(Path("surface.json").read_text())["names"]
    assert {name.removeprefix("plain.").partition(".")[0] for name in names} <= set(loaded)


def test_pickled_tables_categories_and_variants():
    if not Path("tables.pickle").is_file():
        pytest.skip("this release had none")
    stored = unpickled("tables.pickle")
    for predictor, X, predictions in stored["predictors"].values():
        np.testing.assert_allclose(predictor.predict(X), predictions)
    X, y, _ = stored["table"]
    fit = stored["predictors"]["variants"][0]
    np.testing.assert_allclose(gc.stepwise(X, y, include="SEX").coef, fit.coef)
    assert [each.name for each in stored["stand_ins"]] == stored["predictors"]["categories"][
        0
    ].names
    Path("variants.bim").write_text(Path("variants.bim").read_text().replace("A G", "G A"))
    with pytest.raises(ValueError, match="counts the allele A of v2"):
        fit.predict(read_table("variants.bed", include="SEX").X)
    for name in ("categories", "interactions", "variants", "average"):
        predictor, X, predictions = stored["predictors"][name]
        save_model(predictor, "again.json")
        np.testing.assert_allclose(load_model("again.json").predict(X), predictions)


@pytest.mark.parametrize("name", MODELS)
def test_saved_models(gausscov, name):
    if not Path(f"models/{name}.json").is_file():
        pytest.skip("this release had none")
    (file, options), then = MODELS[name], pd.read_csv(f"models/{name}.csv")
    assert gausscov("select", file, *options.split(), "--save", "again.json")[0] == 0
    for model in (f"models/{name}.json", "again.json"):
        assert gausscov("predict", model, file, "--out", "now.csv")[0] == 0
        pd.testing.assert_frame_equal(pd.read_csv("now.csv"), then)
        np.testing.assert_allclose(load_model(model).predict(file).astype(float), then.prediction)


def test_another_surface_has_a_higher_version():
    then, now = json.loads(Path("surface.json").read_text()), surface()
    assert then == now or Version(now["version"]) > Version(then["version"])


def test_a_pickle_loads_before_anything_is_imported():
    code = "import pickle; print(pickle.loads(b'cgausscov_core.graph\\nGraph\\n.').__name__)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "Graph\n"


def test_a_results_folder_and_its_config(gausscov):
    assert gausscov("verify", "replication")[0] == 0
    before = [pd.read_csv(f"replication/{name}") for name in ("claims.csv", "measurements.csv.gz")]
    snakemake = ["snakemake", "-s", ROOT / "Snakefile", "-c2", "--configfile", "config.yaml"]
    subprocess.run([sys.executable, "-m", *snakemake], check=True, capture_output=True)
    assert list(pd.read_csv("replication/claims.csv"))[: before[0].shape[1]] == list(before[0])
    pd.testing.assert_frame_equal(pd.read_csv("replication/measurements.csv.gz"), before[1])
    assert gausscov("verify", "replication")[0] == 0


def test_a_study_folder_is_extended(gausscov, monkeypatch, without_snakemake):
    monkeypatch.setattr(sys, "path", list(sys.path))
    (table,) = Path("study/work/tables").iterdir()
    assert prepared.load(table).names == list("abcdefg")
    before = pd.read_csv("study/results.csv").drop(columns="seconds")
    Path("study.yaml").write_text(Path("study.yaml").read_text().replace("[1, 3]", "[1, 3, 5]"))
    assert gausscov("compare", "study.yaml", "--out", "study", "--replicates", "3")[0] == 0
    after = pd.read_csv("study/results.csv")
    assert len(after) == 2 * 3 * 3
    kept = after.query("replicate < 2 and method != 'G, nu = 5'").reset_index()
    pd.testing.assert_frame_equal(kept[list(before)], before)
