"""The knockoff+ filter as `knockoff.filter` of R's knockoff 0.3.6 runs it by default."""

import warnings
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gausscov_study.methods.base import Selection, varying_columns
from gausscov_study.methods.cross_validation import draw_folds
from gausscov_study.methods.knockoff_sampling import fixed, from_covariance, second_order
from gausscov_study.methods.lasso import Paths
from gausscov_study.values import Bools, Floats, Ints, check_choice

# The package's own grid for the Gaussian lasso, as shares of the largest penalty.
_GAUSSIAN_GRID = (1 / 2000) ** (np.arange(500) / 500)


class Contest(NamedTuple):
    """All that is random in one application: the knockoffs, the folds, and which come first.

    Coordinate descent favours earlier columns, so each pair is put in random order.
    """

    knockoffs: Floats
    swapped: Bools
    folds: Ints

    def statistics(self, X: Floats, y: Floats, family: str, screen: bool = False) -> Floats:
        """Return by how much each original's coefficient exceeds its knockoff's at lambda.min.

        `screen` is as for `Paths`. It changes the result only within glmnet's own tolerance.
        """
        first = np.where(self.swapped, self.knockoffs, X)
        second = np.where(self.swapped, X, self.knockoffs)
        both = np.hstack([first, second])
        both = (both - both.mean(axis=0)) / both.std(axis=0, ddof=1)
        penalties = None
        if family == "gaussian":
            penalties = np.abs(y @ both).max() / len(y) * _GAUSSIAN_GRID
        paths = Paths(both, y, family, screen, standardise=False, penalties=penalties)
        path, result = paths.cross_validate(self.folds)
        of_first, of_second = np.split(np.abs(path.coefficients[:, result.position("min")]), 2)
        return (of_first - of_second) * np.where(self.swapped, -1, 1)


@dataclass(frozen=True, eq=False)
class Knockoffs:
    """The knockoff+ filter on the coefficients of the cross-validated lasso.

    The knockoffs are second-order, or exact where `covariance` is given. With `known_covariance`,
    a study's design gives it, if the design knows it. The construction `fixed` needs none.
    """

    fdr: float = 0.1
    construction: str = "asdp"
    family: str = "gaussian"
    covariance: Floats | None = None
    known_covariance: bool = False

    def __post_init__(self) -> None:
        check_choice(self.construction, "construction", "asdp", "equi", "mvr", "fixed")
        check_choice(self.family, "family", "gaussian", "binomial")
        if not 0 < self.fdr < 1:
            raise ValueError(f"fdr must lie between 0 and 1, not {self.fdr!r}")
        if self.construction == "fixed" and (self.known_covariance or self.covariance is not None):
            raise ValueError("the construction fixed uses no covariance")

    def contest(self, X: Floats, rng: np.random.Generator) -> Contest:
        """X must have no constant column."""
        if self.construction == "fixed":
            knockoffs = fixed(X, rng)
        elif self.covariance is None:
            knockoffs = second_order(X, self.construction, rng)
        else:
            knockoffs = from_covariance(X, np.asarray(self.covariance), self.construction, rng)
        return Contest(knockoffs, rng.random(X.shape[1:]) < 0.5, draw_folds(rng, len(X)))

    def select(
        self, X: Floats, y: Floats, rng: np.random.Generator, covariance: Floats | None = None
    ) -> Selection:
        columns = varying_columns(X)
        if not len(columns):
            return Selection(columns)
        is_told = self.known_covariance and covariance is not None
        if self.known_covariance and not is_told:
            warnings.warn("known_covariance has no effect: the design gives none", stacklevel=1)
        known = covariance if is_told else self.covariance
        if known is not None:
            known = np.asarray(known)[np.ix_(columns, columns)]
        contest = replace(self, covariance=known).contest(X[:, columns], rng)
        statistics = contest.statistics(X[:, columns], y, self.family)
        scores = np.zeros(X.shape[1])
        scores[columns] = statistics
        return Selection(columns[knockoff_plus(statistics, self.fdr)], scores=scores)


def knockoff_plus(statistics: Floats, fdr: float, offset: int = 1) -> Ints:
    """Return the columns at or above the lowest t with (offset + #{W <= -t}) / #{W >= t} <= fdr.

    As in R, t may be 0. Columns with W = 0 then count on both sides, and are selected.
    """
    for threshold in np.unique(np.append(0, np.abs(statistics))):
        selected = np.flatnonzero(statistics >= threshold)
        if (offset + (statistics <= -threshold).sum()) / max(len(selected), 1) <= fdr:
            return selected
    return np.arange(0)
