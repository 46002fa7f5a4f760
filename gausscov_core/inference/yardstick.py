"""Is Gaussian noise a fair yardstick for these data?"""

import math
from itertools import islice

import numpy as np

from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.stored import Dense
from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.problem import Problem
from gausscov_core.engine.pvalues import pooled_p_value
from gausscov_core.engine.span import Span
from gausscov_core.engine.standardised import Standardised
from gausscov_core.inference.permutation import Rivals
from gausscov_core.scoring.least_squares import Response

# If the yardstick fits, five or more of 19 pass the level once in 500 times.
_PERMUTATIONS, _LEVEL, _TOO_MANY = 19, 0.05, 5
# Where passes are dear, the check ends once fewer than one in this many has passed.
_ENOUGH_FAILURES = 6
MISFIT = (
    "y is skewed, heavy-tailed or a rare event, and so are columns of X: shuffled copies of y pass "
    "these P-values too often, so the selection may be noise. Use null='permutation' (--null "
    "permutation), or transform the data"
)


def yardstick_notes(problem: Problem, source: Standardised | None = None) -> list[str]:
    """For least squares against Gaussian noise. It makes no pass over X if y is near Gaussian."""
    options = problem.options
    if options.loss is not None or options.null != "gaussian":
        return []
    given = [column for group in problem.included for column in problem.groups.members(group)]
    if not given and _is_near_gaussian(problem.y):
        return []
    source = source or problem.standardised()
    span = Span(source, options.intercept)
    span.add(given)
    residual, norm, _ = span.project(Response.of(problem.y, options.intercept).unit)
    if not norm or _is_near_gaussian(residual):
        return []
    available = source.scales > 0
    available[given] = False
    rivals = Rivals(source, Groups(len(available)))
    rivals.given(span.directions, int(options.intercept))
    # One product serves all permutations of a stored X. Otherwise each costs a pass.
    is_stored = isinstance(problem.candidates, Dense) or problem.candidates.offers_rough_products
    rng, passing = np.random.default_rng(options.seed), 0
    singles = rivals.permuted(residual, available, 1, rng, _PERMUTATIONS if is_stored else 1)
    for tried, single in enumerate(islice(singles, _PERMUTATIONS), 1):
        passing += pooled_p_value(single, max(int(available.sum()), 1)) < _LEVEL
        if passing == _TOO_MANY:
            return [MISFIT]
        if not is_stored and tried >= _ENOUGH_FAILURES * (passing + 1):
            break
    return []


def _is_near_gaussian(values: Floats) -> bool:
    """Skewness and excess kurtosis are within three standard errors, or small. Light tails pass."""
    z = values / np.abs(values).max()
    z = z - z.mean()
    squares, n = z * z, len(z)
    if not (variance := squares.mean()):
        return True
    skewness, excess = squares @ z / n / variance**1.5, squares @ squares / n / variance**2 - 3
    return abs(skewness) < max(3 * math.sqrt(6 / n), 0.2) and excess < max(
        3 * math.sqrt(24 / n), 0.3
    )
