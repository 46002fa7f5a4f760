"""Several approximations: from what is left, or with each selected covariate left out in turn."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.options import Options
from gausscov_core.engine.problem import make_problem
from gausscov_core.engine.validation import check_count
from gausscov_core.fit import Fit
from gausscov_core.procedures.stepwise import approximate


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
    scorer, available, pool = problem.scorer(), problem.available(), problem.pool
    fits: list[Fit] = []
    while len(fits) < limit:
        fit, found = approximate(problem, scorer, available, pool)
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
    fits: dict[frozenset[int], Fit] = {}
    omissions: set[frozenset[int]] = {frozenset()}
    for _ in range(check_count(depth, "depth") + 1):
        deeper: set[frozenset[int]] = set()
        for omitted in sorted(omissions, key=sorted):
            available = problem.available()
            available[list(omitted)] = False
            fit, found = approximate(problem, scorer, available, problem.pool - len(omitted))
            if found:
                fits.setdefault(frozenset(found), fit)
            deeper.update(omitted | {group} for group in found)
        omissions = deeper
    return sorted(fits.values(), key=lambda fit: fit.rss[-1])


def averaged_fit(fits: Sequence[Fit], X: Any) -> Floats:
    """The mean of the fitted values of several approximations."""
    if not len(fits):
        raise ValueError("fits is empty, so there is nothing to average")
    return np.mean([fit.predict(X) for fit in fits], axis=0)
