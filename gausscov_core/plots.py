"""Plots of a selection, its stand-ins, an averaged fit and a graph. Each returns its axes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from gausscov_core.engine.arrays import Floats
from gausscov_core.engine.pvalues import critical_ratio
from gausscov_core.engine.text import printable
from gausscov_core.engine.validation import check_vector
from gausscov_core.fit import Fit
from gausscov_core.inference.stand_ins import StandIns
from gausscov_core.procedures.graph import Graph
from gausscov_core.procedures.repeated import averaged_fit

MAX_DRAWN_NODES = 3000
_MAX_LABELS = 60
BLUE, RED = "#0b62a4", "#c4321f"


def plot_path(fit: Fit, ax: Axes | None = None) -> Axes:
    """Each step, and the covariate turned down, against the threshold that noise sets.

    Plain least squares shows the share of the RSS removed. Other fits show -log10 P against alpha.
    """
    axes = ax or new_axes()
    firsts = np.unique(fit.steps, return_index=True)[1]
    names, p_values = [fit.names[k] for k in firsts], fit.p_values[firsts]
    if fit.next_name is not None:
        names, p_values = [*names, fit.next_name], np.append(p_values, fit.next_p_value or 0)
    places = np.arange(len(names))
    if fit._threshold_basis is None:
        heights = -np.log10(np.maximum(p_values, 1e-308))
        thresholds = np.full(len(names), -np.log10(fit.alpha))
        axes.set_ylabel("$-\\log_{10} P$")
    else:
        dof, pool, nu = fit._threshold_basis
        thresholds = 1 - critical_ratio(fit.alpha, dof - 1 - places, pool - places, nu)
        heights = 1 - fit.rss / np.append(fit.initial_rss, fit.rss[:-1])
        if fit.next_name is not None:
            ratio = critical_ratio(p_values[-1], dof - 1 - places[-1], pool - places[-1], nu)
            heights = np.append(heights, 1 - ratio)
        axes.set_ylabel("share of the RSS removed")
    taken = len(firsts)
    axes.bar(places[:taken], heights[:taken], 0.6, color=BLUE, label="selected" if taken else None)
    if len(names) > taken:
        axes.bar(places[taken:], heights[taken:], 0.6, color="#bbbbbb", label="turned down")
    label = f"noise threshold, α = {fit.alpha:g}"
    axes.hlines(thresholds, places - 0.5, places + 0.5, color=RED, label=label)
    if len(names) <= _MAX_LABELS:
        axes.set_xticks(places, map(printable, names), rotation=45, ha="right", parse_math=False)
    axes.margins(y=0.25)
    axes.legend(frameon=False)
    return axes


def plot_averaged_fit(fits: Sequence[Fit], X: Any, y: Any, ax: Axes | None = None) -> Axes:
    """The mean fitted value of each row. Where y holds class codes, errors are marked."""
    axes, fitted = ax or new_axes(), averaged_fit(fits, X)
    observed, rows = check_vector(y, "y", len(fitted)), np.arange(1, len(fitted) + 1)
    axes.plot(rows, observed, "_", color="black", label="observed")
    axes.plot(rows, fitted, "o", color=BLUE, markersize=4, label=f"average of {len(fits)} fits")
    if (observed == observed.round()).all() and np.ptp(observed) < 10:
        wrong = np.abs(observed - fitted) >= 0.5
        axes.plot(rows[wrong], fitted[wrong], "s", color=RED, label="misclassified")
    axes.set_xlabel("row")
    axes.legend()
    return axes


def plot_stand_ins(sets: Sequence[StandIns], ax: Axes | None = None) -> Axes:
    """One bar for each selected covariate, divided among its stand-ins by their weight."""
    axes = ax or new_axes()
    for row, each in enumerate(sets):
        lefts = np.cumsum(each.weights) - each.weights
        colours = [BLUE if name == each.name else "#b9d6ec" for name in each.names]
        edge = "white" if len(lefts) <= _MAX_LABELS else None
        axes.barh(np.full(len(lefts), row), each.weights, left=lefts, color=colours, edgecolor=edge)
        for name, left, weight in zip(each.names, lefts, each.weights, strict=True):
            if weight > 0.012 * len(name) + 0.01:
                style: dict[str, Any] = {
                    "ha": "center",
                    "va": "center",
                    "parse_math": False,
                    "size": 8,
                }
                colour = "white" if name == each.name else "black"
                axes.text(left + weight / 2, row, printable(name), color=colour, **style)
    labels = [f"{printable(each.name)} ({len(each.names)})" for each in sets]
    axes.set_yticks(range(len(sets)), labels, parse_math=False)
    axes.set(xlim=(0, 1), ylim=(max(len(sets), 1) - 0.5, -0.5), xlabel="share of the evidence")
    axes.set_ylabel("selected covariate (size of its set)")
    return axes


def plot_graph(graph: Graph, ax: Axes | None = None) -> Axes:
    """The nodes that have edges, component by component from the largest."""
    nodes = np.unique(graph.edges)
    if len(nodes) > MAX_DRAWN_NODES:
        raise ValueError(
            f"the graph has {len(nodes):,} connected nodes, but a picture takes at most "
            f"{MAX_DRAWN_NODES:,}: export it as GraphML instead"
        )
    axes, places = ax or new_axes(), _layout(graph)
    segments: Any = places[graph.edges]
    axes.add_collection(LineCollection(segments, color="#999999", linewidth=0.7, zorder=1))
    labelled = len(nodes) <= _MAX_LABELS
    axes.scatter(places[nodes, 0], places[nodes, 1], s=30 if labelled else 4, color=BLUE)
    style: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "parse_math": False}
    for node in nodes if labelled else []:
        axes.annotate(printable(graph.names[node]), places[node], (0, 5), fontsize=8, **style)
    axes.set_title(repr(graph), fontsize=10)
    axes.set_axis_off()
    return axes


def _layout(graph: Graph) -> Floats:
    import networkx as nx

    network = nx.Graph(graph.edges.tolist())
    places = np.zeros((len(graph.names), 2))
    components = sorted(nx.connected_components(network), key=len, reverse=True)
    row_width = 1.1 * np.sqrt(network.number_of_nodes())
    left = top = row_height = 0.0
    for component in components:
        side = np.sqrt(len(component))
        if left + side > row_width:
            left, top, row_height = 0.0, top - row_height, 0.0
        centre = (left + side / 2, top - side / 2)
        part = network.subgraph(component)
        for node, place in nx.spring_layout(part, scale=0.4 * side, center=centre, seed=0).items():
            places[node] = place
        left, row_height = left + side, max(row_height, side)
    return places


def new_axes() -> Axes:
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]
