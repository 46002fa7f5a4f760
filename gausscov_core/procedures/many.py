"""Selections for many responses on one X."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from gausscov_core.candidates import as_candidates
from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.frames import as_pandas, in_order_of, response_values
from gausscov_core.engine.options import Options
from gausscov_core.engine.problem import Problem, make_problem
from gausscov_core.engine.selection import enter, steps
from gausscov_core.engine.standardised import Standardised
from gausscov_core.engine.threads import borrowed_threads
from gausscov_core.engine.validation import check_response, is_frame, numeric_array
from gausscov_core.fit import Fit
from gausscov_core.procedures.stepwise import doubter, finish
from gausscov_core.scoring.least_squares import LeastSquaresScorer

_MAX_SHARING, _MAX_BYTES = 256, 1e9


def stepwise_many(
    X: Any, Y: Any, alpha: float = 0.01, *arguments: Any, **options: Any
) -> Sequence[Fit]:
    """`stepwise` for each column of Y, with the same options and the same results.

    Least-squares selections on a large X share their passes over it.

    >>> X = np.random.default_rng(0).standard_normal((60, 102))
    >>> [fit.names for fit in stepwise_many(X[:, :100], 2 * X[:, [7, 3]] + X[:, 100:])]
    [['x8'], ['x4']]
    """
    candidates, settings = as_candidates(X, dummies=True), Options(alpha, *arguments, **options)
    responses = _responses(
        as_pandas(in_order_of(candidates.row_labels, Y)),
        candidates.shape[0],
        bool(settings.intercept),
    )
    first = make_problem(candidates, responses[0], settings)
    problems, source = [replace(first, y=y) for y in responses], first.standardised()
    n, q = candidates.shape
    # What the selections share, and then those under way, fit in a quarter of the room of X.
    room = int(
        np.clip(
            (min(candidates.budget_bytes / 4, _MAX_BYTES) - 60 * q - 8 * n * len(problems) - 3e6)
            / (14 * q + 80 * n),
            1,
            _MAX_SHARING,
        )
    )
    shares_passes = first.is_plain and candidates.offers_rough_products
    with borrowed_threads() if shares_passes else nullcontext():
        return _side_by_side(problems, source, min(room, len(problems)))


def _responses(Y: Any, n_rows: int, intercept: bool) -> list[Floats]:
    matrix = Y if is_frame(Y) else numeric_array(Y, "Y")
    if matrix.ndim != 2 or not matrix.shape[1]:
        raise ValueError(f"Y must have one column for each response, but has shape {matrix.shape}")
    responses = []
    for k in range(matrix.shape[1]):
        try:
            responses.append(
                check_response(
                    response_values(Y.iloc[:, k], None) if is_frame(Y) else matrix[:, k],
                    n_rows,
                    intercept,
                )
            )
        except ValueError as error:
            name = f" ({str(Y.columns[k])!r})" if is_frame(Y) else ""
            raise ValueError(f"column {k + 1}{name} of Y: {error}") from None
    return responses


def _side_by_side(problems: list[Problem], source: Standardised, n_sharing: int) -> list[Fit]:
    fits: dict[int, Fit] = {}

    def needs(number: int) -> Iterator[tuple[LeastSquaresScorer, Floats]]:
        """Run one selection, and pause whenever it needs a pass."""
        problem = problems[number]
        scorer = problem.scorer(source, n_sharing)
        path = enter(problem, scorer, problem.included)
        for available in steps(problem, scorer, path, problem.available(), problem.pool):
            if isinstance(scorer, LeastSquaresScorer):
                while (vectors := scorer.wanted(available)) is not None:
                    yield scorer, vectors
        fits[number] = finish(
            problem, scorer, path, problem.available(), problem.pool, doubter(problem, scorer)
        )[0]

    waiting = map(needs, range(len(problems)))
    running: list[Iterator[tuple[LeastSquaresScorer, Floats]]] = []
    while len(fits) < len(problems):
        paused = []
        for selection in chain(running, waiting):
            if need := next(selection, None):
                paused.append((selection, *need))
            if len(paused) == n_sharing:
                break
        running = [selection for selection, _, _ in paused]
        if paused:
            _serve(source, [(scorer, vectors) for _, scorer, vectors in paused])
    return [fits[number] for number in range(len(problems))]


def _serve(source: Standardised, needs: list[tuple[LeastSquaresScorer, Floats]]) -> None:
    products, start = source.rough_products(np.vstack([vectors for _, vectors in needs])), 0
    for scorer, vectors in needs:
        scorer.receive(products[start : start + len(vectors)])
        start += len(vectors)
