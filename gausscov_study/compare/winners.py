"""The map of which method wins where."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from gausscov_study.compare.metrics import METRICS

_MAPPED = ("mistakes", "test_error")
_MAX_DESIGNS, _MAX_METHODS, _MAX_SIDE_BY_SIDE = 60, 40, 8


def winners_map(summary: pd.DataFrame, designs: list[str], methods: list[str]) -> Figure | None:
    metrics = [metric for metric in _MAPPED if (summary.metric == metric).any()]
    if not metrics or len(designs) > _MAX_DESIGNS or len(methods) > _MAX_METHODS:
        return None
    shape = (1, len(metrics)) if len(methods) <= _MAX_SIDE_BY_SIDE else (len(metrics), 1)
    width = max(7, 2.8 + 0.46 * len(methods) * shape[1])
    figure = Figure((width, 0.9 + shape[0] * (1.8 + 0.22 * len(designs))), layout="constrained")
    panels = figure.subplots(*shape, sharey="row", squeeze=False).flat
    for axes, metric in zip(panels, metrics, strict=True):
        part = summary[summary.metric == metric]
        scored = [design for design in designs if shape[0] == 1 or (part.design == design).any()]
        _panel(axes, part, scored, methods, metric)
        axes.set_yticks(range(len(scored)), scored, parse_math=False, fontsize=9)
    caption = "Darker is worse. Boxed: the best. Bold: within two paired standard errors of it."
    figure.supxlabel(caption, fontsize=9)
    return figure


def _panel(
    axes: Axes, part: pd.DataFrame, designs: list[str], methods: list[str], metric: str
) -> None:
    grid = part.pivot(index="design", columns="method", values="mean")
    means = grid.reindex(index=designs, columns=methods).to_numpy(dtype=float)
    best = np.fmin.reduce(means, axis=1)[:, None]
    # One is added to counts, where the best may be zero.
    ratios = (means + 1) / (best + 1) if metric == "mistakes" else means / np.maximum(best, 1e-300)
    worst = 10 if metric == "mistakes" else 2.5
    axes.imshow(ratios, cmap="OrRd", norm=LogNorm(1, worst), aspect="auto")
    for entry in part.to_dict("records"):
        row, column = designs.index(entry["design"]), methods.index(entry["method"])
        text = f"{entry['mean']:.1f}" if metric == "mistakes" else f"{ratios[row, column]:.2f}"
        colour = "white" if ratios[row, column] > worst**0.65 else "black"
        weight = "bold" if entry["ties_best"] else "normal"
        axes.text(column, row, text, ha="center", va="center", size=8, color=colour, weight=weight)
        if entry["difference"] == 0:
            box = Rectangle((column - 0.47, row - 0.45), 0.94, 0.9, fill=False, color="#0b62a4")
            axes.add_patch(box)
    axes.set_xticks(range(len(methods)), methods, rotation=50, ha="right", parse_math=False, size=9)
    title = METRICS[metric] + ", as a multiple of the best" * (metric == "test_error")
    axes.set_title(title, fontsize=10)
