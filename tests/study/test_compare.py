import re
import shutil
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import plain
import psutil
import pytest

from gausscov_study.compare import components, origins
from gausscov_study.compare.curves import curves
from gausscov_study.compare.metrics import METRICS
from gausscov_study.compare.specification import check_study
from gausscov_study.compare.summary import summary_table
from gausscov_study.designs.regression import Linear
from gausscov_study.methods.validated import Validated
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.settings import read_yaml

OWN_CODE = """
import os, subprocess, time
import numpy as np

class FirstColumns:
    def __init__(self, k):
        self.k = k
    def select(self, X, y, rng):
        with open(os.path.join(os.path.dirname(__file__), "calls"), "a") as file:
            file.write(f"{self.k}")
        X[:] = 0
        return range(self.k)

class Trouble:
    def __init__(self, kind):
        self.kind = kind
    def select(self, X, y, rng):
        if self.kind == "hangs":
            subprocess.run("sleep 600 & echo $! > orphan", shell=True)
            time.sleep(600)
        if self.kind == "crashes":
            os._exit(3)
        return [-1] if self.kind == "nonsense" else 1 / 0

class TwoSignals:
    def draw(self, rng):
        X = rng.standard_normal((60, 8))
        return X, 9 * X[:, 0] + 9 * X[:, 5] + rng.standard_normal(60), [0, 5]
"""


@pytest.fixture(autouse=True)
def own_code(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "own.py").write_text(OWN_CODE)


def test_own_classes_and_only_new_work(compare):
    k_best = {"k": 2, "score_func": {"import": "sklearn.feature_selection:f_regression"}}
    methods = [
        {"method": "own:FirstColumns", "name": "<b>", "grid": {"k": [3]}},
        {"method": "sklearn.feature_selection.SelectKBest", "parameters": k_best},
    ]
    study = {"methods": methods, "designs": ["own:TwoSignals"]}
    assert compare(**study, replicates=2)[0] == 0
    methods[0]["grid"]["k"].append(1)
    assert compare(**study, replicates=3)[0] == 0
    assert sorted(Path("calls").read_text()) == list("111333")
    means = pd.read_csv("out/summary.csv").pivot(index="method", columns="metric", values="mean")
    scores = means[["false", "missed", "fdr", "fwer", "power", "stability"]]
    assert scores.loc["<b>, k = 3"].tolist() == pytest.approx([2, 1, 2 / 3, 1, 0.5, 1], abs=1e-4)
    assert scores.loc["SelectKBest"].tolist() == [0, 0, 0, 0, 1, 1]
    assert "<b>," not in Path("out/report.html").read_text()


def test_trouble_is_recorded_and_sinks_nothing(compare):
    trouble = {
        "method": "own:Trouble",
        "grid": {"kind": ["raises", "hangs", "crashes", "nonsense"]},
    }
    code, out, _ = compare(
        methods=[trouble, "gaussian"],
        datasets=["stackloss", "osteoarthritis"],
        replicates=1,
        timeout=2,
    )
    results = pd.read_csv("out/results.csv")
    assert code == 0
    assert (
        results.status.tolist() == ["failed", "timeout", "failed", "failed", "ok"] + ["not_run"] * 5
    )
    assert "ZeroDivisionError" in Path("out/report.html").read_text()
    assert "10 rows: 1 ok, 3 failed, 1 timed out, 5 not run." in out
    orphan = int(Path("out/orphan").read_text())
    assert not psutil.pid_exists(orphan) or psutil.Process(orphan).status() == psutil.STATUS_ZOMBIE


def test_failures_are_told_and_retried_and_an_imported_module_counts(compare):
    Path("helper.py").write_text("def columns():\n    return [int(open('choice').read())]")
    Path("user.py").write_text(
        "class Method:\n    def select(self, X, y, rng):\n"
        "        from helper import columns\n        return columns()"
    )
    study = {"methods": ["user:Method"], "designs": ["own:TwoSignals"], "replicates": 2}
    code, out, _ = compare(**study)
    assert code == 1
    assert "Method: 2 without a result. FileNotFoundError" in out
    assert 'helper.py", line 2, in columns' in Path("out/failures.txt").read_text()
    Path("out/choice").write_text("4")
    assert compare(**study)[0] == 0
    assert not Path("out/failures.txt").exists()
    before = origins.describe("user:Method", {})["code"]
    Path("helper.py").write_text("def columns():\n    return [0]")
    assert origins.describe("user:Method", {})["code"] != before


def test_our_extensions_are_reachable(compare):
    options = [
        {"null": "permutation"},
        {"lookahead": True},
        {"fdr": 0.01},
        {"stand_ins": True},
        {"n_approximations": 3},
    ]
    methods = [{"name": str(each), "method": "gaussian", "parameters": each} for each in options]
    assert compare(methods=methods, designs=["own:TwoSignals"], replicates=1)[0] == 0
    results = pd.read_csv("out/results.csv")
    assert results["columns"].tolist() == ["1 6"] * 5
    assert results[["set_coverage", "set_size"]].dropna().to_numpy().tolist() == [[1, 1]]


def test_one_table_selects_inside_the_folds(gausscov):
    X, y = plain.regression(3, n=40, q=200, signals=0)
    pd.DataFrame(X).add_prefix("g").assign(y=y).to_csv("noise.csv")
    assert gausscov("compare", "noise.csv", "--target", "y", "--replicates", "5")[0] == 0
    results = pd.read_csv("results/noise/results.csv")
    assert set(results.status) == {"ok"}
    assert (results.groupby("method").test_error.mean() > 0.95 * y.var()).all()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"replicate": 3}, "'replicate' was unexpected"),
        ({"replicates": 0}, "at replicates"),
        ({"methods": ["laso"]}, "at methods.0.method: there is no 'laso'"),
        ({"methods": ["no.such:Class"]}, "at methods.0.method: cannot build"),
        ({"methods": ["own:TwoSignals"]}, "has no select or get_support"),
        ({"methods": ["lasso", "lasso"]}, "'lasso' occurs twice"),
        (
            {"methods": [{"method": "gaussian", "grid": {"nu": [1, 0]}}]},
            "methods.0.parameters.*nu must",
        ),
        ({"designs": [{"design": "linear", "parameters": {"p": 3}}]}, "designs.0.parameters.*'p'"),
        ({"designs": []}, "at least one"),
        ({"reference": "lasso"}, "at reference: there is no 'lasso'"),
        ({"grid": {"rho": [0.1]}}, "at grid: .*needs the key paper"),
        ({"measures": ["os:getcwd"]}, "at measures.0: cannot use os:getcwd"),
        ({"measures": [{"measure": "operator:add", "name": "power"}]}, "'power' is taken"),
        ({"methods": [{"method": "lasso", "files": ["absent"]}]}, "methods.0.files: there is no"),
        ({"methods": [{"method": "lasso", "by_design": {"x": {}}}]}, "by_design: there is no 'x'"),
        ({"datasets": ["iris"]}, "at datasets.0: there is no 'iris'"),
        ({"datasets": [{"file": "absent.csv", "target": "y"}]}, "at datasets.0: cannot read"),
        ({"datasets": [{"file": "absent.csv"}]}, "at datasets.0: .*target"),
    ],
)
def test_errors_name_the_key_before_anything_runs(compare, change, message):
    code, _, err = compare(**{"methods": ["gaussian"], "designs": ["linear"]} | change)
    assert code == 2
    assert re.search(message, err)
    assert not Path("out/work/study.json").exists()


@pytest.mark.parametrize("name", components.METHODS)
def test_every_built_in_method_finds_strong_signals(name):
    sample = Linear(n=150, q=40, signals=12, snr=30).draw(np.random.default_rng(0))
    options = {"expected_false": 25} if name == "stability" else {}
    method = components.build(components.METHODS[name], options)
    extras = {"validation": (sample.X_test, sample.y_test)} if isinstance(method, Validated) else {}
    selection = method.select(sample.X, sample.y, np.random.default_rng(0), **extras)
    assert set(selection.indices) >= set(sample.support)


@pytest.mark.parametrize(("correlation", "far"), [("ar", 0.6**3), ("blocks", 0), ("equal", 0.6)])
@pytest.mark.parametrize("noise", ["gaussian", "heteroscedastic"])
def test_designs_have_their_correlation_and_signal_to_noise(correlation, far, noise):
    design = Linear(40_000, 6, 2, 3.0, correlation, 0.6, block_size=3, noise=noise)
    sample = design.draw(np.random.default_rng(0))
    np.testing.assert_allclose(np.corrcoef(sample.X.T)[0, [1, 3]], [0.6, far], atol=0.02)
    assert plain.rss(sample.X, sample.y, sample.support) / 40_000 == pytest.approx(1, abs=0.05)
    assert sample.y.var() == pytest.approx(4, abs=0.15)


def test_standard_errors_are_paired():
    shared, gap = np.array([0, 50, 100, 150.0]), np.array([1, 2, 3, 4.0])
    results = pd.DataFrame(
        {
            "design": "d",
            "method": ["a"] * 4 + ["b"] * 4,
            "replicate": [0, 1, 2, 3] * 2,
            "status": "ok",
        }
    ).assign(**dict.fromkeys(METRICS, np.append(shared + gap, shared)))
    row = summary_table(results).query("metric == 'test_error' and method == 'a'").iloc[0]
    assert (row.best, row.difference, row.ties_best) == ("b", 2.5, False)
    assert row.paired_standard_error == pytest.approx(gap.std(ddof=1) / 2)


def test_a_design_that_returns_nonsense_is_named(compare):
    Path("bad.py").write_text(
        "class Design:\n    def draw(self, rng):\n"
        "        return rng.random((20, 3)), rng.random(20), [3]"
    )
    code, _, err = compare(methods=["gaussian"], designs=["bad:Design"])
    assert code != 0
    assert "the design 'Design': the true columns must be" in err


def test_curves_measures_and_a_large_grid(compare):
    design = {"design": "hastie", "grid": {"snr": list(range(1, 18)), "rho": [0, 0.5]}}
    method = {"method": "gaussian", "name": "$G_", "grid": {"nu": [1, 2]}}
    study = {"methods": [method], "designs": [design], "replicates": 2, "aims": "To <try>."}
    assert compare(**study, measures=["f1"], curves=["snr"])[0] == 0
    summary, report = pd.read_csv("out/summary.csv"), Path("out/report.html").read_text()
    assert (len(summary), set(summary.metric)) == (17 * 2 * 2, {"f1"})
    (figure,) = Path("out/figures").glob("*.pdf")
    assert figure.name == "f1-over-snr-in-hastie.pdf" and b"/Type3" not in figure.read_bytes()
    assert summary[["snr", "rho", "nu"]].iloc[-1].tolist() == [17, 0.5, 2]
    assert "To &lt;try&gt;." in report and "rho = 0, 0.5" in report
    assert "at curves: there is no 'n'" in compare(**study, curves=["n"])[2]


def test_curves_show_the_means_with_their_bands():
    cells = [{"label": f"d{x}", "name": "d", "varied": {"snr": x}} for x in (2, 1)]
    summary = pd.DataFrame({"design": ["d2", "d1"], "mean": [0.9, 0.5], "standard_error": 0.3})
    study = {"cells": cells, "methods": [{"label": "m"}]}
    summary = summary.assign(method="m", metric="power", runs=9, failures=0)
    ((_, title, figure),) = curves(summary, study)
    assert title == "d, over snr. Power"
    assert figure.axes[0].lines[0].get_xydata().tolist() == [[1, 0.5], [2, 0.9]]
    band = figure.axes[0].collections[0].get_paths()[0].vertices[:, 1]
    assert sorted(set(band.round(6))) == [0, 0.3, 1]
    assert "Means of 9 runs" in figure.legends[0].get_title().get_text()


@pytest.mark.parametrize("path", sorted((CONFIG / "studies").glob("*.yaml")), ids=lambda p: p.stem)
def test_shipped_studies_are_valid(path, tmp_path):
    document = {"designs": ["linear"]} | read_yaml(path)
    study = check_study(document, path, None, tmp_path / "out")
    assert path.stem != "hastie" or len(study["cells"]) == 4 * 3 * 4 * 10


R_SCRIPT = """
select <- function(X, y, kind, text = NULL, extra = 0) {
  cat("noise on standard output")
  strong <- abs(cor(X, y)) > 0.5
  switch(kind,
    mask = strong,
    list = list(selected = which(strong), coef = c(9, 9), sets = list(1:2, 7)),
    text = c(nchar(text), extra), none = NULL, zero = 0, fails = stop("no luck"), ends = quit())
}
"""


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_methods_in_r(compare):
    Path("my method.R").write_text(R_SCRIPT)
    Path("needs.R").write_text("library(noSuchPackage)")
    kinds = ["ends", "mask", "list", "text", "none", "zero", "fails"]
    parameters = {"text": '")\n`', "extra": [7, 8]}
    method = {"method": {"r": "my method.R"}, "parameters": parameters, "grid": {"kind": kinds}}
    study = {"designs": ["own:TwoSignals"], "replicates": 1}
    code, out, _ = compare(methods=[method, {"method": {"r": "needs.R"}}], **study)
    results = pd.read_csv("out/results.csv").fillna({"columns": ""})
    assert code == 0
    assert results.status.tolist() == ["failed", *["ok"] * 4, "failed", "failed", "not_run"]
    assert results["columns"][1:5].tolist() == ["1 6", "1 6", "4 7 8", ""]
    assert results.loc[2, ["set_coverage", "set_size"]].tolist() == [0.5, 1.5]
    assert "from 1 to 8" in results.message[5] and "no luck" in results.message[6]
    assert "the R package noSuchPackage is not installed" in out
    assert str(Path.cwd()) not in Path("out/provenance.json").read_text()
    Path("needs.R").write_text("x <- 1")
    assert (
        "defines no function select" in compare(methods=[{"method": {"r": "needs.R"}}], **study)[2]
    )


def test_without_r_its_methods_are_not_run(compare, monkeypatch):
    monkeypatch.setenv("PATH", "")
    Path("mine.R").write_text(R_SCRIPT)
    methods = [{"method": {"r": "mine.R"}}, "gaussian"]
    code, out, _ = compare(methods=methods, designs=["own:TwoSignals"], replicates=1)
    assert (code, pd.read_csv("out/results.csv").status.tolist()) == (0, ["not_run", "ok"])
    assert "mine.R needs R" in out
