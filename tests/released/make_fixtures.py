"""Write what a release offers and stores. With that release: python make_fixtures.py OUT.zip"""

import inspect
import json
import os
import pickle
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import typer.main

import gausscov_core as gc
from gausscov_cli.main import app

ROOT = Path(gc.__file__).parent.parent
CONFIG = """format_version: 1
profile: quick
results: replication
data_cache: cache
seed: 0
only: [thresholds, logistic_toeplitz]
sizes: {logistic_toeplitz: {replicates: 4, chunk: 4}}
strict: false
optional_datasets: [osteoarthritis]
study: null
"""
STUDY = """format_version: 1
title: A small study
seed: 3
replicates: 2
folds: 4
timeout: 60
methods:
  - {name: G, method: gaussian, parameters: {alpha: 0.05, prune: true}, grid: {nu: [1, 3]}}
datasets:
  - {name: mine, file: table.csv, target: y, read: {exclude: [h]}}
designs:
  - {design: linear, parameters: {n: 60, q: 30, signals: 3}}
"""


def signature(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def surface():
    """The public names and signatures, commands and options, make targets and variables."""
    names = {}
    for name in gc.__all__:
        value = getattr(gc, name)
        names[name] = [] if name == "FitWarning" else signature(value)
        for member in dir(value) if inspect.isclass(value) else []:
            found = getattr(value, member)
            if member[0] != "_" and getattr(found, "__module__", "").startswith("gausscov"):
                names[f"{name}.{member}"] = signature(found)
    commands = {
        name: {
            option: [p.param_type_name, p.multiple, getattr(p, "is_flag", False)]
            for p in command.params
            for option in [*p.opts, *p.secondary_opts]
        }
        for name, command in typer.main.get_command(app).commands.items()
    }
    sources = "".join(path.read_text() for path in ROOT.glob("gausscov_*/**/*.py"))
    return {
        "names": names,
        "commands": commands,
        "targets": re.search(r"PHONY: (.*)", (ROOT / "Makefile").read_text())[1].split(),
        "variables": sorted(set(re.findall(r'"(GAUSSCOV_\w+)"', sources))),
        "experiments": re.findall(r"^(\w+):", (ROOT / "config/experiments.yaml").read_text(), re.M),
    }


def objects(X, y):
    """Each with what it gave for X."""
    binary = (y > 0) * 1.0
    predictors = {
        "fit": gc.stepwise(X, y),
        "huber fit": gc.stepwise(X, y, loss=gc.Huber(1.5)),
        "kl fit": gc.stepwise(X, binary, loss="kl"),
        "logistic fit": gc.stepwise(X, binary, loss="logistic"),
        "regressor": gc.GaussianCovariateRegressor(0.05, loss=gc.L1(199, 1)).fit(X, y),
        "classifier": gc.GaussianCovariateClassifier(loss="kl").fit(X, binary),
    }
    graph = gc.dependency_graph(X.cumsum(axis=1))
    return {
        "predictors": {
            name: (each, each.predict(X), repr(each)) for name, each in predictors.items()
        },
        "selector": gc.GaussianCovariateSelector(nu=2).fit(X, y),
        "graph": (graph, graph.to_graphml()),
        "loss": gc.Huber(1.5),
        "region": gc.EquivalenceRegion(X, y, [0, 1]),
        "terms": (gc.Interactions(X, 2), gc.stepwise(gc.Interactions(X, 2), y).names),
        "waves": (gc.Trigonometric(40), gc.stepwise(gc.Trigonometric(40), y, 0.9).names),
        "records": [
            gc.post_selection(X, y, [0, 1, 5]),
            gc.coefficient_intervals(X, y, [0]),
            gc.hampel_outliers(y, 0 * y, 2),
            gc.boosted_leave_one_out(X, binary, max_rounds=1),
        ],
    }


def main(out):
    values = np.random.default_rng(0).standard_normal((40, 9)).round(3)
    X = pd.DataFrame(values[:, :8], columns=list("abcdefgh"))
    y = (2 * X.a - 1.5 * X.b + values[:, 8]).round(3)
    with (
        tempfile.TemporaryDirectory() as folder,
        zipfile.ZipFile(out, "w", zipfile.ZIP_LZMA) as file,
    ):
        os.chdir(folder)
        X.assign(y=y).to_csv("table.csv", index=False)
        Path("surface.json").write_text(json.dumps(surface()))
        Path("objects.pickle").write_bytes(pickle.dumps(objects(X, y.to_numpy())))
        Path("config.yaml").write_text(CONFIG)
        Path("study.yaml").write_text(STUDY)
        snakemake = ["snakemake", "-s", ROOT / "Snakefile", "-c2", "--configfile", "config.yaml"]
        for command in (snakemake, ["gausscov_cli", "compare", "study.yaml", "--out", "study"]):
            subprocess.run([sys.executable, "-m", *command], check=True, capture_output=True)
        for path in sorted(Path().rglob("*.*")):
            is_redrawn = {".snakemake", "figures", "logs"} & set(path.parts)
            if path.is_file() and not is_redrawn and path.parent != Path("replication/tables"):
                content = path.read_bytes().replace(folder.encode(), b".")
                file.writestr(str(path), content.replace(str(ROOT).encode(), b"."))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
