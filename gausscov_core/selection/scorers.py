"""Choose the scorer for a problem. Those of least squares differ only in speed."""

from gausscov_core.candidates.standardised import Standardised
from gausscov_core.losses import Loss
from gausscov_core.scoring.absolute import AbsoluteScorer
from gausscov_core.scoring.base import Scorer
from gausscov_core.scoring.foresight import foresight_for
from gausscov_core.scoring.least_squares import LeastSquaresScorer, Response
from gausscov_core.scoring.small import SmallScorer, is_small
from gausscov_core.scoring.smooth import SmoothScorer
from gausscov_core.scoring.tall import factored_scorer
from gausscov_core.selection.problem import Problem
from gausscov_core.selection.stopping import StoppingRule


def make_scorer(
    problem: Problem, rule: StoppingRule, source: Standardised | None = None, n_sharing: int = 1
) -> Scorer:
    """Return a new scorer. The `n_sharing` selections on one X at a time share a `source`."""
    loss = problem.treated.loss if problem.treated else problem.options.loss
    if loss is None:
        return _least_squares_scorer(problem, rule, source, n_sharing)
    data = (source or problem.standardised(), problem.y, problem.options.intercept, problem.groups)
    if isinstance(loss, Loss):
        return SmoothScorer(*data, loss)
    return AbsoluteScorer(*data, loss, rule.single_level())


def _least_squares_scorer(
    problem: Problem, rule: StoppingRule, source: Standardised | None, n_sharing: int
) -> Scorer:
    intercept, groups = problem.options.intercept, problem.groups
    if source is None and not rule.reads_the_rows:
        factored = factored_scorer(problem.candidates, problem.y, intercept, groups)
        if factored:
            return factored
    response = Response.of(problem.y, intercept)
    source = source or problem.standardised(response.unit)
    if not groups.all_single:
        return LeastSquaresScorer(source, response, intercept, groups)
    if is_small(problem.candidates):
        return SmallScorer(source, response, intercept, rule.critical_ratios)
    foresight = foresight_for(source, rule.critical_ratios, n_sharing)
    return LeastSquaresScorer(source, response, intercept, groups, foresight)
