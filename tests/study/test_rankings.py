"""A study ranks only what it has fairly compared."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.patches import Rectangle
from scipy import stats

from gausscov_study.compare.summary import summary_table
from gausscov_study.compare.winners import winners_map

MINE = """
import random
import numpy as np

def first(X, y, k=1):
    with open(__file__ + ".calls", "a") as file:
        file.write("x")
    return {"selected": list(range(k))[::-1], "scores": np.arange(X.shape[1])}

def strongest(X, y):
    return [np.argmax(np.abs(X.T @ y))]

def broken(X, y):
    raise RuntimeError("no luck")

def frail(X, y):
    return [0] if y[0] > 0 else broken(X, y)

def listed(X, y):
    return [int(open("choice.txt").read())]

def heedless(X, y, k):
    return [0]

def from_file(rng):
    X, true = rng.standard_normal((50, 4)), int(open(__file__ + ".true").read())
    return X, X[:, true], [true]

def unseeded(rng):
    X, true = np.random.randn(50, 9), random.randrange(9)
    return X, X[:, true], [true]

def fickle(rng, rate=0.3, ignored=0):
    str(ignored)
    if rng.random() < rate:
        raise np.linalg.LinAlgError("singular")
    return unseeded(rng)

def leader(data, result):
    '''The first column.'''
    data.X[:] = 0
    return result.indices[0] + result.scores[-1] / 10

def spread(data, result):
    return data.X.std()

def wrong(data, result):
    return result.coef[0]
"""


@pytest.fixture(autouse=True)
def mine(tmp_path):
    (tmp_path / "mine.py").write_text(MINE)


def read(name):
    return pd.read_csv(f"out/{name}.csv")


def test_failing_earns_no_rank():
    rows = [("steady", k, "ok", 2 + k % 2) for k in range(20)]
    rows += [("lucky", k, "failed" if k else "ok", None if k else 0) for k in range(20)]
    rows += [("never", k, "timeout", None) for k in range(20)]
    results = pd.DataFrame(rows, columns=["method", "replicate", "status", "mistakes"])
    summary = summary_table(results.assign(design="d"), ["mistakes"])
    assert summary[["runs", "failures"]].to_numpy().tolist() == [[20, 0], [1, 19], [0, 20]]
    assert set(summary.best) == {"steady"} and summary.ties_best.tolist() == [True, False, False]
    axes = winners_map(summary, ["d"], list(summary.method)).axes[0]
    boxes = [each for each in axes.patches if isinstance(each, Rectangle) and not each.get_fill()]
    assert [round(box.get_x()) for box in boxes] == [0]
    assert [text.get_text() for text in axes.texts] == ["2.5", "0.0 (1)", "(0)"]
    assert axes.images[0].get_array()[0, 0] == 1
    alone = summary_table(results[results.method != "steady"].assign(design="d"), ["mistakes"])
    assert alone.best.isna().all() and not alone.ties_best.any()


def test_the_interval_of_a_difference_is_students():
    mine, lasso = np.random.default_rng(0).standard_normal((2, 12))
    results = pd.DataFrame({"method": np.repeat(["mine", "lasso"], 12), "power": [*mine, *lasso]})
    results = results.assign(design="d", status="ok", replicate=[*range(12)] * 2, draw="same")
    row = summary_table(results, ["power"], "lasso").iloc[0]
    expected = stats.ttest_rel(mine, lasso).confidence_interval()
    assert [row.lower, row.upper, row.pairs] == pytest.approx([*expected, 12])
    results.loc[:3, "draw"] = "other"
    assert summary_table(results, ["power"], "lasso").pairs[0] == 8


def test_a_copy_of_a_method_meets_the_same_data(compare):
    Path("mine.py.true").write_text("0")
    methods, designs = ["mine:strongest"], ["mine:from_file", "mine:unseeded"]
    compare(methods=methods, designs=designs, replicates=3)
    before = read("results")
    Path("mine.py.true").write_text("3")
    compare(
        methods=[*methods, {"method": methods[0], "name": "copy"}], designs=designs, replicates=3
    )
    after = read("results")
    assert (after.power == 1).all() and after.draw.nunique() == 6
    assert set(before.draw) & set(after.draw) == set(after.draw[after.design == "unseeded"])


def test_declared_files_and_force(compare):
    study = {"designs": ["mine:unseeded"], "replicates": 1}
    Path("choice.txt").write_text("2")
    assert "Declare the files" in compare(methods=["mine:listed"], **study)[1]
    methods = [{"method": "mine:listed", "files": ["choice.txt"]}, "mine:first"]
    for choice in (2, 4):
        Path("choice.txt").write_text(str(choice))
        compare(methods=methods, **study)
        assert read("results")["columns"][0] == choice + 1
    assert Path("mine.py.calls").read_text() == "x"
    compare("--force", methods=methods, **study)
    assert Path("mine.py.calls").read_text() == "xx"
    assert str(Path.cwd()) not in Path("out/provenance.json").read_text()


def linear(parameters, **grid):
    return {"designs": [{"design": "linear", "parameters": parameters, "grid": grid}]}


def method(name, parameters, **more):
    return {"methods": [{"method": name, "parameters": parameters, **more}]}


@pytest.mark.parametrize(
    ("change", "name"),
    [
        (linear({}, rho=[0, 0.95]), "rho"),
        (linear({"rho": 0.5}), "rho"),
        (linear({}, correlation=["independent", "ar"], rho=[0.3]), "rho"),
        (linear({"correlation": "ar", "block_size": 5}), "block_size"),
        (linear({"signals": 0}, snr=[1, 2]), "snr"),
        (linear({"n": 50}, n=[60]), "n"),
        (
            {
                "designs": [
                    {
                        "design": "mine:fickle",
                        "parameters": {"rate": 0},
                        "grid": {"ignored": [1, 2]},
                    }
                ]
            },
            "ignored",
        ),
        (method("gaussian", {"fdr": 0.1, "alpha": 0.05}), "alpha"),
        (method("gaussian", {"alpha": 0.05}, by_design={"noise": {"seed": 1}}), "seed"),
        (method("knockoffs", {"known_covariance": True}), "known_covariance"),
        (method("mine:heedless", {"k": 1}), "k"),
    ],
)
def test_a_parameter_without_effect_is_refused(compare, change, name):
    code, _, err = compare(**{"methods": ["gaussian"], "designs": ["noise"]} | change)
    assert code == 2 and f"{name} has no effect" in " ".join(err.split())


@pytest.mark.parametrize(
    "change",
    [
        linear({"q": 20, "rho": 0.5}, correlation=["independent", "ar"]),
        linear({"q": 20, "correlation": "ar"}, rho=[0, 0.5]),
        linear({"q": 20, "snr": 3}, signals=[0, 2]),
    ],
)
def test_one_that_has_an_effect_somewhere_is_not(compare, change):
    assert compare(methods=["mine:strongest"], replicates=1, **change)[0] == 0


def test_a_failing_draw_is_left_out_for_all(compare):
    code, out, _ = compare(methods=["mine:strongest", "mine:broken"], designs=["mine:fickle"])
    lost = (read("results").status == "no_draw").sum() // 2
    summary = read("summary").query("metric == 'power'")
    assert code == 0 and 0 < lost < 20 and f"{lost} of the design 'fickle': singular" in out
    assert summary[["runs", "failures"]].to_numpy().tolist() == [[20 - lost, 0], [0, 20 - lost]]
    assert summary.is_ranked.tolist() == [True, False]
    assert f"0 of {20 - lost} runs" in Path("out/report.html").read_text()


@pytest.mark.parametrize(
    "methods", [["mine:frail", "mine:strongest"], ["mine:frail"], ["mine:broken", "mine:strongest"]]
)
def test_every_output_stands_failures_over_a_grid(compare, methods):
    study = linear({"q": 20}, n=[30, 40]) | {"datasets": ["stackloss", "osteoarthritis"]}
    code, _, err = compare(methods=methods, reference=methods[0][5:], replicates=5, **study)
    assert code == 0, err
    assert Path("out/figures/scores-over-n-in-linear.pdf").is_file()
    summary = read("summary")
    assert not (summary.is_ranked & (summary.failures > 0)).any() and summary.failures.any()
    assert summary.groupby(["design", "method"]).ngroups == 4 * len(methods)


def test_own_measures_refit_nothing(compare):
    by_design = {"noise, n = 20": {"k": 3}}
    study = {
        "methods": [{"method": "mine:first", "name": "a_&", "by_design": by_design}, "gaussian"],
        "designs": [{"design": "noise", "parameters": {"q": 5}, "grid": {"n": [20, 30]}}],
        "replicates": 2,
        "reference": "gaussian",
    }
    compare(**study, measures=[False])
    own = ["mine:leader", {"measure": "mine:spread", "better": "higher"}, "mine:wrong"]
    code, out, _ = compare(**study, measures=["false", *own])
    assert code == 0 and Path("mine.py.calls").read_text() == "xxxx"
    summary = read("summary").query("method == 'a_&'").set_index("metric")
    assert summary["mean"]["leader"].tolist() == [2.4, 0.4] and summary.best["leader"].isna().all()
    assert (summary["mean"]["spread"] > 0.5).all() and summary.is_ranked["spread"].all()
    assert summary.minus_reference["false"].tolist() == [3, 1]
    assert re.search("rows, the measure (wrong|leader) failed", out)
    text = Path("out/summary.tex").read_text()
    assert r"noise & 20 & a\_\& & 2 & 3 & 3 \\" in text and "The first column." in text
    if shutil.which("pdflatex"):
        page = r"\documentclass{article}\usepackage{graphicx,longtable}\begin{document}"
        Path("page.tex").write_text(page + r"\input{out/summary}\end{document}")
        subprocess.run(["pdflatex", "-halt-on-error", "page"], check=True, capture_output=True)
