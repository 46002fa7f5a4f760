"""A prepared dataset on disk: arrays and a description, or the reason why there are none."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_io.base.writing import atomic_path
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.errors import Damaged, Unavailable
from gausscov_study.storage.records import FORMAT_VERSION, check_version


def save(path: Path, dataset: Dataset | None, description: dict[str, Any]) -> None:
    arrays: dict[str, Any] = {
        "description": json.dumps({"format_version": FORMAT_VERSION, **description})
    }
    if dataset is not None:
        arrays |= {"X": dataset.X, "y": dataset.y, "names": np.array(dataset.names or [], str)}
    with atomic_path(path) as temporary:
        np.savez(temporary, **arrays)


def describe(path: Path) -> dict[str, Any]:
    description = json.loads(str(_arrays(path, "description")[0]))
    check_version(description.pop("format_version"), path)
    return description


def load(path: Path) -> Dataset:
    if reason := describe(path).get("missing"):
        raise Unavailable(reason)
    X, y, names = _arrays(path, "X", "y", "names")
    return Dataset(X, y, names.tolist() or None)


def _arrays(path: Path, *names: str) -> list[np.ndarray]:
    with path.open("rb") as file:
        try:
            with np.lib.npyio.NpzFile(file) as stored:
                return [stored[name] for name in names]
        except MemoryError:
            raise
        except Exception as error:  # a broken zip file can raise anything
            raise Damaged(f"{path} is damaged: {error}") from None
