"""Methods that are tuned on a validation set, as Hastie, Tibshirani and Tibshirani tune theirs."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gausscov_study.methods.base import Selection
from gausscov_study.values import Floats


@dataclass(frozen=True)
class Validated(ABC):
    intercept: bool = True

    @abstractmethod
    def path(self, X: Floats, y: Floats) -> Iterator[Floats]:
        """Slopes to choose from, in matrices with a row for each column of X."""

    def has_enough(self, since_best: int) -> bool:
        """Whether to end the path after this many matrices without a better fit."""
        return False

    def select(
        self,
        X: Floats,
        y: Floats,
        rng: np.random.Generator,
        validation: tuple[Floats, Floats] | None = None,
    ) -> Selection:
        if validation is None:
            raise ValueError("this method needs a design with a validation set, such as hastie")
        means, level = (X.mean(axis=0), y.mean()) if self.intercept else (np.zeros(X.shape[1]), 0)
        held_X, held_y = validation[0] - means, validation[1] - level
        best, lowest, since_best = np.zeros(X.shape[1]), held_y @ held_y, 0
        for slopes in self.path(X - means, y - level):
            used = np.flatnonzero(slopes.any(axis=1))
            errors = ((held_y[:, None] - held_X[:, used] @ slopes[used]) ** 2).sum(axis=0)
            since_best += 1
            if errors.min() < lowest:
                best, lowest, since_best = slopes[:, np.argmin(errors)], errors.min(), 0
            if self.has_enough(since_best):
                break
        indices = np.flatnonzero(best)
        return Selection(indices, best[indices], float(level - means @ best))
