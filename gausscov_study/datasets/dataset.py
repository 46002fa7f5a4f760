"""A dataset in memory."""

import hashlib
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Dataset:
    X: NDArray[np.float64]
    y: NDArray[np.float64]
    names: list[str] | None = None

    def checksum(self) -> str:
        """Of the values in single precision, so that it does not depend on the machine's sums."""
        values = np.column_stack([self.X, self.y]).astype("<f4", order="C")
        return hashlib.sha256(values.tobytes()).hexdigest()
