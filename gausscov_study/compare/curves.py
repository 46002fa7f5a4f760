"""Scores as curves over a parameter of a grid, with bands of two standard errors."""

from collections.abc import Iterator
from itertools import cycle
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gausscov_study.compare.metrics import METRICS

_USUAL = ("mistakes", "power", "fdr", "test_error")
_COLUMNS, _MAX_PANELS = 4, 48


class Curves(NamedTuple):
    title: str
    figure: Figure


def curves(summary: pd.DataFrame, study: dict[str, Any]) -> Iterator[Curves]:
    """Over the parameters in `curves`, or else over each that takes several values."""
    metrics = [m for m in study.get("measures") or _USUAL if (summary.metric == m).any()]
    for kind, own, other in (("cells", "design", "method"), ("methods", "method", "design")):
        for (name, parameter), entries in _grids(study[kind], study.get("curves")).items():
            part = summary[summary[own].isin(list(entries)) & summary.metric.isin(metrics)]
            rest = part[own].map({label: rest for label, (_, rest) in entries.items()})
            part = part.assign(
                x=part[own].map({label: value for label, (value, _) in entries.items()}),
                panel=rest if own == "design" else part[other],
                line=part[other] if own == "design" else rest.replace("", name),
            )
            values = list(dict.fromkeys(value for value, _ in entries.values()))
            title = f"{name}, over {parameter}"
            if part.panel.nunique() == 1:
                yield Curves(title, _figure(part.assign(panel=part.metric), parameter, values))
                continue
            for metric in (metric for metric in metrics if (part.metric == metric).any()):
                figure = _figure(part[part.metric == metric], parameter, values, metric)
                yield Curves(f"{title}. {METRICS[metric]}", figure)


def _grids(
    entries: list[dict[str, Any]], wanted: list[str] | None
) -> dict[tuple[str, str], dict[str, tuple[Any, str]]]:
    """By entry and parameter: each label's value of it, and the rest of its grid as text."""
    grids: dict[tuple[str, str], dict[str, tuple[Any, str]]] = {}
    for entry in entries:
        for parameter, value in entry.get("varied", {}).items():
            if wanted is None or parameter in wanted:
                rest = ", ".join(f"{k} = {v}" for k, v in entry["varied"].items() if k != parameter)
                shown = value if _is_number(value) else str(value)
                grids.setdefault((entry["name"], parameter), {})[entry["label"]] = shown, rest
    return {key: grid for key, grid in grids.items() if len({x for x, _ in grid.values()}) > 1}


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _figure(part: pd.DataFrame, parameter: str, values: list[Any], metric: str = "") -> Figure:
    panels, lines = list(part.panel.unique())[:_MAX_PANELS], list(part.line.unique())
    columns = min(len(panels), _COLUMNS)
    rows = -(-len(panels) // columns)
    height = 0.5 + 2.3 * rows + 0.25 * -(-len(lines) // _COLUMNS)
    figure = Figure((max(3 * columns, 7), height), layout="constrained")
    colours = [*colormaps["tab10"](range(10)), *colormaps["Dark2"](range(8))]
    styles = dict(zip(lines, zip(cycle(colours), cycle("os^vD<>")), strict=False))
    handles: dict[str, Any] = {}
    for position, panel in enumerate(panels, 1):
        axes = figure.add_subplot(rows, columns, position)
        handles |= _panel(axes, part[part.panel == panel], values, styles)
        axes.set_title(panel if metric else _short(panel), size=9, parse_math=False)
        axes.set_xlabel(parameter, size=9, parse_math=False)
    if metric:
        figure.supylabel(_short(metric), size=10)
    legend = figure.legend(
        handles.values(), handles, loc="outside lower center", ncols=_COLUMNS, frameon=False
    )
    for text in legend.get_texts():
        text.set(parse_math=False, size=9)
    return figure


def _short(metric: str) -> str:
    return METRICS[metric].partition(":")[0].replace(", where a neighbour", ",\nwhere a neighbour")


def _panel(
    axes: Axes, part: pd.DataFrame, values: list[Any], styles: dict[str, Any]
) -> dict[str, Any]:
    is_numeric, handles = all(map(_is_number, values)), {}
    places = {value: value if is_numeric else k for k, value in enumerate(values)}
    for line, points in part.assign(x=part.x.map(places)).sort_values("x").groupby("line"):
        colour, marker = styles[str(line)]
        x, mean, width = points.x, points["mean"], 2 * points.standard_error.fillna(0)
        axes.fill_between(x, mean - width, mean + width, color=colour, alpha=0.15, linewidth=0)
        (handles[str(line)],) = axes.plot(x, mean, color=colour, marker=marker, ms=3, lw=1.2)
    if is_numeric and min(values) > 0 and max(values) >= 10 * min(values):
        axes.set_xscale("log")
        axes.minorticks_off()
    shown = sorted(values)[:: int(np.ceil(len(values) / 5))] if is_numeric else values
    labels = [f"{value:.4g}" if is_numeric else str(value) for value in shown]
    axes.set_xticks([places[value] for value in shown], labels, parse_math=False)
    axes.tick_params(labelsize=8)
    return {line: handles[line] for line in styles if line in handles}
