"""The papers' two figures, and printed against computed values for each simulation table."""

from datetime import date, timedelta
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gausscov_study.claims.catalogue import Table
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.rules import parse
from gausscov_study.claims.verdicts import Outcome, judge

BLUE, RED, GREY = "#0b62a4", "#c4321f", "#777777"

# The days that the paper marks, as (month, first day, last day). A moving holiday is a range.
_MARKED_DAYS = {
    "1–3 January": (1, 1, 3),
    "14 February": (2, 14, 14),
    "29 February": (2, 29, 29),
    "1 April": (4, 1, 1),
    "Memorial Day": (5, 25, 31),
    "Independence Day": (7, 4, 4),
    "8 August": (8, 8, 8),
    "Labor Day": (9, 1, 7),
    "Halloween": (10, 31, 31),
    "Veterans Day": (11, 11, 11),
    "Thanksgiving": (11, 22, 28),
    "Christmas": (12, 24, 26),
}


def draw(table: Table, measured: Measured) -> Figure | None:
    """Return the table's figure, or None if the run lacks its measurements."""
    outcomes = {cell.id: judge(cell, measured) for cell in table.cells}
    if all(outcome.computed is None for outcome in outcomes.values()):
        return None
    if table.figure in ("dots", "discoveries"):
        return (dots if table.figure == "dots" else discoveries)(table, outcomes)
    functions = (births, colon_average, block_distribution, common_correlation)
    function = {each.__name__: each for each in functions}[table.figure]
    try:
        return function(measured)
    except KeyError:  # its experiment was not part of this run
        return None


def dots(table: Table, outcomes: dict[str, Outcome]) -> Figure:
    grid = [[outcomes[cell.id] for cell in cells] for _, cells in table.rows]
    labels, titles = [label for label, _ in table.rows], table.columns
    if len(labels) <= 2:
        # Frequencies read better along one axis. Their mean, the last column, has its own scale.
        grid = [list(column) for column in zip(*grid, strict=True)][:-1]
        labels, titles = titles[:-1], labels
    panels = [k for k in range(len(titles)) if grid[0][k].cell.kind != "timing"]
    across = len(panels) if len(panels) <= 5 else -(-len(panels) // 2)
    down = -(-len(panels) // across)
    figure = Figure((10, 0.7 + down * (0.75 + 0.24 * len(labels))), layout="constrained")
    all_axes = figure.subplots(down, across, sharey=True, squeeze=False).T.ravel()
    for axes, k in zip(all_axes, panels, strict=True):
        for height, row in enumerate(grid):
            _printed_and_ours(axes, row[k], height)
        axes.set_title(titles[k], fontsize=10)
        axes.locator_params(axis="x", nbins=4)
        axes.grid(axis="y", color="#eeeeee")
    all_axes[0].set_yticks(range(len(labels)), labels)
    all_axes[0].set_ylim(len(labels) - 0.5, -0.5)
    _add_key(figure)
    return figure


def discoveries(table: Table, outcomes: dict[str, Outcome]) -> Figure:
    """False and correct discoveries differ a hundredfold, so each has a row of panels."""
    figure = Figure((10, 4), layout="constrained")
    panels = figure.subplots(2, len(table.columns), sharey=True)
    for kind, row_of_panels in zip(("false", "correct"), panels, strict=True):
        rows = [(label, cells) for label, cells in table.rows if label.endswith(kind)]
        for k, axes in enumerate(row_of_panels):
            for height, (_, cells) in enumerate(rows):
                _printed_and_ours(axes, outcomes[cells[k].id], height)
            if kind == "false":
                axes.axvline(float(table.columns[k].partition("=")[2]), color=GREY, linestyle="--")
            axes.set_title(f"{table.columns[k]}: {kind} discoveries", fontsize=10)
            axes.set_yticks(range(len(rows)), [label.partition(":")[0] for label, _ in rows])
            axes.set(ylim=(len(rows) - 0.5, -0.5), xlim=(0, None))
            axes.grid(axis="y", color="#eeeeee")
    _add_key(figure)
    return figure


def _printed_and_ours(axes: Axes, outcome: Outcome, height: int) -> None:
    if printed := parse(outcome.cell.printed):
        axes.plot(printed.value, height, "o", color="black", fillstyle="none", markersize=8)
    if isinstance(outcome.computed, float):
        colour = RED if outcome.verdict == "differs" else BLUE
        reach = 2 * (outcome.standard_error or 0)
        axes.errorbar(outcome.computed, height, xerr=reach, fmt=".", color=colour)


def _add_key(figure: Figure) -> None:
    keys = [
        Line2D([], [], marker="o", color="black", fillstyle="none", linestyle="", label="printed"),
        Line2D([], [], marker=".", color=BLUE, label="ours ± 2 standard errors"),
        Line2D([], [], marker=".", color=RED, label="ours, where it differs"),
    ]
    figure.legend(handles=keys, loc="outside lower center", ncols=3, frameon=False)


def births(measured: Measured) -> Figure:
    residuals = measured.numbers("births/all/residual_by_day")
    leap_year = [date(1972, 1, 1) + timedelta(k) for k in range(366)]
    figure = Figure((10, 4.8), layout="constrained")
    axes = figure.subplots()
    axes.plot(residuals, color=BLUE, linewidth=0.9, label="mean residual")
    axes.plot([], [], ".", color=RED, label="a day that the paper marks")
    thirteenths = [k for k, day in enumerate(leap_year) if day.day == 13]
    axes.plot(thirteenths, residuals[thirteenths], "x", color="black", label="the 13th of a month")
    taken: list[tuple[int, float]] = []
    for label, (month, first, last) in _MARKED_DAYS.items():
        days = [k for k, d in enumerate(leap_year) if d.month == month and first <= d.day <= last]
        axes.plot(days, residuals[days], ".", color=RED)
        peak = max(days, key=lambda k: abs(residuals[k]))
        # Labels stand in rows above and below the curve, and neighbours take different rows.
        side = 1 if residuals[peak] > 0 else -1
        edge = side * max(side * residuals[max(peak - 22, 0) : peak + 23])
        level = edge + side * 0.06 * np.ptp(residuals)
        while any(
            abs(peak - day) < 40 and abs(level - y) < 0.05 * np.ptp(residuals) for day, y in taken
        ):
            level += side * 0.055 * np.ptp(residuals)
        taken.append((peak, level))
        line = {"arrowstyle": "-", "color": GREY, "linewidth": 0.6}
        style: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 8, "arrowprops": line}
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}  # hides later lines
        axes.annotate(
            label, (peak, residuals[peak]), (peak, level), bbox=backing, zorder=400 - peak, **style
        )
    firsts = [k for k, day in enumerate(leap_year) if day.day == 1]
    axes.set_xticks(firsts, [leap_year[k].strftime("%b") for k in firsts])
    axes.set_ylabel("mean residual, births a day")
    axes.margins(y=0.15)
    axes.legend(frameon=False, loc="lower left")
    return figure


def colon_average(measured: Measured) -> Figure:
    fitted = measured.numbers("colon/all/average.fit")
    wrong = measured.numbers("colon/all/average.is_wrong") > 0
    tissues = np.arange(1, len(fitted) + 1)
    figure = Figure((8, 3.8), layout="constrained")
    axes = figure.subplots()
    axes.axhline(0.5, color=GREY, linewidth=0.8)
    axes.plot(tissues[~wrong], fitted[~wrong], "o", color=BLUE, label="classified correctly")
    axes.plot(tissues[wrong], fitted[wrong], "s", color=RED, label="misclassified")
    axes.set(xlabel="tissue", ylabel="average logistic fit", ylim=(0, 1))
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure


def block_distribution(measured: Measured) -> Figure:
    from scipy import special  # slow to import, and each figure is a job

    dof, width = (measured.numbers(f"block_distribution/all/{key}")[0] for key in ("dof", "width"))
    figure = Figure((7, 3.8), layout="constrained")
    axes = figure.subplots()
    ratios = np.linspace(0.5, 1, 200)
    exact = special.betainc(dof / 2, width / 2, ratios)
    axes.plot(ratios, exact, color="black", label=f"exact: Beta({dof / 2:g}, {width / 2:g})")
    for name, label, style in (
        ("gaussian", "Gaussian covariates", "oC0"),
        ("rotations", "random rotations", "xC3"),
    ):
        quantiles = measured.numbers(f"block_distribution/all/{name}.quantiles")
        levels = np.linspace(0.01, 0.99, len(quantiles))
        axes.plot(quantiles, levels, style, fillstyle="none", label=label)
    axes.set(xlabel="RSS after over RSS before", ylabel="distribution function")
    axes.legend(frameon=False)
    return figure


def common_correlation(measured: Measured) -> Figure:
    correlations = (0, 0.02, 0.05, 0.1, 0.3, 0.85)
    figure = Figure((8, 3.2), layout="constrained")
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    titles = {"plain": "The method", "adjusted": "With the mean of all columns in the model"}
    for axes, (name, title) in zip(panels, titles.items(), strict=True):
        for q, colour, marker in ((500, GREY, "s"), (5000, BLUE, "^"), (30000, RED, "o")):
            addresses = [f"q{q}/rho{round(100 * rho):02}.{name}.fp" for rho in correlations]
            runs = np.array([measured.numbers(f"common_correlation/{each}") for each in addresses])
            reach = 2 * runs.std(axis=1) / np.sqrt(max(runs.shape[1] - 1, 1))
            style: dict[str, Any] = {"color": colour, "marker": marker, "markersize": 4}
            axes.errorbar(range(len(runs)), runs.mean(axis=1), reach, label=f"q = {q}", **style)
        axes.set_xticks(range(len(correlations)), map(str, correlations))
        axes.set_title(title, fontsize=10)
        axes.set(xlabel="correlation ρ of any two columns")
        axes.grid(axis="y", color="#eeeeee")
    panels[0].set_ylabel("false selections, ± 2 standard errors")
    panels[1].legend(frameon=False)
    return figure
