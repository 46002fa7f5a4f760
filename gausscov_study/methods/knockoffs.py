"""The knockoff+ filter with the cross-validated lasso coefficient difference."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gausscov_study.methods.base import Selection
from gausscov_study.methods.cross_validation import CrossValidated, draw_folds
from gausscov_study.methods.knockoff_sampling import from_covariance, second_order
from gausscov_study.methods.lasso import Path, Paths
from gausscov_study.values import Bools, Floats, Ints, check_choice


class Contest(NamedTuple):
    """The originals and then their knockoffs, but for the pairs that are `swapped`."""

    columns: Floats
    swapped: Bools
    folds: Ints

    def statistics(self, path: Path, result: CrossValidated) -> Floats:
        """Return by how much each original's coefficient exceeds its knockoff's."""
        sizes = np.abs(path.coefficients[:, result.position("min")]) * self.columns.std(axis=0)
        first, second = np.split(sizes, 2)
        return (first - second) * np.where(self.swapped, -1, 1)


@dataclass(frozen=True, eq=False)
class Knockoffs:
    """The knockoff+ filter on the coefficients of the cross-validated lasso.

    The knockoffs are second-order, or exact where `covariance` is given. With `known_covariance`,
    a study's design gives it, if the design knows it.
    """

    fdr: float = 0.1
    construction: str = "asdp"
    family: str = "gaussian"
    covariance: Floats | None = None
    known_covariance: bool = False

    def __post_init__(self) -> None:
        check_choice(self.construction, "construction", "asdp", "equi", "mvr")
        check_choice(self.family, "family", "gaussian", "binomial")
        if not 0 < self.fdr < 1:
            raise ValueError(f"fdr must lie between 0 and 1, not {self.fdr!r}")

    def statistics(
        self,
        X: Floats,
        y: Floats,
        rng: np.random.Generator,
        screen: bool = False,
    ) -> Floats:
        """`screen` is as for `Paths`. It changes the time and not the result."""
        contest = self.contest(X, rng)
        paths = Paths(contest.columns, y, self.family, screen)
        return contest.statistics(*paths.cross_validate(contest.folds))

    def contest(self, X: Floats, rng: np.random.Generator) -> Contest:
        """Return the columns beside their knockoffs, ready for the lasso."""
        if self.covariance is None:
            copies = second_order(X, self.construction, rng)
        else:
            copies = from_covariance(X, np.asarray(self.covariance), self.construction, rng)
        # Coordinate descent favours earlier columns, so each pair is put in random order.
        swapped = rng.random(X.shape[1:]) < 0.5
        both = np.hstack([np.where(swapped, copies, X), np.where(swapped, X, copies)])
        return Contest(both, swapped, draw_folds(rng, len(X)))

    def select(
        self, X: Floats, y: Floats, rng: np.random.Generator, covariance: Floats | None = None
    ) -> Selection:
        is_told = self.known_covariance and covariance is not None
        method = replace(self, covariance=covariance) if is_told else self
        return Selection(knockoff_plus(method.statistics(X, y, rng), self.fdr))


def knockoff_plus(statistics: Floats, fdr: float, offset: int = 1) -> Ints:
    """The columns at or above the lowest t with (offset + #{W <= -t}) / #{W >= t} <= fdr."""
    for threshold in np.unique(np.abs(statistics[statistics != 0])):
        if (offset + (statistics <= -threshold).sum()) / max(
            (statistics >= threshold).sum(), 1
        ) <= fdr:
            return np.flatnonzero(statistics >= threshold)
    return np.arange(0)
