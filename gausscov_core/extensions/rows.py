"""Problems whose rows are weighted, clustered, related or in a series, and their scorer."""

import warnings
from dataclasses import replace
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from gausscov_core.base.validation import check_response
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.inputs import response_for
from gausscov_core.dependence.arguments import checked_rows
from gausscov_core.dependence.model import Part, RowModel
from gausscov_core.dependence.whitened import Whitened
from gausscov_core.dependence.whitening import Whitening
from gausscov_core.extensions.between_clusters import MOST_CLUSTERS, ClusterColumns
from gausscov_core.extensions.dependent_scorer import DependentScorer, Search
from gausscov_core.fit import warn_of
from gausscov_core.options import Options, row_keywords_of
from gausscov_core.scoring.foresight import foresight_for
from gausscov_core.scoring.least_squares import LeastSquaresScorer, Response
from gausscov_core.selection.problem import Problem, make_problem
from gausscov_core.selection.stopping import StoppingRule

# A step with a smaller P-value is so clear that a newer whitening would not overturn it.
_CLEAR_STEP = 1e-3
_known_cluster_columns = WeakKeyDictionary[RowModel, ClusterColumns]()


def problem_with_rows(
    candidates: Candidates, y: Any, options: Options, estimated_kinships: Any = None
) -> Problem:
    """Return the problem for checked options that have keywords on rows."""
    arguments = checked_rows(candidates, row_keywords_of(options))
    problem = make_problem(candidates, y, options, arguments.named_columns)
    excluded = problem.columns_of(problem.excluded)
    return for_the_user(RowModel(candidates, arguments, excluded, estimated_kinships), problem)


def for_the_user(model: RowModel, problem: Problem) -> Problem:
    """Return `treated_by`, and warn of a keyword that does not seem to suit this response."""
    result, doubts = treated_by(model, problem), model.doubts_about(problem.y, problem.options.loss)
    warn_of(doubts)
    assert result.treated
    remarks = (*doubts, *result.treated.remarks)
    return replace(result, treated=replace(result.treated, remarks=remarks))


def refuse_an_offset_for_counts(candidates: Candidates, y: Any, offset: Any) -> None:
    """For a procedure that has least squares alone, and so cannot take the remedy."""
    with warnings.catch_warnings(action="ignore"):  # what they say of labels is said again later
        values = response_for(candidates, y, intercept=False)
        model = RowModel(candidates, checked_rows(candidates, {"offset": offset}), [])
    if model.has_offset_for_counts(values):
        raise ValueError(
            "y holds counts or classes, but this function fits least squares, and would subtract "
            "the offset from y itself. If that is meant, pass y - offset. For a log exposure, use "
            "stepwise with loss='poisson', and a GLM of statsmodels for intervals"
        )


def treated_by(model: RowModel, problem: Problem) -> Problem:
    """Return the problem on the rows that `model` makes. Its y must be the user's own."""
    options = problem.options
    treated = model.treat(problem.y, options.loss)
    try:
        check_response(treated.y, len(treated.y), options.intercept)
    except ValueError as error:
        raise ValueError(f"without the offset and the rows of weight 0, {error}") from None
    in_the_way = [name for name in ("prune", "lookahead") if getattr(options, name)]
    if options.null == "permutation":
        in_the_way.append("null='permutation'")
    if treated.parts and in_the_way:
        raise ValueError(
            f"kinship='estimate' cannot be combined with {in_the_way[0]} on genotypes: each "
            "chromosome is judged against a kinship of its own. Pass the kinship as a matrix"
        )
    return replace(problem, candidates=treated.candidates, y=treated.y, treated=treated)


def whitened(problem: Problem, whitening: Whitening) -> Problem:
    """Return the ordinary problem that remains once the covariance is taken as known."""
    assert problem.treated
    return replace(
        problem,
        candidates=Whitened(problem.candidates, whitening),
        y=whitening.apply(problem.y[None])[0],
        treated=replace(problem.treated, covariance=None, parts=()),
    )


def dependent_scorer(problem: Problem, rule: StoppingRule) -> DependentScorer:
    """Return a new scorer for a problem that has dependent rows."""
    options, treated = problem.options, problem.treated
    assert treated and treated.covariance
    everything = np.arange(problem.groups.count)
    if treated.parts:
        searches = [_search_in(problem, part) for part in treated.parts]
        # The columns on no chromosome are covariates, which are few, or constant.
        others = np.setdiff1d(everything, np.hstack([each.numbers for each in searches]))
        searches.insert(0, Search(treated.covariance, others, None))
    else:
        searches = [Search(treated.covariance, everything, partial(_searcher, problem, rule))]
    level = min(options.fdr or options.alpha, _CLEAR_STEP)
    return DependentScorer(
        problem.candidates,
        Response.of(problem.y, options.intercept),
        options.intercept,
        problem.groups,
        treated.model.weights,
        searches,
        clear_p_value=0.0 if rule.reads_the_rows else level / max(problem.pool, 1),
        of_clusters=_cluster_columns(treated.model),
    )


def _cluster_columns(model: RowModel) -> ClusterColumns | None:
    """All selections under one model share them."""
    if model.clusters is None or model.clusters.max() >= MOST_CLUSTERS:
        return None
    if model not in _known_cluster_columns:
        _known_cluster_columns[model] = ClusterColumns(model.candidates, model.clusters)
    return _known_cluster_columns[model]


def _search_in(problem: Problem, part: Part) -> Search:
    """Return the search among the variants of one part of the genome."""
    numbers = problem.groups.containing(part.columns.tolist())
    columns = problem.columns_of(numbers)
    candidates = problem.candidates.part(np.array(columns))
    chromosomes = set(problem.candidates.details(part.columns.tolist())["chromosome"])
    is_apart = set(problem.candidates.details(columns)["chromosome"]) <= chromosomes
    if candidates is None or not is_apart:
        raise ValueError(
            "kinship='estimate' leaves out the tested chromosome, so each of the groups must "
            "lie on one. Pass the kinship as a matrix"
        )
    groups = problem.groups.restricted_to(numbers)
    own = replace(problem, candidates=candidates, groups=groups, excluded=[], included=[])
    return Search(part.covariance, np.array(numbers), partial(_searcher, own, None))


def _searcher(
    problem: Problem, rule: StoppingRule | None, whitening: Whitening
) -> LeastSquaresScorer:
    """Return the scorer of the whitened columns. Without a `rule` it guesses no steps."""
    problem, intercept = whitened(problem, whitening), problem.options.intercept
    response = Response.of(problem.y, intercept)
    source = problem.standardised(response.unit)
    foresight = None
    if rule and problem.groups.all_single:
        foresight = foresight_for(source, rule.critical_ratios)
    return LeastSquaresScorer(source, response, intercept, problem.groups, foresight)
