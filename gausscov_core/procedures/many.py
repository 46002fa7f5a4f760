"""Selections for many responses on one X."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from itertools import chain
from typing import Any

import numpy as np

from gausscov_core.assembly import problem_for, rule_for, scorer_for, with_response
from gausscov_core.base.arrays import Floats
from gausscov_core.base.frames import Target, as_pandas, in_order_of, response_values
from gausscov_core.base.threads import borrowed_threads
from gausscov_core.base.validation import check_response, is_frame, numeric_array
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.inputs import as_candidates
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.fit import Fit, each_warning_once
from gausscov_core.guard.fits import Guard
from gausscov_core.options import Options
from gausscov_core.procedures.forward import finish, solved
from gausscov_core.scoring.base import Scorer
from gausscov_core.selection.loop import enter, steps
from gausscov_core.selection.problem import Problem

# With more selections in one pass, each gains no further time.
_MAX_SHARING = 256
# Working memory is at most this share of the room of X, and at most so many bytes.
_SHARE_OF_X, _MAX_BYTES = 0.25, 1e9
# Bytes that all selections share, for each column and in any case, and that each one needs.
_SHARED_BYTES_A_COLUMN, _SHARED_BYTES = 60, 3e6
_OWN_BYTES_A_COLUMN, _OWN_BYTES_A_ROW = 14, 80
_BYTES_OF_A_FIT, _OWN_BYTES_IN_A_PASS = 5000, 40_000

# A scorer that has paused, and the vectors whose products with X it waits for.
Need = tuple[Scorer, Floats]


@each_warning_once()
def stepwise_many(
    X: Any, Y: Any, alpha: float = 0.01, *arguments: Any, **options: Any
) -> Sequence[Fit]:
    """Run `stepwise` for each of several responses on one X.

    The results are those of separate calls. Least-squares selections on a large X share their
    passes over it, which is faster.

    Parameters
    ----------
    X : array-like of shape (n, q)
        The candidates, as for `stepwise`.
    Y : array-like of shape (n, k)
        One column for each response.
    alpha : float, default 0.01
        A covariate enters only if its P-value is below this.
    *arguments, **options
        The other options of `stepwise`. They hold for every response.

    Returns
    -------
    list of Fit
        One fit for each column of Y.

    References
    ----------
    Davies and Dümbgen (2019), A Model-free Approach to Linear Least Squares Regression,
    arXiv:1906.01990, section 4.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 100))
    >>> Y = 2 * X[:, [7, 3]] + rng.standard_normal((60, 2))
    >>> [fit.names for fit in gc.stepwise_many(X, Y)]
    [['x8'], ['x4']]
    """
    candidates = as_candidates(X)
    settings = Options(alpha, *arguments, **options)
    Y = as_pandas(in_order_of(candidates.row_labels, Y))
    responses = _responses(Y, candidates.shape[0], bool(settings.intercept))
    first = problem_for(candidates, responses[0][0], settings)
    problems = [with_response(first, y, target) for y, target in responses]
    if any(each.has_dependent_rows or each.candidates is not first.candidates for each in problems):
        return [solved(problem) for problem in problems]  # each has a whitening of its own
    source = first.standardised()
    shares_passes = first.is_plain and candidates.offers_rough_products
    with borrowed_threads() if shares_passes else nullcontext():
        return _side_by_side(problems, source, _n_sharing(candidates, len(problems)))


def _responses(Y: Any, n_rows: int, intercept: bool) -> list[tuple[Floats, Target]]:
    matrix = Y if is_frame(Y) else numeric_array(Y, "Y")
    if matrix.ndim != 2 or not matrix.shape[1]:
        raise ValueError(f"Y must have one column for each response, but has shape {matrix.shape}")
    responses = []
    for k in range(matrix.shape[1]):
        try:
            values, target = response_values(Y.iloc[:, k] if is_frame(Y) else matrix[:, k])
            responses.append((check_response(values, n_rows, intercept), target))
        except ValueError as error:
            name = f" ({str(Y.columns[k])!r})" if is_frame(Y) else ""
            raise ValueError(f"column {k + 1}{name} of Y: {error}") from None
    return responses


def _n_sharing(candidates: Candidates, n_responses: int) -> int:
    """Return how many selections can be under way at once within the working memory."""
    n, q = candidates.shape
    working_memory = min(_SHARE_OF_X * candidates.budget_bytes, _MAX_BYTES)
    all_responses = (8 * n + _BYTES_OF_A_FIT) * n_responses
    shared = _SHARED_BYTES + _SHARED_BYTES_A_COLUMN * q + all_responses
    one_selection = _OWN_BYTES_A_COLUMN * q + _OWN_BYTES_A_ROW * n + _OWN_BYTES_IN_A_PASS
    fitting = int((working_memory - shared) / one_selection)
    return max(min(fitting, _MAX_SHARING, n_responses), 1)


def _side_by_side(problems: list[Problem], source: Standardised, n_sharing: int) -> list[Fit]:
    """Return the fits. Up to `n_sharing` selections run until each needs a pass, and share it."""
    fits: dict[int, Fit] = {}

    def run_with_pauses(number: int) -> Iterator[Need]:
        problem = problems[number]
        scorer = scorer_for(problem, source, n_sharing)
        rule = rule_for(problem)
        path = enter(problem, scorer, problem.included)
        for available in steps(problem, scorer, rule, path, problem.available(), problem.pool):
            while (vectors := scorer.wanted(available)) is not None:
                yield scorer, vectors
        guard = Guard(problem, source) if problem.options.guard else None
        fits[number], _ = finish(problem, scorer, path, problem.available(), problem.pool, guard)

    not_started = map(run_with_pauses, range(len(problems)))
    running: list[Iterator[Need]] = []
    while len(fits) < len(problems):
        paused, needs = [], []
        for selection in chain(running, not_started):
            need = next(selection, None)
            if need:
                paused.append(selection)
                needs.append(need)
            if len(paused) == n_sharing:
                break
        running = paused
        if needs:
            _serve_in_one_pass(source, needs)
    return [fits[number] for number in range(len(problems))]


def _serve_in_one_pass(source: Standardised, needs: list[Need]) -> None:
    products = source.rough_products(np.vstack([vectors for _, vectors in needs]))
    start = 0
    for scorer, vectors in needs:
        scorer.receive(products[start : start + len(vectors)])
        start += len(vectors)
