"""The picture of a dependency graph."""

from typing import TYPE_CHECKING, Any

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_core.base.optional import libraries_for
from gausscov_core.base.text import printable
from gausscov_core.plots.axes import BLUE, MAX_LABELS, new_axes
from gausscov_core.procedures.graph import Graph

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_DRAWN_NODES = 3000


def plot_graph(graph: Graph, ax: "Axes | None" = None) -> "Axes":
    """Draw the nodes that have edges, component by component from the largest.

    Parameters
    ----------
    graph : Graph
        The result of `dependency_graph`, with at most 3000 connected nodes.
    ax : matplotlib Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((200, 8)).cumsum(axis=1)  # a chain
    >>> axes = gc.plot_graph(gc.dependency_graph(X))
    """
    with libraries_for("plot_graph"):
        from matplotlib.collections import LineCollection

    nodes = np.unique(graph.edges)
    if len(nodes) > MAX_DRAWN_NODES:
        raise ValueError(
            f"the graph has {len(nodes):,} connected nodes, but a picture takes at most "
            f"{MAX_DRAWN_NODES:,}: export it as GraphML instead"
        )
    axes = ax or new_axes()
    places = _layout(graph)
    segments: Any = places[graph.edges]
    axes.add_collection(LineCollection(segments, color="#999999", linewidth=0.7, zorder=1))
    labelled = len(nodes) <= MAX_LABELS
    axes.scatter(places[nodes, 0], places[nodes, 1], s=30 if labelled else 4, color=BLUE)
    style: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "parse_math": False}
    if labelled:
        for node in nodes:
            axes.annotate(printable(graph.names[node]), places[node], (0, 5), fontsize=8, **style)
    axes.set_title(repr(graph), fontsize=10)
    axes.set_axis_off()
    return axes


def _layout(graph: Graph) -> Floats:
    """Return each node's place. Each component has a square of its own, and those fill rows."""
    with libraries_for("plot_graph"):
        import networkx as nx

    network = nx.Graph(graph.edges.tolist())
    places = np.zeros((len(graph.names), 2))
    components = sorted(nx.connected_components(network), key=len, reverse=True)
    row_width = 1.1 * np.sqrt(network.number_of_nodes())
    left = top = row_height = 0.0
    for component in components:
        side = np.sqrt(len(component))
        if left + side > row_width:
            left = 0.0
            top = top - row_height
            row_height = 0.0
        centre = (left + side / 2, top - side / 2)
        part = network.subgraph(component)
        for node, place in nx.spring_layout(part, scale=0.4 * side, center=centre, seed=0).items():
            places[node] = place
        left = left + side
        row_height = max(row_height, side)
    return places
