"""The guard of a graph. Its level is too small for shuffles of one node, so it shuffles many."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints, blocks
from gausscov_core.base.frames import Target
from gausscov_core.base.pvalues import pooled_p_value, single_p_value
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.extensions.rivals import shuffles
from gausscov_core.guard import doubts, limits
from gausscov_core.guard.rows import RowCheck
from gausscov_core.guard.shape import irregularity
from gausscov_core.guard.shuffles import Shuffles
from gausscov_core.guard.wild_rows import is_wild, outstanding_row
from gausscov_core.options import Options, checked
from gausscov_core.scoring.span import Span
from gausscov_core.selection.problem import Problem


def doubts_about_graph(
    source: Standardised,
    given: Candidates,
    selections: Ints,
    p_values: Floats,
    options: Options,
    row_keywords: Collection[str],
) -> list[str]:
    """Return the doubts. `selections` has each node beside one that it selected, at `p_values`.

    `source` has the columns that were searched, and `given` is the user's X.
    """
    if not len(selections) or options.alpha == 1:
        return []
    weakest_first = selections[np.argsort(-p_values, kind="stable")]
    about_columns = None
    if options.null != "permutation":
        about_columns = _doubt_about_columns(source, weakest_first, p_values.max())
    about_rows = None
    has_wild_row = about_columns and doubts.WILD in about_columns  # then all columns look alike
    if not has_wild_row and set(row_keywords) <= {"weights"}:
        facts = given.row_facts if len(given) == len(source.candidates) else {}
        about_rows = _doubt_about_rows(source, weakest_first, facts, bool(row_keywords))
    return list(filter(None, [about_rows, about_columns]))


def _doubt_about_columns(source: Standardised, pairs: Ints, largest_p_value: float) -> str | None:
    n, q = source.candidates.shape
    most = max(limits.MOST_NUMBERS_OF_A_GRAPH // n, 2)
    weakest = pairs[: min(limits.MOST_EDGES, most)]
    nodes, neighbours = source.take(weakest[:, 0]), source.take(weakest[:, 1])
    row = outstanding_row(np.vstack([nodes, neighbours]))
    if row is not None and is_wild(source, row):
        shares = nodes[:, row] * neighbours[:, row] / np.einsum("ij,ij->i", nodes, neighbours)
        if (np.abs(shares) > limits.SHARE_OF_ONE_ROW).any():
            return doubts.wild_row(row)
    departures = np.concatenate([irregularity(source.take(np.arange(q)[p])) for p in blocks(q, n)])
    columns = source.take(_most_irregular(departures, min(limits.MOST_SEARCHED, most)))
    # A node can look Gaussian until a neighbour has been taken out of it.
    residuals = nodes - np.einsum("ij,ij->i", nodes, neighbours)[:, None] * neighbours
    targets = np.vstack([columns, residuals[np.unique(weakest[:, 0], return_index=True)[1]]])
    targets = targets[_most_irregular(irregularity(targets), min(limits.MOST_TARGETS, q))]
    if not len(columns) or not len(targets):
        return None
    rivals = (pooled_p_value(each, q - 1) for each in _best_of_shuffles(targets, columns))
    # Only this share of all pairs is searched, so fewer shuffles may pass, and fewer may win.
    searched = len(targets) * len(columns) / q**2
    shuffled = Shuffles(rivals, limits.LEVEL / q / searched)
    if shuffled.cast_doubt_on(largest_p_value, limits.LEVEL * searched):
        return f"{doubts.GRAPH_MISFIT}. {doubts.PERMUTE}"
    return None


def _doubt_about_rows(
    source: Standardised, pairs: Ints, row_facts: Mapping[str, Any], is_whitened: bool
) -> str | None:
    """A few nodes of the first pairs are checked as selections, and most must show a sign."""
    nodes = list(dict.fromkeys(pairs[: limits.MOST_EDGES, 0].tolist()))[: limits.CHECKED_NODES]
    signs: list[str] = []
    for count, node in enumerate(nodes, 1):
        check = _check_of(node, pairs[pairs[:, 0] == node, 1].tolist(), source)
        if sign := next(check.signs(row_facts), None):
            signs.append(doubts.dependent_rows(sign.text, "", sign.remedy, is_whitened))
        if 2 * max(len(signs), count - len(signs)) > len(nodes):  # the rest cannot change it
            break
    return signs[0] if 2 * len(signs) > len(nodes) else None


def _check_of(node: int, neighbours: list[int], source: Standardised) -> RowCheck:
    y = source.column(node)
    q = source.candidates.shape[1]
    span = Span(source, intercept=True)
    span.add(neighbours)
    residual, norm, _ = span.project(y, source.noise[node])
    options = checked(Options())
    problem = Problem(source.candidates, y, Target(), Groups(q), options, [node], [], q - 1)
    return RowCheck(problem, neighbours, residual * (norm > 0), lambda: span, lambda: source)


def _most_irregular(departures: Floats, count: int) -> Ints:
    order = np.argsort(-departures, kind="stable")[:count]
    return order[departures[order] > 1]


def _best_of_shuffles(targets: Floats, columns: Floats) -> Iterator[float]:
    """Yield the single P-value of the best pair, each time that the targets are shuffled."""
    rng = np.random.default_rng(limits.SEED)
    n = targets.shape[1]
    units = (targets / np.linalg.norm(targets, axis=1, keepdims=True)).astype(np.float32)
    others = np.ascontiguousarray(columns.T, dtype=np.float32)
    while True:
        largest = float(np.abs(shuffles(units, 1, rng) @ others).max())
        yield float(single_p_value(max(1 - largest**2, 0), n - 2))
