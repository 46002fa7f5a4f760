"""The procedures, each as a function that returns the selected columns."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import gausscov_core as gc
from gausscov_core.base.arrays import Floats
from gausscov_core.procedures.boosting import select_without_pairs

ALPHA, FDR = 0.05, 0.05
_SUBSET_COLUMNS, _BOOSTING_ROWS, _PAIRS, _CHOSEN = 10, 30, 20, 5


class Door(NamedTuple):
    """`select` takes X and y, and `null` if `permutes`. Otherwise its remedy is normal scores."""

    select: Callable[..., set[int]]
    q: int = 200
    is_binary: bool = False
    permutes: bool = True
    # Whether it takes all the keywords on rows.
    whitens: bool = True


def _union(fits: Any) -> set[int]:
    return {index for fit in fits for index in fit.indices.tolist()}


def stepwise(X: Floats, y: Floats, **options: Any) -> set[int]:
    if options.get("null") == "permutation":  # as the warning says
        options = {
            key: value for key, value in options.items() if key not in ("lookahead", "prune")
        }
    return _union([gc.stepwise(X, y, ALPHA, **options)])


def repeated(X: Floats, y: Floats, **options: Any) -> set[int]:
    """After the true columns there are two chances: to go on, and to start again."""
    return _union(gc.repeated_stepwise(X, y, ALPHA / 2, **options))


def many(X: Floats, y: Floats, **options: Any) -> set[int]:
    return _union(gc.stepwise_many(X, y[:, None], ALPHA, **options))


def alternatives(X: Floats, y: Floats, **options: Any) -> set[int]:
    """With two signals there are three selections, and each is a chance."""
    return _union(gc.alternative_approximations(X, y, ALPHA / 3, **options))


def subsets(X: Floats, y: Floats, **rows: Any) -> set[int]:
    """Its α is for each member, and a member has a chance in several subsets."""
    return _union(gc.all_subsets(X, y, ALPHA / _SUBSET_COLUMNS / 2, **rows))


def preconditioned(X: Floats, y: Floats, confirm: bool, **rows: Any) -> set[int]:
    return _union([gc.preconditioned_stepwise(X, y, ALPHA, confirm, **rows)])


def boosting(X: Floats, y: Floats) -> set[int]:
    """Return the columns that most of its leave-two-out selections choose, in a sample of those."""
    X, y = X[:_BOOSTING_ROWS], y[:_BOOSTING_ROWS]
    if not np.ptp(y):
        return set()
    gc.boosted_leave_one_out(X, y, ALPHA, max_rounds=1)
    pairs = np.column_stack(np.triu_indices(len(y), 1))
    chosen = select_without_pairs(X, y, pairs[:: len(pairs) // _PAIRS][:_PAIRS], ALPHA).columns
    return set(np.flatnonzero(np.bincount(chosen) > _PAIRS / 2).tolist())


def post_selection(X: Floats, y: Floats, **rows: Any) -> set[int]:
    """It judges the columns of a forward search. Subsets of three sizes are three chances."""
    chosen = gc.stepwise(X, y, 1, max_covariates=_CHOSEN, **rows).indices
    return set(gc.post_selection(X, y, chosen, ALPHA / 3, **rows).indices.tolist())


DOORS = {
    "stepwise": Door(stepwise),
    "prune": Door(partial(stepwise, prune=True)),
    "lookahead": Door(partial(stepwise, lookahead=True)),
    "fdr": Door(partial(stepwise, fdr=FDR)),
    "repeated": Door(repeated),
    "many": Door(many),
    "alternatives": Door(alternatives),
    "subsets": Door(subsets, q=_SUBSET_COLUMNS, permutes=False),
    "ProPre1": Door(partial(preconditioned, confirm=False), permutes=False),
    "ProPre2": Door(partial(preconditioned, confirm=True), permutes=False),
    "boosting": Door(boosting, q=60, is_binary=True, permutes=False, whitens=False),
    "post_selection": Door(post_selection, permutes=False),
    "Huber": Door(partial(stepwise, loss="huber"), q=60, whitens=False),
    "logistic": Door(partial(stepwise, loss="logistic"), q=60, whitens=False, is_binary=True),
    "KL": Door(partial(stepwise, loss="kl"), q=60, whitens=False, is_binary=True),
    "L1": Door(partial(stepwise, loss=gc.L1(599)), q=8, whitens=False),
}
