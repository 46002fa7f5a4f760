"""The examples in the README and the docs run, and their links lead somewhere."""

import inspect
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
import plain
import pytest

import gausscov_core as gc
import gausscov_io
import gausscov_study
from gausscov_study.datasets import preparation

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *ROOT.glob("docs/tutorials/*.md")]


def examples(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)


@pytest.fixture(autouse=True)
def users_files(tmp_path, monkeypatch):
    X, y = plain.regression(0, n=60, q=8, signals=2)
    frame = pd.DataFrame(X, [f"s{k}" for k in range(60)], ["dose", "age", *"cdefgh"])
    frame.assign(site=np.tile([0, 1], 30), outcome=y).to_csv(tmp_path / "trial.csv", index=False)
    frame.T.to_csv(tmp_path / "genes.csv")
    pd.Series(y, frame.index, name="outcome").to_csv(tmp_path / "labels.csv")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", ["docs/python.md", "docs/extensions.md"])
def test_python_examples(page, capsys):
    matplotlib.use("agg")
    exec("\n".join(examples(page, "python")), {})
    assert "Stopped:" in capsys.readouterr().out


@pytest.mark.parametrize("page", ["docs/method.md", "docs/data.md"])
def test_opening_examples(page):
    program = "".join(examples(page, "python"))
    assert "assert" in program
    exec(program, {})


def in_an_empty_folder(command, folder, **variables):
    folder.mkdir()
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path} | variables
    return subprocess.check_output(command, cwd=folder, env=environment, text=True)


def test_the_readme_shows_what_its_example_prints(mirror, tmp_path):
    (example,), shown = examples("README.md", "python"), examples("README.md", "output")[-1]
    command = [sys.executable, "-c", example]
    assert in_an_empty_folder(command, tmp_path / "new", GAUSSCOV_DATA_MIRROR=str(mirror)) == shown


@pytest.mark.parametrize("number", [0, 1], ids=["verify", "compare"])
def test_the_readmes_commands_print_what_it_shows(number, request, tmp_path):
    commands, shown = (examples("README.md", kind)[number] for kind in ("sh", "output"))
    data = {} if number else {"GAUSSCOV_DATA_MIRROR": str(request.getfixturevalue("mirror"))}
    printed = in_an_empty_folder(["bash", "-ec", commands], tmp_path / "new", **data)
    assert set(shown.splitlines()) <= set(printed.splitlines())


def test_ci_runs_the_readmes_make_targets():
    named = re.findall(r"^make(?: \w+)?", "".join(examples("README.md", "text")), re.M)
    assert set(named) - set((ROOT / ".ci/run").read_text().splitlines()) == {"make paper"}


def test_the_example_on_dependent_rows():
    with pytest.warns(gc.FitWarning, match="neighbouring rows"):
        exec("\n".join(examples("docs/dependent-rows.md", "python")), {})


@pytest.mark.parametrize("line", "".join(examples("docs/command-line.md", "sh")).splitlines())
def test_command_examples(gausscov, line):
    for command in line.split("&&"):
        code, _, err = gausscov(*shlex.split(command)[1:])
        assert code == 0, err


@pytest.mark.filterwarnings("ignore::gausscov_core.FitWarning")
def test_r_examples_give_what_r_gave(mirror, monkeypatch, tmp_path):
    monkeypatch.setenv("GAUSSCOV_DATA_MIRROR", str(mirror))
    boston = preparation.build("boston", tmp_path)[0]
    names = {"gc": gc, "np": np, "X": boston.X, "y": boston.y}
    exec("\n".join(examples("docs/from-r.md", "python")), names)
    assert len(gc.dependency_graph(names["X"], 0.01).selections) == 43


@pytest.mark.skipif(not Path("/usr/share/doc/gemma/example").is_dir(), reason="needs gemma-doc")
@pytest.mark.filterwarnings("ignore:even after whitening")
def test_mice_example(gausscov):
    unpack, select = examples("docs/genome.md", "sh")[0].splitlines()
    subprocess.run(unpack, shell=True, check=True)
    code, out, _ = gausscov(*shlex.split(select)[1:])
    assert code == 0 and "6.53e-26" in out and Path("scan.png").is_file()
    exec(examples("docs/genome.md", "python")[0], {})


def test_study_example(gausscov, monkeypatch, without_snakemake):
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.delitem(sys.modules, "mine", raising=False)
    Path("study.yaml").write_text(examples("docs/studies.md", "yaml")[2])
    Path("mine.py").write_text(examples("docs/studies.md", "python")[0])
    assert gausscov("compare", "study.yaml")[0] == 0
    assert pd.read_csv("results/study/results.csv").status.tolist() == ["ok"] * (6 * 5 * 4)


@pytest.mark.parametrize(
    ("package", "name"),
    [(each, name) for each in (gc, gausscov_io, gausscov_study) for name in each.__all__],
)
def test_every_public_name_is_documented(package, name):
    assert f"~{package.__name__}.{name}\n" in (ROOT / "docs/reference/python.rst").read_text()
    thing = getattr(package, name)
    text = inspect.getdoc(thing)
    assert ">>>" in text.partition("Examples\n--------")[2]
    is_made_by_users = name not in ("Fit", "Graph", "FitWarning", "InputError")
    parameters = inspect.signature(thing).parameters if is_made_by_users else {}
    headings = " ".join(re.findall(r"^\S.*", text.partition("Parameters\n---")[2], re.M))
    assert set(parameters) <= set(re.findall(r"\w+", headings))
    if inspect.isfunction(thing) and name != "save_model":
        assert "Returns\n-------" in text


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        is_generated = target.parent.name == "reference"  # `make docs` checks those anchors
        assert is_generated or not anchor or anchor in anchors(target), f"{path}#{anchor}"
