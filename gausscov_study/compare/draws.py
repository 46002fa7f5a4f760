"""Draw one sample of a design or dataset, and give it a checksum."""

import hashlib
import pkgutil
import random
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_study.compare import components
from gausscov_study.datasets import prepared
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.regression import fold_of
from gausscov_study.designs.sample import Sample, checked_sample
from gausscov_study.experiments.trial import Trial, generator, integer_seed


def draw(trial: Trial, cell: dict[str, Any], folds: int, dataset: Dataset | None) -> Sample:
    if "class" not in cell:
        repetition, fold = divmod(trial.replicate, folds)
        rng = replace(trial, replicate=repetition).rng()
        return fold_of(dataset or prepared.load(Path(cell["table"])), rng, fold, folds)
    with components.beside_its_files(cell):
        seed_global_state(generator("import"))  # a module may draw numbers as it is imported
        pkgutil.resolve_name(cell["class"])
        seed_global_state(trial.rng("global data"))
        parameters = cell["parameters"] | ({"dataset": dataset} if dataset else {})
        drawn = components.build(cell["class"], parameters).draw(trial.rng())
    return drawn if cell.get("is_graph") else checked_sample(drawn)


def seed_global_state(rng: np.random.Generator) -> None:
    """For code that calls `np.random.randn` or `random.random` in place of the generator."""
    seed = integer_seed(rng)
    np.random.seed(seed)  # noqa: NPY002
    random.seed(seed)


def checksum(sample: Sample) -> str:
    """Two selections are compared only if their samples have the same one."""
    total = hashlib.sha256()
    for field in fields(sample):
        part = getattr(sample, field.name)
        if part is not None and not callable(part):
            total.update(f"{field.name} {np.shape(part)}".encode())
            total.update(np.ascontiguousarray(part, dtype=float).ravel().view(np.uint8).data)
    # The letter keeps a spreadsheet from reading it as a number.
    return "x" + total.hexdigest()[:12]
