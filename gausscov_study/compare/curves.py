"""Scores as curves over a parameter of a grid, with bands of two standard errors."""

import re
import textwrap
from collections.abc import Iterator
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gausscov_study.compare.metrics import METRICS, measures_of

_USUAL = ("mistakes", "power", "fdr", "test_error")
_SHARES = ("fdr", "fwer", "power", "stability", "set_coverage", "fdr_near", "power_near", "f1")
_COLUMNS, _MAX_PANELS = 4, 48
# Okabe and Ito's colours, which most people can tell apart. More lines get a further figure.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9")
_MARKERS = "os^vD<>"


class Curves(NamedTuple):
    """`name` is that of its files."""

    name: str
    title: str
    figure: Figure


class _Scale(NamedTuple):
    """A score's axis, which all its panels share. No band leaves the score's possible `range`."""

    label: str
    limits: tuple[float, float]
    range: tuple[float, float]


def curves(summary: pd.DataFrame, study: dict[str, Any]) -> Iterator[Curves]:
    """Over the parameters in `curves`, or else over each that takes several values."""
    measures, summary = measures_of(study), summary[summary.runs > 0]
    metrics = [m for m in study.get("measures") or _USUAL if (summary.metric == m).any()]
    scales = {m: _scale(summary[summary.metric == m], m, measures[m].title) for m in metrics}
    names: list[str] = []
    for name, parameter, values, points in _families(summary, study):
        lines = list(points.line.unique())
        batches = np.array_split(lines, -(-len(lines) // len(_COLOURS))) if lines else []
        # With one panel for each score, all scores fit into one figure.
        shown = [metrics] if points.panel.nunique() == 1 else [[metric] for metric in metrics]
        for some, batch in ((some, batch) for some in shown for batch in batches):
            part = points[points.metric.isin(some) & points.line.isin(batch)]
            if part.empty:
                continue
            what = some[0] if len(some) == 1 else "scores"
            names.append(re.sub(r"[^\w-]+", "_", f"{what}-over-{parameter}-in-{name}")[:120])
            count = sum(each.lower() == names[-1].lower() for each in names)
            title = f"{name}, over {parameter}" + f". {measures[some[0]].title}" * (len(some) == 1)
            figure = _figure(part, parameter, values, scales)
            if count > 1:
                yield Curves(f"{names[-1]}-{count}", f"{title}, continued", figure)
            else:
                yield Curves(names[-1], title, figure)


def _families(
    summary: pd.DataFrame, study: dict[str, Any]
) -> Iterator[tuple[str, str, list[Any], pd.DataFrame]]:
    """For each entry and parameter of its grid: the values, and the rows with x, panel and line."""
    for kind, own, other in (("cells", "design", "method"), ("methods", "method", "design")):
        for (name, parameter), entries in _grids(study[kind], study.get("curves")).items():
            part = summary[summary[own].isin(list(entries))]
            rest = part[own].map({label: rest for label, (_, rest) in entries.items()})
            points = part.assign(
                x=part[own].map({label: value for label, (value, _) in entries.items()}),
                panel=rest if own == "design" else part[other],
                line=part[other] if own == "design" else rest.replace("", name),
            )
            yield name, parameter, list(dict.fromkeys(x for x, _ in entries.values())), points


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


def _scale(part: pd.DataFrame, metric: str, title: str) -> _Scale:
    # An own measure may be negative, and is taken not to be where none of its means is.
    least = 0 if metric in METRICS or (part["mean"] >= 0).all() else -np.inf
    possible = least, 1 if metric in _SHARES or metric.endswith("_cover") else np.inf
    width = 2 * part.standard_error.fillna(0)
    low, high = np.clip([(part["mean"] - width).min(), (part["mean"] + width).max()], *possible)
    margin = 0.04 * ((high - low) or 1)
    return _Scale(title.partition(":")[0], (low - margin, high + margin), possible)


def _figure(
    part: pd.DataFrame, parameter: str, values: list[Any], scales: dict[str, _Scale]
) -> Figure:
    part = part.assign(most_runs=part.runs.max())
    panels = list(part.groupby(["metric", "panel"], sort=False))[:_MAX_PANELS]
    lines = list(part.line.unique())
    columns = min(len(panels), _COLUMNS)
    rows, width = -(-len(panels) // columns), max(3 * columns, 7)
    per_line = max(1, min(len(lines), int(13 * width / (8 + max(map(len, lines))))))
    figure = Figure(
        (width, 0.8 + 2.4 * rows + 0.25 * -(-len(lines) // per_line)), layout="constrained"
    )
    handles: dict[str, Any] = {}
    for position, ((metric, panel), points) in enumerate(panels):
        axes, scale = figure.add_subplot(rows, columns, position + 1), scales[str(metric)]
        handles |= _panel(axes, points, values, lines, scale)
        axes.set_title(textwrap.fill(str(panel), 34), size=9, parse_math=False)
        axes.set_xlabel(parameter, size=9, parse_math=False)
        if position % columns == 0 or part.metric.nunique() > 1:
            axes.set_ylabel(textwrap.fill(scale.label, 30), size=9, parse_math=False)
    legend = figure.legend(
        [handles[line] for line in lines if line in handles],
        [line for line in lines if line in handles],
        loc="outside lower center",
        ncols=per_line,
        frameon=False,
        title=_runs_behind(part),
        title_fontsize=8,
    )
    for text in legend.get_texts():
        text.set(parse_math=False, size=9)
    return figure


def _runs_behind(part: pd.DataFrame) -> str:
    fewest, most = part.runs.min(), part.runs.max()
    if fewest == most and not part.failures.any():
        return f"Means of {most} runs, with bands of two standard errors."
    text = f"Means of {most} runs, or of the number beside the point. Bands: two standard errors."
    if part.failures.any():
        text += "\nAt an open point the method failed on the other draws."
    return text


def _panel(
    axes: Axes, part: pd.DataFrame, values: list[Any], lines: list[str], scale: _Scale
) -> dict[str, Any]:
    is_numeric, handles = all(map(_is_number, values)), {}
    places = {value: value if is_numeric else k for k, value in enumerate(values)}
    for line, points in part.assign(x=part.x.map(places)).sort_values("x").groupby("line"):
        colour, marker = _COLOURS[lines.index(str(line))], _MARKERS[lines.index(str(line))]
        # The line leaves out the means that a failure may have flattered.
        x, mean = points.x, points["mean"].where(points.failures == 0)
        width = 2 * points.standard_error.fillna(0)
        band = (np.clip(end, *scale.range) for end in (mean - width, mean + width))
        axes.fill_between(x, *band, color=colour, alpha=0.15, linewidth=0)
        (handles[str(line)],) = axes.plot(x, mean, color=colour, marker=marker, ms=3, lw=1.2)
        for point in points[(points.failures > 0) | (points.runs < points.most_runs)].itertuples():
            place = point.x, point.mean
            axes.annotate(f"{point.runs}", place, (4, 3), textcoords="offset points", size=7)
            if point.failures:
                axes.plot(*place, color=colour, marker=marker, ms=5, mfc="white")
    if is_numeric and min(values) > 0 and max(values) >= 10 * min(values):
        axes.set_xscale("log")
        axes.minorticks_off()
    shown = sorted(values)[:: int(np.ceil(len(values) / 5))] if is_numeric else values
    labels = [f"{value:.4g}" if is_numeric else str(value) for value in shown]
    axes.set_xticks([places[value] for value in shown], labels, parse_math=False)
    axes.set_ylim(scale.limits)
    axes.tick_params(labelsize=8)
    return handles
