"""What the P-values of a selection become, once a sign of dependent rows is allowed for."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import special

from gausscov_core.assembly import scorer_for
from gausscov_core.base.arrays import TINY, Floats
from gausscov_core.base.pvalues import pooled_p_value
from gausscov_core.dependence.arguments import RowArguments
from gausscov_core.dependence.model import RowModel
from gausscov_core.extensions.rows import treated_by
from gausscov_core.options import Options, checked
from gausscov_core.scoring.span import Span
from gausscov_core.selection.loop import enter
from gausscov_core.selection.problem import Problem


class Allowances:
    """Each method returns a P-value for each found group.

    They retrace the steps by least squares, whatever the loss, since only that can be whitened.
    """

    def __init__(self, problem: Problem, found: list[int]) -> None:
        self._problem, self._found = problem, found
        self._widths = np.array([len(problem.groups.members(group)) for group in found])

    def under(self, keywords: RowArguments) -> Floats:
        """With the rows described by these keywords."""
        own = self._own_columns
        return self._pooled(self._singles(treated_by(RowModel(own.candidates, keywords, []), own)))

    def inflated_by(self, factors: Floats | float) -> Floats:
        """With the variance of each step's statistic raised by its factor."""
        statistics = special.chdtri(self._widths, self._singles(self._own_columns))
        return self._pooled(special.chdtrc(self._widths, statistics / np.maximum(factors, 1)))

    def factors_of_unequal_variances(self, span: Span, residual: Floats) -> Floats:
        """Return how far the sandwich HC3 raises each step's variance (MacKinnon and White, 1985).

        `span` ends with the directions of the found groups.
        """
        squares, starts = span.directions**2, np.cumsum(self._widths) - self._widths
        if len(squares) < self._widths.sum():  # some of their columns added nothing
            return np.ones(len(starts))
        left_out = residual / np.maximum(1 - squares.sum(axis=0), np.sqrt(TINY))
        usual = (residual @ residual) / max(len(residual) - len(squares), 1)
        return np.maximum.reduceat(squares[-self._widths.sum() :] @ left_out**2 / usual, starts)

    @cached_property
    def _own_columns(self) -> Problem:
        problem = self._problem
        options = checked(Options(intercept=problem.options.intercept))
        own = problem.restricted_to([*problem.included, *self._found])
        return replace(own, options=options, treated=None)

    def _singles(self, own: Problem) -> Floats:
        """A step that cannot be retraced gets 1."""
        singles = np.ones(own.groups.count)
        try:
            retraced = enter(own, scorer_for(own), list(range(len(singles)))).single_p_values
        except ValueError:  # too few rows or clusters are left for these columns
            retraced = []
        singles[: len(retraced)] = retraced
        return singles[len(own.included) :]

    def _pooled(self, singles: Floats) -> Floats:
        problem = self._problem
        pool = problem.pool - len(problem.included)
        steps = enumerate(singles)
        return np.array([pooled_p_value(p, max(pool - k, 1), problem.options.nu) for k, p in steps])
