"""Dependent rows for procedures that hold the covariance at one estimate, and whiten once."""

from dataclasses import replace

from gausscov_core.extensions.dependent_scorer import DependentScorer
from gausscov_core.extensions.rows import dependent_scorer, whitened
from gausscov_core.fit import Fit
from gausscov_core.scoring.base import Scorer
from gausscov_core.selection.loop import Path, enter, walk
from gausscov_core.selection.problem import Problem
from gausscov_core.selection.result import to_fit
from gausscov_core.selection.stopping import StoppingRule


def settled(problem: Problem) -> Problem:
    """Return the problem whitened by the estimate at the end of its stepwise selection."""
    if not problem.has_dependent_rows:
        return problem
    rule = StoppingRule(problem)
    scorer = dependent_scorer(problem, rule)
    walk(problem, scorer, rule, problem.available(), problem.pool)
    return whitened(problem, scorer.whitening())


def settled_given(problem: Problem, given: list[int], tested: int | None = None) -> Problem:
    """Return the problem whitened by the estimate under these groups, for a test of another."""
    if not problem.has_dependent_rows:
        return problem
    scorer = scorer_given(problem, given)
    return whitened(problem, scorer.whitening() if tested is None else scorer.whitening_for(tested))


def scorer_given(problem: Problem, groups: list[int]) -> DependentScorer:
    scorer = dependent_scorer(problem, StoppingRule(problem))
    enter(problem, scorer, groups)
    return scorer


def retraced(problem: Problem, scorer: Scorer, path: Path) -> Path:
    """Return a path of the whitened problem with the RSS of `problem`, whose scorer walks it."""
    walked = enter(problem, scorer, path.groups)
    return replace(path, initial_rss=walked.initial_rss, rss=walked.rss, threshold_basis=None)


def fit_on_original_scale(problem: Problem, scorer: Scorer, path: Path) -> Fit:
    """Return the fit of a path that `scorer` has just walked on the settled `problem`."""
    if problem.has_dependent_rows:
        scorer = dependent_scorer(problem, StoppingRule(problem))
        path = retraced(problem, scorer, path)
    return to_fit(problem, scorer, path)
