"""The guard: is Gaussian noise a fair yardstick for these data?"""

import math
from functools import cached_property
from itertools import islice

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_core.base.pvalues import pooled_p_value
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.candidates.stored import Dense
from gausscov_core.scoring.base import Scorer
from gausscov_core.scoring.least_squares import LeastSquaresScorer, Response
from gausscov_core.scoring.span import Span
from gausscov_core.selection.permutation import Rivals
from gausscov_core.selection.problem import Problem

# If the yardstick fits, five or more of 19 pass the level once in 500 times.
_PERMUTATIONS, _LEVEL, _TOO_MANY = 19, 0.05, 5
# Where passes are dear, the check ends once fewer than one in this many has passed.
_ENOUGH_FAILURES = 6
# Skewness and excess kurtosis count if they exceed both so many standard errors and these sizes.
_STANDARD_ERRORS, _SMALL_SKEWNESS, _SMALL_KURTOSIS = 3, 0.2, 0.3
MISFIT = (
    "y is skewed, heavy-tailed or a rare event, and so are columns of X: shuffled copies of y pass "
    "these P-values too often, so the selection may be noise. Use null='permutation' (--null "
    "permutation), or transform the data"
)


class Guard:
    """The check for one problem. It runs when its notes are first asked for, and only once."""

    def __init__(self, problem: Problem, source: Standardised | None = None) -> None:
        """A `source` that is at hand spares a pass over X."""
        self._problem, self._source = problem, source

    @classmethod
    def beside(cls, problem: Problem, scorer: Scorer) -> "Guard":
        """Return the guard for a problem whose columns `scorer` may have standardised already."""
        if type(scorer) is LeastSquaresScorer:  # its subclass has only a factor of the rows
            return cls(problem, scorer.residual_space()[0])
        return cls(problem)

    @cached_property
    def notes(self) -> list[str]:
        """The doubts about a least-squares selection. If y is near Gaussian, X is not read."""
        problem, options = self._problem, self._problem.options
        if options.loss is not None or options.null != "gaussian":
            return []
        given = problem.columns_of(problem.included)
        if not given and _is_near_gaussian(problem.y):
            return []
        source = self._source or problem.standardised()
        span = Span(source, options.intercept)
        span.add(given)
        residual, norm, _ = span.project(Response.of(problem.y, options.intercept).unit)
        if not norm or _is_near_gaussian(residual):
            return []
        return [MISFIT] if self._shuffles_pass_too_often(source, span, residual) else []

    def _shuffles_pass_too_often(self, source: Standardised, span: Span, residual: Floats) -> bool:
        candidates, options = self._problem.candidates, self._problem.options
        available = source.scales > 0
        available[span.columns] = False
        pool = max(int(available.sum()), 1)
        rivals = Rivals(source, Groups(len(available)))
        rivals.given(span.directions, int(options.intercept))
        # One product serves all permutations of a stored X. Otherwise each costs a pass.
        is_stored = isinstance(candidates, Dense) or candidates.offers_rough_products
        rng = np.random.default_rng(options.seed)
        singles = rivals.permuted(residual, available, 1, rng, _PERMUTATIONS if is_stored else 1)
        passing = 0
        for tried, single in enumerate(islice(singles, _PERMUTATIONS), 1):
            passing += pooled_p_value(single, pool) < _LEVEL
            if passing == _TOO_MANY:
                return True
            if not is_stored and tried >= _ENOUGH_FAILURES * (passing + 1):
                break
        return False


def _is_near_gaussian(values: Floats) -> bool:
    """Return whether skewness and excess kurtosis are small or within chance. Light tails pass."""
    z = values / np.abs(values).max()
    z = z - z.mean()
    squares, n = z * z, len(z)
    variance = squares.mean()
    if not variance:
        return True
    skewness = squares @ z / n / variance**1.5
    kurtosis = squares @ squares / n / variance**2 - 3
    most_skewness = max(_STANDARD_ERRORS * math.sqrt(6 / n), _SMALL_SKEWNESS)
    most_kurtosis = max(_STANDARD_ERRORS * math.sqrt(24 / n), _SMALL_KURTOSIS)
    return abs(skewness) < most_skewness and kurtosis < most_kurtosis
