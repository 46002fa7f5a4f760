"""A prepared dataset on disk: arrays and a description, or the reason why there are none."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gausscov_study.workflow.storage import FORMAT_VERSION, atomic_path, check_version


class Unavailable(Exception):
    """A dataset cannot be had. The message gives the reason and the remedy."""


@dataclass(frozen=True)
class Dataset:
    X: NDArray[np.float64]
    y: NDArray[np.float64]
    names: list[str] | None = None

    def checksum(self) -> str:
        """Of the values in single precision, so that it does not depend on the machine's sums."""
        values = np.column_stack([self.X, self.y]).astype("<f4", order="C")
        return hashlib.sha256(values.tobytes()).hexdigest()


def save(path: Path, dataset: Dataset | None, description: dict[str, Any]) -> None:
    arrays: dict[str, Any] = {
        "description": json.dumps({"format_version": FORMAT_VERSION, **description})
    }
    if dataset is not None:
        arrays |= {"X": dataset.X, "y": dataset.y, "names": np.array(dataset.names or [], str)}
    with atomic_path(path) as temporary:
        np.savez(temporary, **arrays)


def describe(path: Path) -> dict[str, Any]:
    with np.load(path) as stored:
        description = json.loads(str(stored["description"]))
    check_version(description.pop("format_version"), path)
    return description


def load(path: Path) -> Dataset:
    if reason := describe(path).get("missing"):
        raise Unavailable(reason)
    with np.load(path) as stored:
        return Dataset(stored["X"], stored["y"], stored["names"].tolist() or None)
