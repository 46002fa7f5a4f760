"""Stand-in sets beside the credible sets of susieR. Needs R with that package."""

import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

import gausscov_core as gc
from benchmarks.measuring import Rows, dataset
from gausscov_study.designs.covariates import autoregressive
from gausscov_study.experiments.trial import generator, timed
from gausscov_study.values import Floats

# susieR takes the first of the draws.
RUNS, SHARED_RUNS = 1000, 60


def _planted(X: Floats, rng: np.random.Generator, share: float) -> tuple[Floats, set[int]]:
    """One to three signals that together explain `share` of the variance."""
    true = rng.choice(np.flatnonzero(np.ptp(X, axis=0)), rng.integers(1, 4), replace=False)
    signal = X[:, true] / X[:, true].std(axis=0) @ rng.choice([-1, 1], len(true))
    noise = rng.standard_normal(len(X)) * np.sqrt((1 - share) / share)
    return signal / signal.std() + noise, set(true.tolist())


def _ours(X: Floats, y: Floats) -> list[list[int]]:
    return [each.indices.tolist() for each in gc.stand_ins(gc.stepwise(X, y), X, y)]


def _susie(folder: str, *arguments: object) -> list[str]:
    command = ["Rscript", str(Path(__file__).with_name("susie.R")), folder, *map(str, arguments)]
    return subprocess.check_output(command, text=True).splitlines()


def _quality(runs: list[tuple[list[list[int]], float]], truths: Any) -> dict[str, float]:
    judged = [(found, true) for (found, _), true in zip(runs, truths, strict=False)]
    sets = [(set(each), true) for found, true in judged for each in found]
    return {
        "runs": len(runs),
        "coverage": float(np.mean([bool(each & true) for each, true in sets])),
        "median size": float(np.median([len(each) for each, _ in sets])),
        "power": float(
            np.mean([len(true & set().union(*found)) / len(true) for found, true in judged])
        ),
        "median seconds": float(np.median([seconds for _, seconds in runs])),
    }


def stand_ins() -> Rows:
    """Our time includes the selection, at its default α."""
    with tempfile.TemporaryDirectory() as folder:
        shape = tuple(map(int, _susie(folder, "genotypes")[-1].split()))
        designs = {
            "genotypes": (np.fromfile(Path(folder, "x")).reshape(shape, order="F"), 0.2),
            "AR 0.9": (autoregressive(generator("stand-ins"), 500, 1000, 0.9), 0.2),
            "57 rows of riboflavin": (dataset("riboflavin").X[:57], 0.8),
        }
        for name, (X, share) in designs.items():
            ys, truths = zip(
                *(_planted(X, generator("planted", name, k), share) for k in range(RUNS)),
                strict=True,
            )
            ours = [timed(_ours, X, y) for y in ys]
            for count in (RUNS, SHARED_RUNS):
                yield {"data": name, "method": "stand_ins"} | _quality(ours[:count], truths)
            Path(folder, "x").write_bytes(X.tobytes(order="F"))
            Path(folder, "y").write_bytes(np.array(ys[:SHARED_RUNS]).tobytes())
            lines = [line.rstrip(";").split(";") for line in _susie(folder, *X.shape, SHARED_RUNS)]
            theirs = [
                ([[int(j) - 1 for j in each.split()] for each in sets], float(time))
                for time, *sets in lines
            ]
            yield {"data": name, "method": "susieR"} | _quality(theirs, truths)
