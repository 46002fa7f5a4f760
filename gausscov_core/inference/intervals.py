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
from gausscov_core.fit import warn_of
from gausscov_core.inference.regression import Regression, regression_on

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
    """The coefficients whose fit is not significantly worse than that of least squares.

    With the least-squares coefficients b0, and m columns counting the intercept, these are all b
    with::

        |X (b - b0)|^2 <= RSS * B / (1 - B)

    B is the `level` quantile of Beta(m / 2, (n - m) / 2). The region equals the F-test's
    confidence region.

    Parameters
    ----------
    X, y : array-like
        The candidates and the response, as for `stepwise`.
    columns : list of int or str, optional
        The columns of the fit. By default all.
    level : float, default 0.95
        The level of the region.
    **rows
        `weights`, `clusters`, `kinship`, `serial` and `offset`, as for `stepwise` (our extension).

    Attributes
    ----------
    coef : ndarray
        The least-squares slopes. A column of categories has one for each dummy, as `names` shows.
    intercept : float
        The least-squares intercept.

    References
    ----------
    Davies and Dümbgen (2019), A Model-free Approach to Linear Least Squares Regression,
    arXiv:1906.01990, section 5, equation (30).

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((100, 2))
    >>> region = gc.EquivalenceRegion(X, 5 + X[:, 0] + rng.standard_normal(100))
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
        """What each entry of `coef` belongs to."""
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
    """Return an interval for the coefficient of every column of X.

    The selected columns get the t-interval of their joint regression. Any other column gets the
    one that it has when appended to them, or the whole line if it adds nothing new. No interval
    allows for the selection.

    Parameters
    ----------
    X, y : array-like
        The candidates and the response, as for `stepwise`.
    columns : list of int or str
        The selected columns, by 0-based index or by name.
    level : float, default 0.95
        The nominal coverage.
    **rows
        `weights`, `clusters`, `kinship`, `serial` and `offset`, as for `stepwise` (our extension).

    Returns
    -------
    Intervals
        `lower`, `upper` and `names` have an entry for each column. A category's first dummy has
        its column's place, and the others come last.

    References
    ----------
    Davies (2017), Stepwise Choice of Covariates in High Dimensional Regression,
    arXiv:1610.05131, section 4.2.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 1000))
    >>> y = 3 * X[:, 7] - 2 * X[:, 99] + rng.standard_normal(60)
    >>> bounds = gc.coefficient_intervals(X, y, [7, 99])
    >>> bool(bounds.lower[7] < 3 < bounds.upper[7])
    True
    """
    fit = _regression(X, y, columns, rows)
    candidates = fit.candidates
    tail = (1 + check_probability(level, "level")) / 2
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
    centres[fit.indices] = fit.coef
    half_widths[fit.indices] = _half_widths(fit, tail)
    return Intervals(
        lower=centres - half_widths, upper=centres + half_widths, names=candidates.names()
    )


def _regression(X: Any, y: Any, columns: Any, rows: Any) -> Regression:
    fit = regression_on(X, y, columns, rows)
    problem = fit.dependent_problem
    clusters = problem.treated.model.arguments.clusters if problem and problem.treated else None
    if clusters is not None and clusters.max() + 1 < _ENOUGH_CLUSTERS:
        warn_of([_FEW_CLUSTERS])
    return fit


def _half_widths(fit: Regression, tail: float) -> Floats:
    return special.stdtrit(fit.dof, tail) * np.sqrt(fit.rss / fit.dof) * fit.unit_errors


def _appended_singly(fit: Regression, tail: float) -> tuple[Floats, Floats]:
    """Return the centre and half-width of each candidate's interval when it joins the fit."""
    n, q = fit.candidates.shape
    source = standardise(fit.candidates, centre=True)
    centres = np.zeros(q)
    half_widths = np.full(q, np.inf)
    if fit.dof < 2:
        return centres, half_widths
    for part in blocks(q, n):
        indices = np.arange(part.start, part.stop)
        rest = source.take(indices)
        for _ in range(2):  # once leaves too much rounding
            rest -= (rest @ fit.basis) @ fit.basis.T
        norms = np.linalg.norm(rest, axis=1)
        is_new = norms > 4 * source.noise[indices]
        indices = indices[is_new]
        along = rest[is_new] @ fit.residuals / norms[is_new]
        per_unit = source.scales[indices] / norms[is_new]
        deviations = np.sqrt(np.maximum(fit.rss - along**2, 0) / (fit.dof - 1))
        centres[indices] = along * per_unit
        half_widths[indices] = special.stdtrit(fit.dof - 1, tail) * deviations * per_unit
    return centres, half_widths
