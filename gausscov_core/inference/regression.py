"""One least-squares fit with an intercept, on columns that the caller has chosen."""

from dataclasses import replace
from typing import Any

import numpy as np

from gausscov_core.assembly import problem_on_all_columns
from gausscov_core.base.arrays import EPSILON, Floats
from gausscov_core.base.pvalues import single_p_value
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.inputs import as_candidates, response_for
from gausscov_core.dependence.arguments import given_keywords
from gausscov_core.extensions.settling import settled_given
from gausscov_core.scoring.span import rss_rises
from gausscov_core.selection.problem import Problem

# What is left of a dependent column, as a share of its largest value in each row.
_ROUNDING = 100 * EPSILON


class Regression:
    """The centred design, scaled by `scales`, is `basis @ triangle`. Column 0 is the intercept.

    `members` has the candidates of each chosen column, and `indices` all of them in that order.
    """

    # The problem before it was whitened by an estimate of its covariance, if it was.
    dependent_problem: Problem | None = None

    def __init__(self, X: Any, y: Any, columns: Any, argument: str = "columns") -> None:
        self.candidates = candidates = as_candidates(X)
        n = candidates.shape[0]
        response = response_for(candidates, y, intercept=True)
        if columns is None:
            columns = range(candidates.n_given_columns)
        self.members = [candidates.candidates_of(j) for j in candidates.locate(columns, argument)]
        self.indices = [index for member in self.members for index in member]
        self.dof = n - 1 - len(self.indices)
        if self.dof < 1:
            raise ValueError(f"{argument} has {len(self.indices)} entries, too many for {n} rows")
        raw = candidates.finite_columns(self.indices)
        self.means = raw.mean(axis=1)
        self.y_mean = float(response.mean())
        self.y = response - self.y_mean
        peaks = np.abs(raw).max(axis=1)
        self.scales = np.where(peaks > 0, peaks, 1.0)
        design = np.vstack([np.ones(n), (raw - self.means[:, None]) / self.scales[:, None]])
        self.basis, self.triangle = np.linalg.qr(design.T)
        is_dependent = np.abs(np.diag(self.triangle)[1:]) < _ROUNDING * np.sqrt(n)
        if is_dependent.any():
            column = candidates.describe(self.indices[int(np.argmax(is_dependent))])
            raise ValueError(f"in {argument}, {column} is constant or a combination of the others")
        loadings = self.basis.T @ self.y
        self.residuals = self.y - self.basis @ loadings
        self.rss = float(self.residuals @ self.residuals)
        inverse = np.linalg.inv(self.triangle)[1:]
        self.coef = inverse @ loadings / self.scales
        # Standard errors for a residual variance of 1.
        self.unit_errors = np.linalg.norm(inverse, axis=1) / self.scales

    def single_p_values(self) -> Floats:
        """Return the F-test's P-value of each chosen column, given the others."""
        widths = np.array([len(member) for member in self.members], dtype=np.int64)
        rises = rss_rises(self.triangle, self.basis.T @ self.y, [1, *widths])[1:]
        return single_p_value(self.rss / (self.rss + rises), self.dof, widths)


def by_given_columns(problem: Problem) -> Problem:
    """Return it with one group for each column of X: a category, or a sine without its cosine."""
    candidates = problem.candidates
    return replace(problem, groups=Groups(candidates.shape[1], candidates.sources))


def regression_on(X: Any, y: Any, columns: Any, rows: Any) -> Regression:
    """Return the fit on rows that these keywords describe. A covariance is estimated under it."""
    if not given_keywords(rows):
        return Regression(X, y, columns)
    problem = by_given_columns(problem_on_all_columns(X, y, rows))
    regression = Regression(problem.candidates, problem.y, columns)
    if problem.has_dependent_rows:
        whitened = settled_given(problem, problem.groups.containing(regression.indices))
        regression = Regression(whitened.candidates, whitened.y, columns)
        regression.dependent_problem = problem
    return regression


def block_regression(
    X: Any, y: Any, block: Any, given: Any, rows: Any = ()
) -> tuple[Regression, int]:
    """Return the fit on `given` followed by `block`, and how many of its columns are given."""
    candidates = as_candidates(X)
    before, added = candidates.locate(given, "given"), candidates.locate(block, "block")
    if not added or set(added) & set(before):
        raise ValueError("block must name at least one column, and none that is in given")
    problem = None
    if given_keywords(dict(rows)):
        problem = by_given_columns(problem_on_all_columns(candidates, y, rows))
        candidates, y = problem.candidates, problem.y
    regression = Regression(candidates, y, before + added, "given and block")
    if problem and problem.has_dependent_rows:
        regression.dependent_problem = problem
    return regression, sum(map(len, regression.members[: len(before)]))
