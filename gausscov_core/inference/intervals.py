"""Equivalence regions and intervals for least-squares coefficients."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from gausscov_core.engine.arrays import Floats, blocks
from gausscov_core.engine.standardised import standardise
from gausscov_core.engine.validation import check_probability, check_vector
from gausscov_core.inference.regression import Regression


@dataclass(frozen=True, eq=False, kw_only=True)
class Intervals:
    lower: Floats
    upper: Floats


class EquivalenceRegion:
    """Coefficients whose fit is not significantly worse than that of least squares.

    Equation (30) of Davies and Dümbgen: |X(b - b_ls)|² <= RSS * B / (1 - B), where B is the
    `level` quantile of Beta(m/2, (n - m)/2) and m counts `columns` and the intercept. The region
    equals the F-test's confidence region.

    >>> X = np.random.default_rng(0).standard_normal((100, 3))
    >>> region = EquivalenceRegion(X[:, :2], 5 + X[:, 0] + X[:, 2])
    >>> region.contains([1, 0], intercept=5), region.contains([2, 0], intercept=5)
    (True, False)
    """

    def __init__(self, X: Any, y: Any, columns: Any = None, level: float = 0.95) -> None:
        self._fit = fit = Regression(X, y, columns)
        self._level = check_probability(level, "level")
        self.coef = fit.coef
        self.intercept = float(fit.y_mean - fit.coef @ fit.means)

    def contains(self, coef: Any, intercept: float) -> bool:
        fit = self._fit
        slopes = check_vector(coef, "coef")
        if len(slopes) != len(self.coef):
            raise ValueError(f"coef has {len(slopes)} values, but the fit has {len(self.coef)}")
        shift = slopes - self.coef
        moved = np.append(intercept - self.intercept + shift @ fit.means, shift * fit.scales)
        distance = float(((fit.triangle @ moved) ** 2).sum())
        return distance <= self._allowance(len(moved), fit.dof)

    def intervals(self) -> Intervals:
        """For each coefficient, the region with all others held at their least-squares values."""
        fit = self._fit
        n = len(fit.y)
        centred_norms = np.linalg.norm(fit.triangle[:, 1:], axis=0) * fit.scales
        norms = np.hypot(centred_norms, np.sqrt(n) * fit.means)
        half_widths = np.sqrt(self._allowance(1, n - 1)) / norms
        return Intervals(lower=self.coef - half_widths, upper=self.coef + half_widths)

    def _allowance(self, m: int, dof: int) -> float:
        return self._fit.rss * m * float(special.fdtri(m, dof, self._level)) / dof


def coefficient_intervals(X: Any, y: Any, columns: Any, level: float = 0.95) -> Intervals:
    """An interval for every column of X: section 4.2 of Davies, arXiv:1610.05131.

    Selected `columns` get the t-interval of their joint regression. Any other column gets the one
    it has when appended to them, or the whole line if it adds nothing new. None allows for the
    selection.
    """
    fit = Regression(X, y, columns)
    n, q = fit.candidates.shape
    tail = (1 + check_probability(level, "level")) / 2
    source = standardise(fit.candidates, centre=True)
    centres, half_widths = np.zeros(q), np.full(q, np.inf)
    for part in blocks(q if fit.dof > 1 else 0, n):
        indices = np.arange(part.start, part.stop)
        rest = source.take(indices)
        for _ in range(2):
            rest -= (rest @ fit.basis) @ fit.basis.T
        norms = np.linalg.norm(rest, axis=1)
        new = norms > 4 * source.noise[indices]
        indices, along = indices[new], rest[new] @ fit.residuals / norms[new]
        per_unit = source.scales[indices] / norms[new]
        deviations = np.sqrt(np.maximum(fit.rss - along**2, 0) / (fit.dof - 1))
        centres[indices] = along * per_unit
        half_widths[indices] = special.stdtrit(fit.dof - 1, tail) * deviations * per_unit
    centres[fit.indices] = fit.coef
    errors = np.sqrt(fit.rss / fit.dof) * fit.unit_errors
    half_widths[fit.indices] = special.stdtrit(fit.dof, tail) * errors
    return Intervals(lower=centres - half_widths, upper=centres + half_widths)
