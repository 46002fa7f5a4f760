"""Several approximations: from what is left, or with each selected covariate left out in turn."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gausscov_core.engine import batch, small_kernels as small
from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.options import Options
from gausscov_core.engine.problem import Problem, make_problem
from gausscov_core.engine.selection import select, warn_of
from gausscov_core.engine.validation import check_count
from gausscov_core.fit import Fit, origin_of
from gausscov_core.inference.yardstick import yardstick_notes
from gausscov_core.procedures.stepwise import doubter, finish, stepwise
from gausscov_core.scoring.least_squares import Response

# With fewer there are too few steps to repay compiling the loop.
_FEWEST_COMPILED_COLUMNS = 200


def repeated_stepwise(
    X: Any, y: Any, alpha: float = 0.01, max_approximations: int | None = None, **options: Any
) -> Sequence[Fit]:
    """Select, set the selected covariates aside, and select again until none beats noise.

    The pool shrinks as columns are used up. `options` are those of `stepwise`. Section 4.4 of
    Davies and Dümbgen.

    >>> X = np.random.default_rng(0).standard_normal((60, 50))
    >>> X[:, 2] = X[:, 1] + X[:, 2] / 2
    >>> [fit.names for fit in repeated_stepwise(X[:, 1:], X[:, 1] + X[:, 0] / 4)]
    [['x1'], ['x2']]
    """
    problem = make_problem(X, y, Options(alpha, **options))
    limit = problem.groups.count
    if max_approximations is not None:
        limit = check_count(max_approximations, "max_approximations")
    if _suits_compiled_loop(problem):
        return _compiled_repetition(problem, limit)
    scorer, available, pool = problem.scorer(), problem.available(), problem.pool
    fits: list[Fit] = []
    doubts = doubter(problem, scorer)
    while len(fits) < limit:
        path = select(problem, scorer, available, pool)
        fit, found = finish(problem, scorer, path, available, pool, doubts)
        if not found:
            break
        fits.append(fit)
        available[found] = False
        pool -= len(found)
    return fits


def alternative_approximations(
    X: Any, y: Any, alpha: float = 0.01, depth: int = 1, **options: Any
) -> Sequence[Fit]:
    """Select, then select again without each selected covariate in turn, `depth` levels down.

    Returns the distinct selections, smallest RSS first. `options` are those of `stepwise`.

    >>> X = np.random.default_rng(0).standard_normal((60, 50))
    >>> X[:, 2] = X[:, 1] + X[:, 2] / 2
    >>> [fit.names for fit in alternative_approximations(X[:, 1:], X[:, 1] + X[:, 0] / 4)]
    [['x1'], ['x2']]
    """
    problem = make_problem(X, y, Options(alpha, **options))
    scorer = problem.scorer()
    doubts = doubter(problem, scorer)
    fits: dict[frozenset[int], Fit] = {}
    omissions: set[frozenset[int]] = {frozenset()}
    for _ in range(check_count(depth, "depth") + 1):
        deeper: set[frozenset[int]] = set()
        for omitted in sorted(omissions, key=sorted):
            available = problem.available()
            available[list(omitted)] = False
            pool = problem.pool - len(omitted)
            path = select(problem, scorer, available, pool)
            fit, found = finish(problem, scorer, path, available, pool, doubts)
            if found:
                fits.setdefault(frozenset(found), fit)
            deeper.update(omitted | {group} for group in found)
        omissions = deeper
    return sorted(fits.values(), key=lambda fit: fit.rss[-1])


def first_approximations(X: Any, y: Any, count: int, **options: Any) -> list[Fit]:
    """Up to `count` of repeated selection's fits. If there is none, the empty selection."""
    if check_count(count, "n_approximations", 1) > 1:
        if fits := repeated_stepwise(X, y, max_approximations=count, **options):
            return list(fits)
    return [stepwise(X, y, **options)]


def averaged_coefficients(fits: Sequence[Fit]) -> tuple[Floats, float]:
    """One slope for each candidate, and the intercept."""
    slopes = np.zeros(fits[0]._n_columns)
    for fit in fits:
        slopes[fit._candidate_indices] += fit.coef / len(fits)
    return slopes, float(np.mean([fit.intercept for fit in fits]))


def averaged_fit(fits: Sequence[Fit], X: Any) -> Floats:
    """The mean of the fitted values of several approximations."""
    if not len(fits):
        raise ValueError("fits is empty, so there is nothing to average")
    return np.mean([fit.predict(X) for fit in fits], axis=0)


def _suits_compiled_loop(problem: Problem) -> bool:
    """Plain selection on data where a step's Python would cost more than its pass."""
    (n, q), options = problem.candidates.shape, problem.options
    is_bounded = problem.included or options.min_covariates or options.max_covariates is not None
    if options.null != "gaussian" or options.lookahead or options.fdr:
        return False
    is_simple = options.intercept and options.alpha < 1 and not (options.prune or is_bounded)
    return problem.is_plain and is_simple and q >= _FEWEST_COMPILED_COLUMNS and n * q <= batch.SMALL


def _compiled_repetition(problem: Problem, limit: int) -> list[Fit]:
    candidates, options = problem.candidates, problem.options
    shared = batch.SharedColumns(candidates, ignored=problem.excluded)
    response, nothing = Response.of(problem.y, intercept=True), np.empty((1, 0), dtype=np.int64)
    task = batch.Tasks(response.unit[None], np.array([response.noise]), nothing, nothing)
    rule = batch.Rule(options.alpha, options.nu, problem.pool, max(limit, 1))
    log = batch.logged_selections(shared, rule, task)
    columns, p_values = (
        log[:, small.COLUMN].astype(np.int64),
        batch.logged_p_values(log, options.nu),
    )
    rss = (log[:, small.NORM] * response.norm) ** 2
    slopes = log[:, small.COEFFICIENT] * response.norm * shared.source.scales[columns]
    levels = slopes * shared.source.means[columns]
    ends, fits = np.flatnonzero(log[:, small.IS_STEP] == 0).tolist(), []
    notes = yardstick_notes(problem, shared.source) if ends[0] and limit else []
    warn_of(notes)
    excluded = tuple(problem.excluded)
    for start, end in zip([0, *(end + 1 for end in ends)], ends[:limit], strict=False):
        if start == end:
            break
        next_index = int(columns[end]) if columns[end] >= 0 else None
        fits.append(
            Fit(
                **origin_of(candidates, columns[start:end].tolist(), next_index),
                steps=np.arange(1, end - start + 1),
                p_values=p_values[start:end],
                rss=rss[start:end],
                initial_rss=response.norm * response.norm,
                coef=slopes[start:end],
                intercept=response.mean - float(levels[start:end].sum()),
                stop_reason=_stop_reason(log[end]),
                next_p_value=None if next_index is None else float(p_values[end]),
                notes=tuple(notes),
                alpha=options.alpha,
                _excluded=excluded,
                _inverse_link=None,
                _threshold_basis=(shared.dof, int(log[start, small.POOL]), options.nu),
            )
        )
    return fits


def _stop_reason(row: Floats) -> str:
    if row[small.COLUMN] >= 0:
        return "p_value"
    if row[small.NORM] == 0:
        return "exact_fit"
    return "no_degrees_of_freedom" if row[small.DOF] < 1 else "no_candidates"
