"""The guard of a graph. Its level is too small for shuffles of one node, so it shuffles many."""

from collections.abc import Iterator

import numpy as np

from gausscov_core.base.arrays import Floats, Ints, blocks
from gausscov_core.base.frames import Target
from gausscov_core.base.pvalues import pooled_p_value, single_p_value
from gausscov_core.base.shape import irregularity
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.dependence.model import RowModel
from gausscov_core.scoring.span import Span
from gausscov_core.selection import doubts
from gausscov_core.selection.dependence_guard import DependenceCheck
from gausscov_core.selection.options import Options, checked
from gausscov_core.selection.problem import Problem
from gausscov_core.selection.shuffles import LEVEL, Shuffles
from gausscov_core.selection.wild_rows import is_wild, outstanding_row

# False edges come from the most irregular columns, so only these are shuffled and searched.
_MOST_TARGETS, _MOST_COLUMNS = 128, 256
_MOST_EDGES, _CHECKED_NODES = 256, 3
# An edge rests on a row that gives this share of its correlation.
_SHARE_OF_ONE_ROW = 1 / 3
# The columns that are looked at have at most so many numbers together.
_MOST_NUMBERS = 1 << 22


def notes_on_graph(
    source: Standardised, selections: Ints, p_values: Floats, seed: int
) -> list[str]:
    """Return the doubts about a graph. `selections` has each node with one that it selected."""
    if not len(selections):
        return []
    n, q = source.candidates.shape
    most = max(_MOST_NUMBERS // n, 2)
    weakest = selections[np.argsort(-p_values, kind="stable")[: min(_MOST_EDGES, most)]]
    nodes, neighbours = source.take(weakest[:, 0]), source.take(weakest[:, 1])
    row = outstanding_row(np.vstack([nodes, neighbours]))
    if row is not None and is_wild(source, row):
        shares = nodes[:, row] * neighbours[:, row] / np.einsum("ij,ij->i", nodes, neighbours)
        if (np.abs(shares) > _SHARE_OF_ONE_ROW).any():
            return [doubts.wild_row(row)]
    departures = np.concatenate([irregularity(source.take(np.arange(q)[p])) for p in blocks(q, n)])
    columns = source.take(_most_irregular(departures, min(_MOST_COLUMNS, most)))
    # A node can look Gaussian until a neighbour has been taken out of it.
    residuals = nodes - np.einsum("ij,ij->i", nodes, neighbours)[:, None] * neighbours
    targets = np.vstack([columns, residuals[np.unique(weakest[:, 0], return_index=True)[1]]])
    targets = targets[_most_irregular(irregularity(targets), min(_MOST_TARGETS, q))]
    if not len(columns) or not len(targets):
        return []
    rivals = (pooled_p_value(each, q - 1) for each in _best_of_shuffles(targets, columns, seed))
    # Only this share of all pairs is searched, so fewer shuffles may pass, and fewer may win.
    searched = len(targets) * len(columns) / q**2
    if Shuffles(rivals, LEVEL / q / searched).cast_doubt_on(p_values.max(), LEVEL * searched):
        return [f"{doubts.GRAPH_MISFIT}. {doubts.PERMUTE}"]
    return []


def notes_on_rows(
    source: Standardised, given: Candidates, rows: RowModel | None, pairs: Ints, notes: list[str]
) -> list[str]:
    """Return the `notes` with the doubt about dependent rows. The weakest of `pairs` come first.

    A few of their nodes are checked as selections of their own, and most must show a sign.
    """
    if any(doubts.WILD in note for note in notes):  # one such row makes all columns look alike
        return notes
    nodes = list(dict.fromkeys(pairs[:_MOST_EDGES, 0].tolist()))[:_CHECKED_NODES]
    facts = given.row_facts if len(given) == len(source.candidates) else {}
    checks = (
        _check_of(node, pairs[pairs[:, 0] == node, 1].tolist(), source, rows) for node in nodes
    )
    signs: list[str] = []
    for count, check in enumerate(checks, 1):
        signs += filter(None, [check.doubt(facts)])
        if 2 * max(len(signs), count - len(signs)) > len(nodes):  # the rest cannot change it
            break
    return [signs[0], *notes] if 2 * len(signs) > len(nodes) else notes


def _check_of(
    node: int, neighbours: list[int], source: Standardised, rows: RowModel | None
) -> DependenceCheck:
    y, q, span = source.column(node), source.candidates.shape[1], Span(source, intercept=True)
    span.add(neighbours)
    residual, norm, _ = span.project(y, source.noise[node])
    options = checked(Options())
    problem = Problem(source.candidates, y, Target(), Groups(q), options, [node], [], q - 1, rows)
    return DependenceCheck(problem, neighbours, residual * (norm > 0), lambda: span, lambda: source)


def _most_irregular(departures: Floats, count: int) -> Ints:
    order = np.argsort(-departures, kind="stable")[:count]
    return order[departures[order] > 1]


def _best_of_shuffles(targets: Floats, columns: Floats, seed: int) -> Iterator[float]:
    """Yield the single P-value of the best pair, each time that the targets are shuffled."""
    rng, n = np.random.default_rng(seed), targets.shape[1]
    units = (targets / np.linalg.norm(targets, axis=1, keepdims=True)).astype(np.float32)
    others = np.ascontiguousarray(columns.T, dtype=np.float32)
    while True:
        largest = float(np.abs(rng.permuted(units, axis=1) @ others).max())
        yield float(single_p_value(max(1 - largest**2, 0), n - 2))
