"""Write what this release offers and stores, as <version>.zip: python make_fixtures.py"""

import inspect
import json
import os
import pickle
import re
import subprocess
import sys
import tempfile
import zipfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import typer.main
import yaml

import gausscov_core as gc
import gausscov_io
import gausscov_study
from gausscov_cli.main import app
from gausscov_core import plain as plain_method

ROOT = Path(gc.__file__).parent.parent
PUBLIC = {
    name: getattr(package, name)
    for package in (gc, gausscov_io, gausscov_study)
    for name in package.__all__
} | {f"plain.{name}": getattr(plain_method, name) for name in plain_method.__all__}
TESTED_FOLDERS = ["tests/core", "tests/cli", "tests/io", "tests/doors"]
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
ONE_TARGET = "--target y --exclude kind --exclude ill"
MODELS = {
    "plain": ("sites.csv", ONE_TARGET),
    "interactions": ("sites.csv", f"{ONE_TARGET} --interactions 2"),
    "repeated": ("sites.csv", f"{ONE_TARGET} --repeated --alpha 0.5 --loss huber"),
    "two_classes": ("sites.csv", "--target ill --exclude y --exclude kind --loss kl"),
    "three_classes": ("sites.csv", "--target kind --categorical kind --exclude y --exclude ill"),
    "variants": ("variants.bed", "--include SEX"),
    "clusters": ("sites.csv", f"{ONE_TARGET} --clusters site"),
    "counts": ("counts.csv", "--target count --loss poisson --offset h"),
}


def signature(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def surface():
    """The public names and signatures, commands and options, keys, make targets and variables."""
    names = {}
    for name, value in PUBLIC.items():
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
        "version": gc.__version__,
        "keys": [
            f"{path.name}: {key}"
            for path in sorted(ROOT.glob("config/*.schema.yaml"))
            for key in yaml.safe_load(path.read_text())["properties"]
        ],
        "variables": sorted(set(re.findall(r'"(GAUSSCOV_\w+)"', sources))),
        "experiments": re.findall(r"^(\w+):", (ROOT / "config/experiments.yaml").read_text(), re.M),
    }


def counts_from(y):
    return np.round(np.exp(1 + y / 3))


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
    groups = np.arange(len(y)) // 4
    keywords_on_rows = {
        "weights": 1 + groups,
        "clusters": groups,
        "kinship": np.equal.outer(groups, groups) * 1.0,
        "serial": True,
    }
    for keyword, value in keywords_on_rows.items():
        predictors[f"fit with {keyword}"] = gc.stepwise(X, y, **{keyword: value})
        predictors[f"regressor with {keyword}"] = gc.GaussianCovariateRegressor().fit(
            X, y, **{keyword: value}
        )
    predictors["poisson fit"] = gc.stepwise(X, counts_from(y), loss="poisson")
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


def public_callables():
    """Each in a pickle of its own, as a `functools.partial` or a process pool holds it."""
    return {name: pickle.dumps(partial(each)) for name, each in PUBLIC.items()}


def gausscov(*arguments):
    command = [sys.executable, "-m", "gausscov_cli", *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def write_genotypes(rng):
    codes = rng.choice([0, 2, 3], (6, 40))
    packed = codes.reshape(6, 10, 4) @ [1, 4, 16, 64]
    Path("variants.bed").write_bytes(b"\x6c\x1b\x01" + packed.astype(np.uint8).tobytes())
    Path("variants.bim").write_text("".join(f"1 v{j} 0 {j + 1} A G\n" for j in range(6)))
    trait = 2.0 * codes[2] + rng.standard_normal(40).round(3)
    samples = [f"f s{i} 0 0 {1 + i % 2} {trait[i]}\n" for i in range(40)]
    Path("variants.fam").write_text("".join(samples))


def models_and_tables(X, y):
    """Write saved models with their predictions. Returns objects that hold tables and levels."""
    sites = X.assign(site=np.tile(["n", "s", "w", "n"], 10))
    y = y + 4 * (sites.site == "s")
    sites.assign(y=y, kind=np.digitize(y, [-1, 2]), ill=y > 0).to_csv("sites.csv", index=False)
    X.assign(h=X.h / 10, count=counts_from(y)).to_csv("counts.csv", index=False)
    write_genotypes(np.random.default_rng(1))
    for name, (file, options) in MODELS.items():
        gausscov("select", file, *options.split(), "--save", f"models/{name}.json")
        Path(f"models/{name}.csv").write_text(gausscov("predict", f"models/{name}.json", file))
    variants = gausscov_io.read_table("variants.bed", include="SEX")
    terms, waves = gc.Interactions(sites, 2), gc.Trigonometric(40)
    fit = gc.stepwise(sites, y)
    pairs = {
        "categories": (fit, sites),
        "interactions": (gc.stepwise(terms, y), terms),
        "waves": (gc.stepwise(waves, y, 0.9), gc.Trigonometric(50)),
        "variants": (gc.stepwise(variants.X, variants.y, include="SEX"), variants.X),
        "average": (gc.GaussianCovariateRegressor(0.5, n_approximations=3).fit(sites, y), sites),
        "loaded model": (gausscov_io.load_model("models/plain.json"), sites),
    }
    return {
        "predictors": {name: (each, X, each.predict(X)) for name, (each, X) in pairs.items()},
        "table": variants,
        "stand_ins": gc.stand_ins(fit, sites, y),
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
        Path("callables.pickle").write_bytes(pickle.dumps(public_callables()))
        Path("tables.pickle").write_bytes(pickle.dumps(models_and_tables(X, y)))
        Path("config.yaml").write_text(CONFIG)
        Path("study.yaml").write_text(STUDY)
        snakemake = ["snakemake", "-s", ROOT / "Snakefile", "-c2", "--configfile", "config.yaml"]
        for command in (snakemake, ["gausscov_cli", "compare", "study.yaml", "--out", "study"]):
            subprocess.run([sys.executable, "-m", *command], check=True, capture_output=True)
        for path in sorted(Path().rglob("*.*")):
            is_redrawn = {".snakemake", "figures", "logs", "snakemake.log"} & set(path.parts)
            if path.is_file() and not is_redrawn and path.parent != Path("replication/tables"):
                content = path.read_bytes().replace(folder.encode(), b".")
                file.writestr(str(path), content.replace(str(ROOT).encode(), b"."))
        listing = ["git", "ls-files", "tests/conftest.py", "tests/plain.py", *TESTED_FOLDERS]
        for name in subprocess.check_output(listing, cwd=ROOT, text=True).splitlines():
            file.write(ROOT / name, name)


if __name__ == "__main__":
    main(Path(__file__).resolve().with_name(f"{gc.__version__}.zip"))
