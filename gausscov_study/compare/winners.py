"""Which method wins where, as a map and in words."""

import textwrap
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from gausscov_study.compare.metrics import METRICS

MAPPED = ("mistakes", "test_error")
_MAX_DESIGNS, _MAX_METHODS, _MAX_SIDE_BY_SIDE = 60, 40, 8
_INCHES_PER_LETTER = 0.075


class Record(NamedTuple):
    """The designs on which a method is best, and those where it is within two standard errors."""

    method: str
    best: list[str]
    tied: list[str]


def records(summary: pd.DataFrame, metric: str) -> list[Record]:
    """Return those of the methods that win or tie somewhere, from the one that wins most."""
    found = []
    for method, rows in summary[summary.metric == metric].groupby("method", sort=False):
        is_best = rows.is_ranked & (rows.difference == 0)
        tied = rows.design[rows.ties_best & ~is_best]
        found.append(Record(str(method), list(rows.design[is_best]), list(tied)))
    found = [each for each in found if each.best or each.tied]
    return sorted(found, key=lambda each: (-len(each.best), -len(each.tied)))


def winners_map(summary: pd.DataFrame, designs: list[str], methods: list[str]) -> Figure | None:
    metrics = [metric for metric in MAPPED if (summary.runs[summary.metric == metric] > 0).any()]
    if not metrics or len(designs) > _MAX_DESIGNS or len(methods) > _MAX_METHODS:
        return None
    shape = (1, len(metrics)) if len(methods) <= _MAX_SIDE_BY_SIDE else (len(metrics), 1)
    beside, below = (_INCHES_PER_LETTER * max(map(len, each)) for each in (designs, methods))
    width = max(7, 1.2 + max(beside + 0.8, 0.7 * below) + 0.55 * len(methods) * shape[1])
    height = 0.8 + shape[0] * (0.7 + 0.8 * below + 0.27 * len(designs))
    figure = Figure((width, height), layout="constrained")
    panels = figure.subplots(*shape, sharey="row", squeeze=False).flat
    for axes, metric in zip(panels, metrics, strict=True):
        part = summary[summary.metric == metric]
        scored = [design for design in designs if shape[0] == 1 or (part.design == design).any()]
        _panel(axes, part, scored, methods, metric)
        runs = summary[summary.metric.isin(metrics)].groupby("design").runs.max()
        labels = [f"{design} ({runs.get(design, 0)} runs)" for design in scored]
        axes.set_yticks(range(len(scored)), labels, parse_math=False, fontsize=9)
    caption = "Darker is worse. Boxed: the best. Bold: within two paired standard errors of it."
    if (summary.metric.isin(metrics) & ~summary.is_ranked).any():
        caption += "\nGrey: not ranked, for lack of some draws. Its runs stand in brackets."
    figure.supxlabel(caption, fontsize=9)
    return figure


def _panel(
    axes: Axes, part: pd.DataFrame, designs: list[str], methods: list[str], metric: str
) -> None:
    def as_grid(rows: pd.DataFrame) -> np.ndarray:
        grid = rows.pivot(index="design", columns="method", values="mean")
        return grid.reindex(index=designs, columns=methods).to_numpy(dtype=float)

    means, ranked = as_grid(part), as_grid(part[part.is_ranked])
    best = np.fmin.reduce(ranked, axis=1)[:, None]
    # One is added to counts, where the best may be zero.
    ratios = (means + 1) / (best + 1) if metric == "mistakes" else means / np.maximum(best, 1e-300)
    worst = 10 if metric == "mistakes" else 2.5
    shades = np.where(np.isnan(ranked), np.nan, ratios)
    axes.imshow(shades, cmap="OrRd", norm=LogNorm(1, worst), aspect="auto")
    most_runs = part.groupby("design").runs.max()
    for entry in part.to_dict("records"):
        place = designs.index(entry["design"]), methods.index(entry["method"])
        value = entry["mean"] if metric == "mistakes" else ratios[place]
        text = "" if np.isnan(value) else f"{value:.1f}" if metric == "mistakes" else f"{value:.2f}"
        if not entry["is_ranked"] or entry["runs"] < most_runs[entry["design"]]:
            text += f" ({entry['runs']})"
        _cell(axes, place, text.strip(), entry, is_dark=shades[place] > worst**0.65)
    axes.set_xticks(range(len(methods)), methods, rotation=50, ha="right", parse_math=False, size=9)
    title = METRICS[metric] + ", as a multiple of the best" * (metric == "test_error")
    axes.set_title(textwrap.fill(title, max(26, 7 * len(methods))), fontsize=10)


def _cell(
    axes: Axes, place: tuple[int, int], text: str, entry: dict[Any, Any], is_dark: bool
) -> None:
    row, column = place
    if not entry["is_ranked"]:
        axes.add_patch(Rectangle((column - 0.5, row - 0.5), 1, 1, color="#dddddd", linewidth=0))
    elif entry["difference"] == 0:
        box = Rectangle((column - 0.47, row - 0.45), 0.94, 0.9, fill=False, color="#0b62a4")
        axes.add_patch(box)
    colour, weight = "white" if is_dark else "black", "bold" if entry["ties_best"] else "normal"
    axes.text(column, row, text, ha="center", va="center", size=8, color=colour, weight=weight)
