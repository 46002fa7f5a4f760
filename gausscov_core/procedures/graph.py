"""Dependency graphs: every column is regressed on the others."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Ints
from gausscov_core.base.optional import libraries_for
from gausscov_core.base.text import printable
from gausscov_core.base.threads import borrowed_threads
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.inputs import as_candidates
from gausscov_core.candidates.normal_scores import scores_of
from gausscov_core.candidates.standardised import Standardised, standardise
from gausscov_core.candidates.stored import Dense
from gausscov_core.dependence.arguments import (
    RowKeywords,
    checked_rows,
    given_keywords,
    named_column_error,
)
from gausscov_core.dependence.model import RowModel
from gausscov_core.extensions.dependent_graph import select_for_each_node
from gausscov_core.fit import warn_of
from gausscov_core.guard.graphs import doubts_about_graph
from gausscov_core.options import Options, checked
from gausscov_core.selection.batch.problems import Rule, Selections, centred_columns, in_tiles
from gausscov_core.selection.batch.rounds import select_in_rounds

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

# X is copied in both precisions, which takes 6 GB at this size.
MAX_GRAPH_NUMBERS = 500_000_000


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Graph:
    """An undirected graph on the columns of X, as `dependency_graph` returns it.

    Attributes
    ----------
    edges : ndarray of shape (m, 2)
        The 0-based nodes i < j of each edge, sorted.
    p_values : ndarray of shape (m,)
        For each edge, the smaller P-value of its two directions.
    selections : ndarray of shape (k, 2)
        Each node beside a node that it selected.
    names : list of str
        The name of each node.
    columns : ndarray
        Each node's 0-based column of X. It is the node's own number, but for the further dummies
        of a frame's categories, which are nodes after the last column.
    notes : tuple of str
        What you should know, such as that edges may be noise.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((100, 20))
    >>> X[:, 5] += 2 * X[:, 3]
    >>> gc.dependency_graph(X)
    Graph with 20 nodes and 1 edges
    """

    edges: Ints
    p_values: Floats
    selections: Ints
    names: list[str]
    columns: Ints = field(default_factory=lambda: np.arange(0))
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not len(self.columns):
            object.__setattr__(self, "columns", np.arange(len(self.names)))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Unpickle. Graphs of the first two releases had a node for each column and no others."""
        vars(self).update({"columns": np.arange(len(state["names"]))} | state)

    def __repr__(self) -> str:
        size = f"Graph with {len(self.names)} nodes and {len(self.edges)} edges"
        return "".join([size, *(f".\nNote: {note}" for note in self.notes)])

    def to_frame(self) -> "pd.DataFrame":
        """Return one row for each edge, with names and 1-based column numbers."""
        with libraries_for("to_frame"):
            import pandas as pd

        names = np.array(self.names, dtype=object)
        return pd.DataFrame(
            {
                "source": names[self.edges[:, 0]],
                "target": names[self.edges[:, 1]],
                "source_column": self.columns[self.edges[:, 0]] + 1,
                "target_column": self.columns[self.edges[:, 1]] + 1,
                "p_value": self.p_values,
            }
        )

    def to_networkx(self) -> "nx.Graph":
        """Return it with 0-based nodes that have `name` and `column`. Edges have `p_value`."""
        with libraries_for("to_networkx"):
            import networkx as nx

        graph = nx.Graph()
        for index, name in enumerate(self.names):
            graph.add_node(index, name=printable(name), column=int(self.columns[index]) + 1)
        for (i, j), p_value in zip(self.edges.tolist(), self.p_values.tolist(), strict=True):
            graph.add_edge(i, j, p_value=p_value)
        return graph

    def to_graphml(self) -> str:
        """Return the text of a GraphML file."""
        with libraries_for("to_graphml"):
            import networkx as nx

        return "\n".join(nx.generate_graphml(self.to_networkx())) + "\n"


def dependency_graph(
    X: Any,
    alpha: float = 0.05,
    nu: float = 1,
    repeated: bool = False,
    *,
    progress: Callable[[int], None] | None = None,
    null: str = "gaussian",
    seed: int = 0,
    guard: bool = True,
    **rows: Unpack[RowKeywords],
) -> Graph:
    """Find which columns depend on which.

    Each column in turn is the response, and selects from the other q - 1 at level alpha / q. Two
    columns are joined by an edge if either selects the other.

    Parameters
    ----------
    X : array-like of shape (n, q)
        As for `stepwise`. Each dummy of a category is a node. Those of one category depend on
        each other by construction, so they are not joined.
    alpha : float, default 0.05
        About the chance of any false edge among independent Gaussian columns.
    nu : float, default 1
        Compare with the nu-th best noise covariate.
    repeated : bool, default False
        Use `repeated_stepwise` for each node.
    progress : callable, optional
        It is called with the number of nodes just finished.
    null : {"gaussian", "permutation"}, default "gaussian"
        Our extension for skewed columns. "permutation" selects among the `normal_scores` of X,
        whose permutations behave like Gaussian noise, so that none need be drawn.
    seed : int, default 0
        It breaks the ties among the ranks of the normal scores.
    guard : bool, default True
        Our extension. Check the result, and warn where its P-values may be too small. False gives
        the same result sooner.
    **rows
        `weights`, `clusters`, `kinship` and `serial`, as for `stepwise` (our extension). The last
        three are estimated for each node, which is far slower.

    Returns
    -------
    Graph
        The edges and their P-values.

    References
    ----------
    Davies (2018), Lasso, knockoff and Gaussian covariates: a comparison,
    arXiv:1805.01862, section 3.7.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((100, 20))
    >>> X[:, 5] += 2 * X[:, 3]
    >>> gc.dependency_graph(X).edges.tolist()
    [[3, 5]]
    """
    candidates = as_candidates(X)
    n, q = candidates.shape
    options = checked(Options(alpha, nu, null=null, seed=seed, guard=guard))
    rule = Rule(options.alpha / q, options.nu, bool(repeated))
    if n < 3:
        raise ValueError(f"X has {n} rows, but at least 3 are needed")
    candidates.check_fits_in_memory("a graph", MAX_GRAPH_NUMBERS)
    permutes = options.null == "permutation"
    columns = Dense(scores_of(candidates, options.seed)) if permutes else candidates
    model = _row_model(candidates, columns, rows)
    keywords = model.arguments.as_keywords().keys() if model else set()
    source = standardise(model.weighted_candidates if model else columns, centre=True)
    if model and keywords != {"weights"}:
        selections, directed = select_for_each_node(model, source.scales, rule, progress)
    else:
        selections, directed = _select_for_all_nodes(source, rule, progress)
    edges, p_values = _undirected(selections, directed, q)
    is_kept = ~_joins_one_category(candidates, edges)
    notes = []
    if options.guard:
        counts = ~_joins_one_category(candidates, selections)
        with borrowed_threads():  # those of BLAS would go on spinning after such small products
            notes = doubts_about_graph(
                source, candidates, selections[counts], directed[counts], options, keywords
            )
    warn_of(notes)
    return Graph(
        edges=edges[is_kept],
        p_values=p_values[is_kept],
        selections=selections,
        names=list(candidates.names()),
        columns=np.arange(q) if candidates.sources is None else candidates.sources,
        notes=tuple(notes),
    )


def _select_for_all_nodes(
    source: Standardised, rule: Rule, progress: Callable[[int], None] | None
) -> tuple[Ints, Floats]:
    """Return each node beside one that it selected, and the P-values."""
    n, q = source.candidates.shape
    columns = centred_columns(source, compress=True)

    def solve(nodes: slice) -> Selections:
        found = select_in_rounds(columns, n, rule, nodes)
        if progress:
            progress(nodes.stop - nodes.start)
        return found

    found = in_tiles(columns, q, solve)
    return np.column_stack([found.problems, found.columns]), found.p_values


def _row_model(candidates: Candidates, columns: Candidates, rows: Any) -> RowModel | None:
    """Return what the keywords make of `columns`, which are the candidates or their scores."""
    given = given_keywords(rows)
    if "offset" in given:
        raise ValueError("a graph takes no offset: that belongs to one response")
    if isinstance(given.get("kinship"), str):
        raise ValueError(
            "a graph takes a kinship only as a matrix: one that is estimated from its columns "
            "would absorb the dependence that it looks for"
        )
    arguments = checked_rows(candidates, given)
    if arguments.named_columns:
        raise named_column_error(candidates, arguments.named_columns[0])
    return RowModel(columns, arguments, []) if given else None


def _undirected(selections: Ints, p_values: Floats, n_nodes: int) -> tuple[Ints, Floats]:
    """Return the sorted distinct pairs, each with the smaller P-value of its two directions."""
    keys = selections.min(axis=1) * n_nodes + selections.max(axis=1)
    best_first = np.argsort(p_values, kind="stable")
    distinct, first = np.unique(keys[best_first], return_index=True)
    return np.column_stack(np.divmod(distinct, n_nodes)), p_values[best_first[first]]


def _joins_one_category(candidates: Candidates, edges: Ints) -> Bools:
    origins = np.arange(candidates.shape[1]) if candidates.sources is None else candidates.sources
    origins = origins.copy()
    for index, dummy in candidates.stored_dummies.items():
        origins[index] = dummy.column
    return origins[edges[:, 0]] == origins[edges[:, 1]]
