"""Dependency graphs: every column is regressed on the others."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from gausscov_core.candidates import as_candidates
from gausscov_core.engine.arrays import Floats, Ints
from gausscov_core.engine.batch import Rule, SharedColumns, Tasks, select_many
from gausscov_core.engine.text import printable
from gausscov_core.engine.validation import check_nu, check_probability

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

MAX_GRAPH_NUMBERS = 500_000_000


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Graph:
    """An undirected graph on the columns of X.

    Attributes
    ----------
    edges : (m, 2) array of 0-based columns, i < j, sorted
    p_values : for each edge, the smaller P-value of the two directions
    selections : (k, 2) array of each node and a column that it selected
    names : one for each node
    """

    edges: Ints
    p_values: Floats
    selections: Ints
    names: list[str]

    def __repr__(self) -> str:
        return f"Graph with {len(self.names)} nodes and {len(self.edges)} edges"

    def to_frame(self) -> "pd.DataFrame":
        """One row for each edge, with names and 1-based column numbers."""
        import pandas as pd

        names = np.array(self.names, dtype=object)
        return pd.DataFrame(
            {
                "source": names[self.edges[:, 0]],
                "target": names[self.edges[:, 1]],
                "source_column": self.edges[:, 0] + 1,
                "target_column": self.edges[:, 1] + 1,
                "p_value": self.p_values,
            }
        )

    def to_networkx(self) -> "nx.Graph":
        """Nodes are 0-based indices with `name` and `column`. Edges carry `p_value`."""
        import networkx as nx

        graph = nx.Graph()
        for index, name in enumerate(self.names):
            graph.add_node(index, name=printable(name), column=index + 1)
        for (i, j), p_value in zip(self.edges.tolist(), self.p_values.tolist(), strict=True):
            graph.add_edge(i, j, p_value=p_value)
        return graph

    def to_graphml(self) -> str:
        import networkx as nx

        return "\n".join(nx.generate_graphml(self.to_networkx())) + "\n"


def dependency_graph(
    X: Any,
    alpha: float = 0.05,
    nu: float = 1,
    repeated: bool = False,
    *,
    progress: Callable[[int], None] | None = None,
) -> Graph:
    """Join two columns if either selects the other from the remaining q - 1, at level alpha / q.

    `repeated` uses repeated selection for each node. `progress` is called with the number of nodes
    just finished. Section 3.7 of Davies, arXiv:1805.01862.

    >>> X = np.random.default_rng(0).standard_normal((100, 20))
    >>> X[:, 5] += 2 * X[:, 3]
    >>> dependency_graph(X).edges.tolist()
    [[3, 5]]
    """
    candidates = as_candidates(X)
    n, q = candidates.shape
    rule = Rule(check_probability(alpha, "alpha") / q, check_nu(nu), q - 1, q if repeated else 1)
    if n < 3:
        raise ValueError(f"X has {n} rows, but at least 3 are needed")
    if n * q > MAX_GRAPH_NUMBERS:
        raise ValueError(
            f"X has {n * q:,} entries, but a graph holds them all in memory "
            f"and takes at most {MAX_GRAPH_NUMBERS:,}"
        )
    shared = SharedColumns(candidates, compress=True)

    def nodes(part: slice) -> Tasks:
        itself = np.arange(part.start, part.stop).reshape(-1, 1)
        return Tasks(shared.exact[part], shared.noise[part], itself, itself[:, :0].copy())

    found = select_many(shared, rule, q, nodes, progress)
    selections = np.column_stack([found.problems, found.columns])
    keys = selections.min(axis=1) * q + selections.max(axis=1)
    order = np.argsort(found.p_values, kind="stable")
    distinct, first = np.unique(keys[order], return_index=True)
    return Graph(
        edges=np.column_stack(np.divmod(distinct, q)),
        p_values=found.p_values[order[first]],
        selections=selections,
        names=[candidates.name(index) for index in range(q)],
    )
