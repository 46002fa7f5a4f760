"""The cross-validation of R's cv.glmnet, for any solver of lasso paths.

Each fold has its own path, which is read at the penalties of the full one.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol, TypeVar

import numpy as np
from scipy.special import expit

from gausscov_study.values import Bools, Floats, Ints

GRID_SIZE = 100
N_FOLDS = 10
# With fewer rows in a fold, cv.glmnet takes the standard error from the rows, not from the folds.
_FEWEST_ROWS_TO_GROUP = 3
# A path is cut only where the penalty is down to this share of the best.
_PAST_MINIMUM = 0.84


class Cut(NamedTuple):
    """A path goes to `depth` times the largest penalty, and on until the error has passed its
    minimum and risen by `rise` standard errors, paired by fold. At depth 0 it is whole.
    """

    depth: float
    rise: float = 2.0


class AnyPath(Protocol):
    @property
    def penalties(self) -> Floats: ...

    @property
    def is_cut(self) -> bool: ...


class HeldOut(NamedTuple):
    """A fold's path, with the linear predictor of each held row at each penalty."""

    penalties: Floats
    is_cut: bool
    eta: Floats


FullPath = TypeVar("FullPath", bound=AnyPath)


class CrossValidated(NamedTuple):
    penalties: Floats
    errors: Floats
    standard_errors: Floats
    fold_errors: Floats

    def position(self, penalty: str) -> int:
        best = int(np.argmin(self.errors))
        if penalty == "min":
            return best
        return int(np.argmax(self.errors <= self.errors[best] + self.standard_errors[best]))

    def has_risen(self, standard_errors: float) -> bool:
        best = self.position("min")
        rises = self.fold_errors[:, -1] - self.fold_errors[:, best]
        is_clear = rises.mean() > standard_errors * rises.std(ddof=1) / np.sqrt(len(rises))
        return bool(is_clear and self.penalties[-1] < _PAST_MINIMUM * self.penalties[best])


def grid(n: int, q: int, depth: float) -> Floats:
    """glmnet's penalties as shares of the largest, down to `depth`."""
    last = 0.01 if n < q else 1e-4
    step = last ** (1 / (GRID_SIZE - 1))
    return step ** np.arange(min(GRID_SIZE, 1 + math.ceil(math.log(max(depth, last), step))))


def draw_folds(rng: np.random.Generator, n: int) -> Ints:
    return rng.permutation(np.arange(n) % N_FOLDS)


def usual_cut(n: int, q: int) -> Cut:
    """In other shapes the end of the path is cheap, and the minimum is often there."""
    return Cut(0.16 if n >= 150 and 100 <= q <= 20 * n else 0.0)


def validate(
    whole: Callable[[float], FullPath],
    without: Callable[[Bools, float], HeldOut],
    y: Floats,
    folds: Ints,
    family: str,
    cut: Cut,
) -> tuple[FullPath, CrossValidated]:
    depth, rise = cut
    labels, groups = np.unique(folds, return_inverse=True)
    if len(y) < _FEWEST_ROWS_TO_GROUP * len(labels):
        groups = np.arange(len(y))
    sizes = np.bincount(groups)
    while True:
        full = whole(depth)
        usable = np.ones(len(full.penalties), dtype=bool)
        errors = np.zeros((len(sizes), len(full.penalties)))
        for label in labels:
            held = folds == label
            path = without(held, depth if full.is_cut else 0.0)
            if path.is_cut:
                usable[1:] &= full.penalties[1:] >= path.penalties[-1]
            eta = _read_at(full.penalties, path)
            np.add.at(errors, groups[held], deviances(y[held, None], eta, family))
        errors = errors[:, usable] / sizes[:, None]
        mean = sizes @ errors / len(y)
        variance = sizes @ (errors - mean) ** 2 / len(y) / (len(sizes) - 1)
        result = CrossValidated(full.penalties[usable], mean, np.sqrt(variance), errors)
        if not full.is_cut or result.has_risen(rise):
            return full, result
        depth *= 0.6 if result.position("min") >= len(mean) - 2 else 0.75


def _read_at(penalties: Floats, path: HeldOut) -> Floats:
    places = np.interp(-penalties, -path.penalties, np.arange(len(path.penalties)))
    before = places.astype(int)
    after, share = np.minimum(before + 1, len(path.penalties) - 1), places - before
    return path.eta[:, before] * (1 - share) + path.eta[:, after] * share


def deviances(y: Floats, eta: Floats, family: str) -> Floats:
    if family == "gaussian":
        return (y - eta) ** 2
    p = np.clip(expit(eta), 1e-5, 1 - 1e-5)
    return -2 * (y * np.log(p) + (1 - y) * np.log1p(-p))
