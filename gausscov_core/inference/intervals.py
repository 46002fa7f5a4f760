"""Equivalence regions and intervals for least-squares coefficients."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np
from scipy import special

from gausscov_core.base.arrays import Floats, blocks
from gausscov_core.base.validation import check_probability, check_vector
from gausscov_core.candidates.standardised import standardise
from gausscov_core.dependence.arguments import RowKeywords
from gausscov_core.inference.regression import Regression, regression_on
from gausscov_core.selection.doubts import warn_of

_ENOUGH_CLUSTERS = 20
_FEW_CLUSTERS = (
    f"intervals take the clusters' variance as known. With fewer than {_ENOUGH_CLUSTERS} clusters, "
    "they are too short for the intercept and for columns that vary mostly between clusters"
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Intervals:
    """The ends of an interval for each coefficient that `names` lists."""

    lower: Floats
    upper: Floats
    names: Sequence[str] = ()


class EquivalenceRegion:
    """Coefficients whose fit is not significantly worse than that of least squares.

    Equation (30) of Davies and Dümbgen: |X(b - b_ls)|² <= RSS * B / (1 - B), where B is the
    `level` quantile of Beta(m/2, (n - m)/2) and m counts `columns` and the intercept. The region
    equals the F-test's confidence region. `names` says what the entries of `coef` are: a column of
    categories has one for each of its dummies. `rows` are the keywords on rows of `stepwise`.

    >>> X = np.random.default_rng(0).standard_normal((100, 3))
    >>> region = EquivalenceRegion(X[:, :2], 5 + X[:, 0] + X[:, 2])
    >>> region.contains([1, 0], intercept=5), region.contains([2, 0], intercept=5)
    (True, False)
    """

    def __init__(
        self, X: Any, y: Any, columns: Any = None, level: float = 0.95, **rows: Unpack[RowKeywords]
    ) -> None:
        self._fit = fit = _regression(X, y, columns, rows)
        self._level = check_probability(level, "level")
        self.coef = fit.coef
        self.intercept = float(fit.y_mean - fit.coef @ fit.means)

    @property
    def names(self) -> list[str]:
        return [self._fit.candidates.name(index) for index in self._fit.indices]

    def contains(self, coef: Any, intercept: float) -> bool:
        """Return whether these slopes and this intercept lie in the region."""
        fit = self._fit
        slopes = check_vector(coef, "coef")
        if len(slopes) != len(self.coef):
            raise ValueError(f"coef has {len(slopes)} values, but the fit has {len(self.coef)}")
        shift = slopes - self.coef
        moved = np.append(intercept - self.intercept + shift @ fit.means, shift * fit.scales)
        distance = float(((fit.triangle @ moved) ** 2).sum())
        return distance <= self._allowance(len(moved), fit.dof)

    def intervals(self) -> Intervals:
        """Return, for each coefficient, the region with the others held at their estimates."""
        fit = self._fit
        n = len(fit.y)
        centred_norms = np.linalg.norm(fit.triangle[:, 1:], axis=0) * fit.scales
        norms = np.hypot(centred_norms, np.sqrt(n) * fit.means)
        half_widths = np.sqrt(self._allowance(1, n - 1)) / norms
        return Intervals(
            lower=self.coef - half_widths, upper=self.coef + half_widths, names=self.names
        )

    def _allowance(self, m: int, dof: int) -> float:
        return self._fit.rss * m * float(special.fdtri(m, dof, self._level)) / dof


def coefficient_intervals(
    X: Any, y: Any, columns: Any, level: float = 0.95, **rows: Unpack[RowKeywords]
) -> Intervals:
    """Return an interval for every column of X: section 4.2 of Davies, arXiv:1610.05131.

    Selected `columns` get the t-interval of their joint regression. Any other column gets the one
    it has when appended to them, or the whole line if it adds nothing new. None allows for the
    selection. A category's dummies are appended together. The first has its column's place among
    the intervals, and the others come last. `rows` are the keywords on rows of `stepwise`.
    """
    fit = _regression(X, y, columns, rows)
    candidates, tail = fit.candidates, (1 + check_probability(level, "level")) / 2
    centres, half_widths = _appended_singly(fit, tail)
    chosen = [candidates.given_column(member[0]) for member in fit.members]
    further_dummies = range(candidates.n_given_columns, candidates.shape[1])
    for category in {candidates.given_column(index) for index in further_dummies} - set(chosen):
        dummies = candidates.candidates_of(category)
        centres[dummies], half_widths[dummies] = 0, np.inf
        with suppress(ValueError):  # they are too many, or not all of them add something new
            wider = Regression(candidates, fit.y, [*chosen, category])
            own = slice(-len(dummies), None)
            centres[dummies], half_widths[dummies] = wider.coef[own], _half_widths(wider, tail)[own]
    centres[fit.indices], half_widths[fit.indices] = fit.coef, _half_widths(fit, tail)
    return Intervals(
        lower=centres - half_widths, upper=centres + half_widths, names=candidates.names()
    )


def _regression(X: Any, y: Any, columns: Any, rows: Any) -> Regression:
    fit = regression_on(X, y, columns, rows)
    problem = fit.dependent_problem
    clusters = problem.rows.arguments.clusters if problem and problem.rows else None
    if clusters is not None and clusters.max() + 1 < _ENOUGH_CLUSTERS:
        warn_of([_FEW_CLUSTERS])
    return fit


def _half_widths(fit: Regression, tail: float) -> Floats:
    return special.stdtrit(fit.dof, tail) * np.sqrt(fit.rss / fit.dof) * fit.unit_errors


def _appended_singly(fit: Regression, tail: float) -> tuple[Floats, Floats]:
    """Return the centre and half-width of each candidate's interval when it joins the fit."""
    n, q = fit.candidates.shape
    source = standardise(fit.candidates, centre=True)
    centres, half_widths = np.zeros(q), np.full(q, np.inf)
    if fit.dof < 2:
        return centres, half_widths
    for part in blocks(q, n):
        indices = np.arange(part.start, part.stop)
        rest = source.take(indices)
        for _ in range(2):  # once leaves too much rounding
            rest -= (rest @ fit.basis) @ fit.basis.T
        norms = np.linalg.norm(rest, axis=1)
        is_new = norms > 4 * source.noise[indices]
        indices, along = indices[is_new], rest[is_new] @ fit.residuals / norms[is_new]
        per_unit = source.scales[indices] / norms[is_new]
        deviations = np.sqrt(np.maximum(fit.rss - along**2, 0) / (fit.dof - 1))
        centres[indices] = along * per_unit
        half_widths[indices] = special.stdtrit(fit.dof - 1, tail) * deviations * per_unit
    return centres, half_widths
