"""Put a selection together: from the papers' parts, or from an extension's where one is asked for.

With the default options, each function here comes down to its last line.
"""

from dataclasses import replace
from typing import Any

from gausscov_core.base.arrays import Floats
from gausscov_core.base.frames import Target
from gausscov_core.candidates.inputs import as_candidates
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.dependence.arguments import given_keywords, named_column_error
from gausscov_core.extensions import rows, rules
from gausscov_core.extensions.sex_chromosomes import heeds_strata, stratified_scorer
from gausscov_core.options import Options, checked, row_keywords_of
from gausscov_core.scoring.base import Scorer
from gausscov_core.selection.loop import Path, walk
from gausscov_core.selection.problem import Problem, make_problem
from gausscov_core.selection.scorers import make_scorer
from gausscov_core.selection.stopping import StoppingRule


def problem_for(X: Any, y: Any, options: Options, estimated_kinships: Any = None) -> Problem:
    """Return the problem that the user's arguments describe, or say what is wrong with them."""
    options = checked(options)
    candidates = as_candidates(X)
    if row_keywords_of(options):
        return rows.problem_with_rows(candidates, y, options, estimated_kinships)
    return make_problem(candidates, y, options)


def problem_on_all_columns(X: Any, y: Any, row_keywords: Any, **options: Any) -> Problem:
    """Return the problem of a procedure that has no `exclude`."""
    keywords, candidates = given_keywords(row_keywords), as_candidates(X)
    if "offset" in keywords:
        rows.refuse_an_offset_for_counts(candidates, y, keywords["offset"])
    problem = problem_for(candidates, y, Options(**options, **keywords))
    if problem.excluded:
        raise named_column_error(problem.candidates, problem.columns_of(problem.excluded)[0])
    return problem


def with_response(problem: Problem, y: Floats, target: Target) -> Problem:
    """Return the same problem for this response, which has a value for each row of the user's X."""
    if problem.treated:
        return rows.for_the_user(problem.treated.model, replace(problem, y=y, target=target))
    return replace(problem, y=y, target=target)


def rule_for(problem: Problem) -> StoppingRule:
    """Return the stopping rule for one selection."""
    if problem.options.null == "permutation" or problem.options.fdr:
        return rules.extended_rule(problem)
    return StoppingRule(problem)


def scorer_for(problem: Problem, source: Standardised | None = None, n_sharing: int = 1) -> Scorer:
    """Return a new scorer. The `n_sharing` selections on one X at a time share a `source`."""
    rule = rule_for(problem)
    if problem.has_dependent_rows:
        return rows.dependent_scorer(problem, rule)
    if heeds_strata(problem):
        return stratified_scorer(problem, rule, source, n_sharing)
    return make_scorer(problem, rule, source, n_sharing)


def select(problem: Problem, scorer: Scorer) -> Path:
    """Return the steps of one selection among all groups that are not excluded."""
    return walk(problem, scorer, rule_for(problem), problem.available(), problem.pool)
