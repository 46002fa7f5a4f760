"""Columns of X as unit vectors, with the rounding error that each carries."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gausscov_core.candidates import finite_columns
from gausscov_core.candidates.base import Candidates
from gausscov_core.engine.arrays import EPSILON, Floats, blocks


@dataclass(frozen=True)
class Standardised:
    """`(x - mean) * scale` has norm 1 and is known to within `noise`. Constants have scale 0."""

    candidates: Candidates
    means: Floats
    scales: Floats
    noise: Floats

    def column(self, index: int) -> Floats:
        column = self.candidates.take([index])[0]
        column -= self.means[index]
        column *= self.scales[index]
        return column

    def take(self, indices: Any) -> Floats:
        columns = self.candidates.take(indices)
        columns -= self.means[indices, None]
        columns *= self.scales[indices, None]
        return columns


def standardise(candidates: Candidates, centre: bool, ignored: Any = ()) -> Standardised:
    """Measure all columns in one pass, which also finds NaN and infinity."""
    n = candidates.shape[0]
    with np.errstate(all="ignore"):
        means, squares = candidates.moments()
        if not centre:
            means, squares = np.zeros_like(means), squares + n * means**2
        doubtful = ~((squares > 1e-280) & (squares < 1e280))
        norms = np.sqrt(squares, out=squares)
    unused = np.append(np.asarray(ignored, dtype=np.int64), candidates.empty_columns())
    doubtful[unused], means[unused], norms[unused] = False, 0.0, 0.0
    redo = np.flatnonzero(doubtful)
    for part in blocks(len(redo), n):
        columns = finite_columns(candidates, redo[part])
        means[redo[part]], norms[redo[part]] = _careful_moments(columns, centre)
    scales = np.divide(1.0, norms, out=np.zeros_like(norms), where=norms > 1e-300)
    # A stored number is rounded relative to its size, mean included. Our arithmetic adds the rest.
    noise = EPSILON * (4 * np.sqrt(n) * np.abs(means) * scales + 100)
    return Standardised(candidates, means, scales, noise)


def _careful_moments(columns: Floats, centre: bool) -> tuple[Floats, Floats]:
    peaks = np.abs(columns).max(axis=1)
    columns /= np.where(peaks > 0, peaks, 1.0)[:, None]
    means = columns.mean(axis=1) if centre else np.zeros(len(columns))
    columns -= means[:, None]
    return means * peaks, np.linalg.norm(columns, axis=1) * peaks
