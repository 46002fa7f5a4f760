"""The knockoff+ filter with the cross-validated lasso coefficient difference."""

from dataclasses import dataclass, replace

import numpy as np

from gausscov_study.methods.base import Selection
from gausscov_study.methods.cross_validation import Cut, draw_folds
from gausscov_study.methods.knockoff_sampling import from_covariance, second_order
from gausscov_study.methods.lasso import Paths
from gausscov_study.values import Floats, Ints, check_choice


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
        cut: Cut | None = None,
        screen: bool = False,
    ) -> Floats:
        """`cut` and `screen` are as for `Paths`. They change the time and not the result."""
        if self.covariance is None:
            copies = second_order(X, self.construction, rng)
        else:
            copies = from_covariance(X, np.asarray(self.covariance), self.construction, rng)
        q = X.shape[1]
        # Coordinate descent favours earlier columns, so each pair is put in random order.
        swapped = rng.random(q) < 0.5
        both = np.hstack([np.where(swapped, copies, X), np.where(swapped, X, copies)])
        paths = Paths(both, y, self.family, screen)
        path, result = paths.cross_validate(draw_folds(rng, len(y)), cut)
        sizes = np.abs(path.coefficients[:, result.position("min")]) * both.std(axis=0)
        return (sizes[:q] - sizes[q:]) * np.where(swapped, -1, 1)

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
