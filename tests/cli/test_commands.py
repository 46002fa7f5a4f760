import json
import os
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import plain
import pytest

import gausscov_core as gc

X, y = plain.regression(0, n=80, q=6)
X[:, 5] += 3 * X[:, 0]
FRAME = pd.DataFrame(X, columns=["=1+1", "<script>", "\x1b[2J$\\x$", "d", "e", "f"])


@pytest.fixture(autouse=True)
def table(tmp_path):
    FRAME.assign(y=y).to_csv(tmp_path / "t.csv", index=False)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--loss huber --nu 2", lambda: [gc.stepwise(FRAME, y, nu=2, loss="huber")]),
        ("--include e --alpha 0.2", lambda: [gc.stepwise(FRAME, y, 0.2, include="e")]),
        (
            "--min-covariates 5 --prune",
            lambda: [gc.stepwise(FRAME, y, min_covariates=5, prune=True)],
        ),
        ("--interactions 3", lambda: [gc.stepwise(gc.Interactions(FRAME, 3), y)]),
        (
            "--null permutation --seed 3",
            lambda: [gc.stepwise(FRAME, y, null="permutation", seed=3)],
        ),
        ("--lookahead", lambda: [gc.stepwise(FRAME, y, lookahead=True)]),
        ("--fdr 0.4", lambda: [gc.stepwise(FRAME, y, fdr=0.4)]),
        ("--approximations 1", lambda: gc.repeated_stepwise(FRAME, y)[:1]),
        ("--stand-ins", lambda: [gc.stepwise(FRAME, y)]),
        ("--repeated", lambda: gc.repeated_stepwise(FRAME, y)),
    ],
)
@pytest.mark.filterwarnings("ignore:min_covariates forced")
def test_options_reach_the_method(gausscov, options, expected):
    _, out, _ = gausscov(
        "select", "t.csv", "--target", "y", "--json", "--plot", "p.png", *options.split()
    )
    found, frame = json.loads(out), pd.concat([fit.to_frame() for fit in expected()])
    assert list(found) == ["covariates", "stop_reason", "intercept", "fits", "notes", "read"]
    pd.testing.assert_frame_equal(
        pd.DataFrame(found["covariates"])[frame.columns], frame.reset_index(drop=True)
    )
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")


def test_stand_ins_are_printed_and_saved(gausscov):
    FRAME.assign(twin=FRAME["<script>"], y=y).to_csv("t.csv", index=False)
    select = ("select", "t.csv", "--target", "y", "--stand-ins")
    assert "<script>: <script> (0.50), twin (0.50)" in gausscov(*select, "--csv", "o.csv")[1]
    assert "<script>; twin" in pd.read_csv("o.csv").stand_ins.tolist()
    assert ["<script>", "twin"] in [
        c["stand_ins"] for c in json.loads(gausscov(*select, "--json")[1])["covariates"]
    ]
    assert "--loss squared" in gausscov(*select, "--loss", "huber")[2]
    assert "cannot be combined" in gausscov(*select, "--lookahead", "--fdr", "0.1")[2]


def test_names_stay_text(gausscov):
    _, out, _ = gausscov("select", "t.csv", "--target", "y", "--csv", "o.csv", "--plot", "p.svg")
    assert "<script>" in out
    assert "\x1b" not in out
    assert "'=1+1" in pd.read_csv("o.csv").name.tolist()
    assert "<script>" not in Path("p.svg").read_text()


def test_finding_nothing_is_a_result(gausscov):
    code, out, _ = gausscov(
        "select", "t.csv", "--target", "d", "--alpha", "1e-5", "--plot", "p.png"
    )
    best = gc.stepwise(FRAME.drop(columns="d").assign(y=y), X[:, 3], 1e-5).next_p_value
    assert code == 0
    assert "No covariate was selected" in out
    assert f"P = {best:.3g}" in out


def test_graph(gausscov):
    edges = gc.dependency_graph(np.column_stack([X, y])).edges
    _, out, _ = gausscov("graph", "t.csv", "--plot", "g.png")
    assert [line.split(",")[2:4] for line in out.splitlines()[1:]] == (edges + 1).astype(
        str
    ).tolist()
    gausscov("graph", "t.csv", "--out", "g.graphml")
    assert sorted(map(list, nx.read_graphml("g.graphml", int).edges)) == edges.tolist()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("select absent.csv --target y", "No such file"),
        ("select t.csv", "--target"),
        ("select t.csv --target y --alpha 2", "alpha must be"),
        ("select t.csv --target y --interactions 90", "terms.*limits"),
        ("select t.csv --target y --csv t.csv", "would be overwritten"),
        ("select t.csv --target y --plot p.doc", "--plot must end in"),
        ("select t.csv --target y --encoding klingon", "--encoding"),
        ("replicate --only nothing", "there is no 'nothing'.*tutorials"),
        ("replicate --out .", "not empty"),
        ("verify nowhere", "no complete run"),
        ("verify --claim stepwise.eq7.p.9", "Try stepwise.eq7.p"),
        ("compare t.csv", "give --target"),
    ],
)
def test_mistakes_get_a_message(gausscov, arguments, message):
    code, out, err = gausscov(*arguments.split())
    assert (code, out) == (2, "")
    assert re.search(message, err)


def test_select_loads_no_heavy_library_and_needs_no_writable_cache(tmp_path):
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "gausscov_cli",
        "select",
        "t.csv",
        "--target",
        "y",
    ]
    # A folder beneath a file cannot be made, even by root.
    nowhere = {
        "XDG_CACHE_HOME": str(tmp_path / "t.csv"),
        "NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator",
    }
    done = subprocess.run(
        command, cwd=tmp_path, env=os.environ | nowhere, capture_output=True, text=True
    )
    assert "<script>" in done.stdout
    assert not re.search(r"\| +(pandas|sklearn|matplotlib|snakemake)$", done.stderr, re.MULTILINE)


@pytest.mark.parametrize(
    "command", ["", "select", "predict", "graph", "compare", "replicate", "verify"]
)
def test_help_shows_words_for_types(gausscov, command):
    code, out, _ = gausscov(*command.split(), "--help")
    assert code == 0 and "Usage" in out and "<" not in out


@pytest.mark.parametrize("option", ["--clusters", "--weights", "--kinship", "--response", "--keep"])
def test_a_second_option_never_replaces_the_first(gausscov, option):
    code, _, err = gausscov("select", "t.csv", "--target", "y", option, "a", f"{option}=b")
    assert code == 2 and f"{option} is given twice" in err


def test_rows_that_the_reader_drops_are_gaps_in_a_series(gausscov):
    table = pd.DataFrame(np.random.default_rng(0).standard_normal((90, 3)).cumsum(axis=0))
    is_there = np.arange(90) % 30 < 20
    table.columns = ["a", "b", "y"]
    table.assign(y=table.y.where(is_there)).to_csv("t.csv", index=False)
    options = "--target y --missing drop-rows --serial --include a --json"
    found = json.loads(gausscov("select", "t.csv", *options.split())[1])["covariates"][0]
    fit = gc.stepwise(
        table[["a", "b"]], table.y, include=["a"], serial=True, weights=1.0 * is_there
    )
    assert found["p_value"] == pytest.approx(fit.p_values[0])
