"""Dependent rows for procedures that hold the covariance at one estimate, and whiten once."""

from dataclasses import replace
from typing import Any

from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.inputs import as_candidates
from gausscov_core.dependence.arguments import given_keywords, named_column_error
from gausscov_core.fit import Fit
from gausscov_core.scoring.base import Scorer
from gausscov_core.scoring.dependent import DependentScorer
from gausscov_core.selection.loop import Path, enter, retraced, select, to_fit
from gausscov_core.selection.options import Options
from gausscov_core.selection.problem import Problem, make_problem


def problem_on_all_columns(X: Any, y: Any, rows: Any, **options: Any) -> Problem:
    """Return the problem of a procedure that has no `exclude`. `rows` are its keywords on rows."""
    problem = make_problem(X, y, Options(**options, **given_keywords(rows)))
    if problem.excluded:
        raise named_column_error(problem.candidates, problem.columns_of(problem.excluded)[0])
    return problem


def refuse_rows(rows: Any, procedure: str, reason: str) -> None:
    """Raise an error if any keyword on rows was given to a procedure that can take none."""
    if given := given_keywords(rows):
        raise ValueError(f"{procedure} takes no {next(iter(given))}: {reason}")


def settled(problem: Problem) -> Problem:
    """Return the problem whitened by the estimate at the end of its stepwise selection."""
    if not problem.covariance:
        return problem
    scorer = problem.dependent_scorer()
    select(problem, scorer, problem.available(), problem.pool)
    return problem.whitened(scorer.whitening)


def settled_given(problem: Problem, given: list[int], tested: int | None = None) -> Problem:
    """Return the problem whitened by the estimate under these groups, for a test of another."""
    if not problem.covariance:
        return problem
    scorer = scorer_given(problem, given)
    return problem.whitened(scorer.whitening if tested is None else scorer.whitening_for(tested))


def fit_on_original_scale(problem: Problem, scorer: Scorer, path: Path) -> Fit:
    """Return the fit of a path that `scorer` has just walked on the settled `problem`."""
    if problem.covariance:
        scorer = problem.scorer()
        path = retraced(problem, scorer, path)
    return to_fit(problem, scorer, path)


def scorer_given(problem: Problem, groups: list[int]) -> DependentScorer:
    scorer = problem.dependent_scorer()
    enter(problem, scorer, groups)
    return scorer


def by_given_columns(problem: Problem) -> Problem:
    """Return it with one group for each column of X: a category, or a sine without its cosine."""
    candidates = problem.candidates
    return replace(problem, groups=Groups(candidates.shape[1], candidates.sources))


def problem_of(fit: Fit, X: Any, y: Any) -> Problem:
    """Return the least-squares problem on the rows of a fit, with a group for each candidate."""
    candidates = as_candidates(X)
    if candidates.shape[1] != fit._n_columns:
        raise ValueError(
            f"X has {candidates.shape[1]} columns, but the fit was made on {fit._n_columns}"
        )
    rows = dict(fit._rows or {})
    if not fit._is_least_squares:  # its offset is on the scale of the link
        rows.pop("offset", None)
    excluded = [candidates.given_column(index) for index in fit._excluded]
    options = Options(intercept=fit._has_intercept, exclude=excluded, **rows)
    problem = make_problem(candidates, y, options, fit._estimated_kinships)
    return replace(problem, groups=Groups(fit._n_columns), excluded=list(fit._excluded))
