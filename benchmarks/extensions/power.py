"""Power and false discovery rate at α = 0.05, with all options on the same draws."""

from collections import defaultdict
from typing import Any

import numpy as np

import gausscov_core as gc
from benchmarks.measuring import Rows, dataset
from gausscov_core.guard.doubts import MISFIT
from gausscov_study.compare.components import DESIGNS, build
from gausscov_study.compare.entries import expand
from gausscov_study.designs.regression import Linear
from gausscov_study.experiments.trial import errors, generator
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.settings import read_yaml

_OPTIONS: dict[str, dict[str, Any]] = {
    "plain": {},
    "permutation": {"null": "permutation"},
    "lookahead": {"lookahead": True},
    "fdr": {"fdr": 0.1},
}


def _scored(name: str, design: Any, runs: int, *labels: str) -> dict[str, Any]:
    scores = defaultdict(list)
    for k in range(runs):
        sample = design.draw(generator("power", name, k))
        for label in labels:
            fit = gc.stepwise(sample.X, sample.y, 0.05, seed=k, **_OPTIONS[label])
            counts = errors(fit.indices.tolist(), sample.support.tolist())
            scores[f"{label} power"].append(counts["power"])
            scores[f"{label} FDR"].append(counts["fp"] / max(counts["selected"], 1))
            if label == "plain":
                scores["warned"].append(any(note.startswith(MISFIT) for note in fit.notes))
    return {"design": name} | {key: float(np.mean(values)) for key, values in scores.items()}


def neutral() -> Rows:
    for cell in expand(read_yaml(CONFIG / "studies" / "neutral.yaml"), "design", DESIGNS):
        data = {"dataset": dataset(cell["dataset"])} if "dataset" in cell else {}
        design = build(cell["class"], cell["parameters"] | data)
        yield _scored(cell["label"], design, 200, "plain", "lookahead", "fdr")


def rate() -> Rows:
    for snr in (0.5, 1, 3):
        yield _scored(f"300 × 1000, SNR {snr}", Linear(300, 1000, 10, snr), 500, "fdr")


def permutation() -> Rows:
    for signals, snr in ((1, 0.1), (3, 0.3), (10, 1), (10, 2)):
        design = Linear(signals=signals, snr=snr)
        yield _scored(f"{signals} signals, SNR {snr}", design, 200, "plain", "permutation")
