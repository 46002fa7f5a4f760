"""The mice of Debian's gemma-doc: GEMMA beside us in one run, and the level for a polygenic y."""

import gzip
import json
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.dependence.levels import summary, watched
from benchmarks.genome import run
from benchmarks.measuring import Rows
from gausscov_io import read_table
from gausscov_study.experiments.trial import generator

EXAMPLES = Path("/usr/share/doc/gemma/example")
_MICE, _VARIANTS, _HERITABILITY = 300, 1000, 0.6


def is_installed() -> bool:
    return (EXAMPLES / "mouse_hs1940.bed.gz").exists() and bool(shutil.which("gemma"))


def unpacked(folder: Path) -> Path:
    """Return the .bed file, unpacked with its partners."""
    for ending in ("bed", "bim", "fam"):
        packed = (EXAMPLES / f"mouse_hs1940.{ending}.gz").read_bytes()
        (folder / f"mice.{ending}").write_bytes(gzip.decompress(packed))
    return folder / "mice.bed"


def measure_mice() -> Rows:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        bed, kinship = unpacked(folder), folder / "mice.cXX.txt"
        gemma = ["gemma", "-bfile", bed.with_suffix(""), "-outdir", folder, "-o", "mice"]
        seconds = run(*gemma, "-gk", 1).seconds + run(*gemma, "-k", kinship, "-lmm", 1).seconds
        scan = pd.read_csv(folder / "mice.assoc.txt", sep="\t").sort_values("p_wald").iloc[0]
        yield {"run": "GEMMA", "seconds": seconds, "first": scan.rs, "single_p": scan.p_wald}
        ours = [sys.executable, "-m", "gausscov_cli", "select", bed, "--maf", 0.01, "--json"]
        run(*ours, "--kinship", kinship)  # compiles the kernels
        for label, option in {"GEMMA's kinship": kinship, "estimated": "estimate"}.items():
            done = run(*ours, "--kinship", option)
            selected = json.loads(done.out)["covariates"]
            first = {"first": selected[0]["name"], "single_p": selected[0]["single_p_value"]}
            yield {"run": label, "seconds": done.seconds, **first, "selected": len(selected)}


def measure_polygenic(runs: int) -> Rows:
    """A sample of mice and variants. y has their kinship's covariance, and no single cause."""
    with tempfile.TemporaryDirectory() as folder:
        everything = np.asarray(read_table(unpacked(Path(folder)), maf=0.05).X)
    plain, ours = [], []
    for number in range(runs):
        rng = generator("dependence", "mice", number)
        X = everything[rng.choice(len(everything), _MICE, replace=False)]
        units = (X - X.mean(axis=0)) / X.std(axis=0) / np.sqrt(X.shape[1])
        y = np.sqrt(_HERITABILITY) * units @ rng.standard_normal(X.shape[1])
        y += np.sqrt(1 - _HERITABILITY) * rng.standard_normal(_MICE)
        X = X[:, rng.choice(X.shape[1], _VARIANTS, replace=False)]
        plain.append(watched(X, y, 0))
        ours.append(watched(X, y, 0, kinship=units @ units.T))
    yield {"design": "mice, polygenic y", **summary(plain, ours)}
