"""The article's figures, drawn at the size at which they are printed."""

from collections.abc import Callable

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.checks import Case, Check
from gausscov_study.claims.rules import parse
from gausscov_study.report.figures import BLUE, GREY, RED

_WIDTH = 6.3
_STYLE = {"font.size": 8, "axes.spines.top": False, "axes.spines.right": False}
_SIZES = (100, 200, 400, 800, 1600)
_SEQUENCES = {
    "fixed": ("fixed coefficients", BLUE, "o-"),
    "correlated": ("correlated true columns", BLUE, "s--"),
    "shrinking": ("τ = log q", BLUE, "^:"),
    "edge": ("τ = 3, just inside", "black", "o-"),
    "weak": ("τ = 1.5, just outside", RED, "o-"),
    "decoy": ("a false column stands out", RED, "x--"),
}


def drawn(name: str, run: Assessment) -> Figure | None:
    """Return the figure, or None if neither the run nor the reference has its measurements."""
    with rc_context(_STYLE):  # type: ignore[arg-type]
        try:
            return FIGURES[name](run)
        except KeyError:
            return None


def _method(run: Assessment) -> Figure:
    shares, needed = (
        run.measured.numbers(f"least_squares/leukemia/{key}") for key in ("shares", "needed_shares")
    )
    steps = range(1, len(shares) + 1)
    genes = [run.measured.numbers(f"least_squares/leukemia/column{k}")[0] for k in steps]
    is_selected = np.logical_and.accumulate(shares > needed)
    figure = Figure((_WIDTH, 1.9), layout="constrained")
    axes = figure.subplots()
    for chosen, colour, label in (
        (is_selected, BLUE, "selected"),
        (~is_selected, GREY, "rejected"),
    ):
        axes.bar(np.array(steps)[chosen], shares[chosen], 0.5, color=colour, label=label)
    axes.plot(
        steps, needed, "_-", color=RED, label="the best noise column gets this far once in 100"
    )
    axes.set_xticks(
        steps, [f"step {k}\ngene {gene:.0f}" for k, gene in zip(steps, genes, strict=True)]
    )
    axes.set_ylabel("share of RSS removed")
    axes.legend(frameon=False)
    return figure


def _agreement(run: Assessment) -> Figure:
    figure = Figure((_WIDTH, 2.5), layout="constrained")
    kinds = {
        "exact": "fixed by the data",
        "mean": "means of simulations",
        "draw": "single random runs",
    }
    for axes, (kind, title) in zip(figure.subplots(1, 3, sharey=True), kinds.items(), strict=True):
        for disagrees, colour, marker in ((False, BLUE, "."), (True, RED, "x")):
            points = [
                (printed.value, outcome.computed / printed.value)
                for outcome in run.claims
                if (outcome.cell.kind, outcome.disagrees) == (kind, disagrees)
                and outcome.is_decided
                and isinstance(outcome.computed, float)
                and (printed := parse(outcome.cell.printed))
                and printed.value > 0
                and not outcome.cell.row.startswith("column")  # a gene's number is no quantity
            ]
            printed_values, ratios = np.reshape(points, (-1, 2)).T
            label = "disagrees" if disagrees else "agrees"
            style = {"color": colour, "markersize": 3.5, "alpha": 0.7, "label": label}
            axes.plot(printed_values, np.clip(ratios, 1 / 8, 8), marker, **style)
        axes.set(xscale="log", yscale="log", title=title, xlabel="printed value")
        axes.set_yticks([1 / 8, 1 / 2, 1, 2, 8], ["≤ 1/8", "1/2", "1", "2", "≥ 8"])
        axes.minorticks_off()
    figure.axes[0].set_ylabel("ours / printed")
    figure.axes[1].legend(frameon=False, loc="upper right")
    return figure


def _check(run: Assessment, conclusion: str, position: int) -> Check:
    return {each.id: each for each in run.conclusions}[conclusion].checks[position]


def _draw_cases(axes: Axes, cases: list[Case], ours: str, bound: str) -> None:
    """Draw each case's mean with two standard errors, beside its bound."""
    for height, case in enumerate(cases):
        assert case.numbers is not None
        mean, error, limit = case.numbers
        colour = GREY if not case.is_inside else BLUE if case.passes else RED
        axes.errorbar(mean, height, xerr=2 * error, fmt="o", markersize=3, color=colour)
        axes.plot(limit, height, "|", color="black", markersize=7)
    labels = [case.label.partition(", ")[2].replace("rho", "ρ").replace("_", " ") for case in cases]
    axes.set_yticks(range(len(cases)), labels, fontsize=7)
    axes.set(ylim=(len(cases) - 0.5, -0.5), xlabel=f"dot: {ours}\nbar: {bound}")
    axes.grid(axis="y", color="#eeeeee")


def _designs(run: Assessment) -> Figure:
    false, mistakes = (
        [case for case in check.cases if case.label.startswith("neutral")]
        for check in (_check(run, "false_selections", 1), _check(run, "propre2", 2))
    )
    figure = Figure((_WIDTH, 3.7), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    _draw_cases(left, false, "false selections", "their bound")
    _draw_cases(right, mistakes, "mistakes of ProPre2", "mistakes of ProGau")
    left.set_xscale("symlog", linthresh=0.2)
    left.set_xticks([0, 0.1, 0.2, 1, 3], ["0", "0.1", "0.2", "1", "3"])
    return figure


def _theory(run: Assessment) -> Figure:
    figure = Figure((_WIDTH, 3.0), layout="constrained")
    left, right = figure.subplots(1, 2)
    for key, (label, colour, style) in _SEQUENCES.items():
        chances = [run.measured.numbers(f"consistency/n{n}/{key}").mean() for n in _SIZES]
        left.plot(_SIZES, chances, style, color=colour, markersize=3, linewidth=1, label=label)
    left.set(xscale="log", xlabel="n, with q = 2n", ylabel="chance of the exact true set")
    left.set_xticks(_SIZES, map(str, _SIZES))
    left.minorticks_off()
    figure.legend(loc="outside upper left", ncols=3, frameon=False)
    _draw_cases(right, _check(run, "no_overfit", 1).cases, "the method's gap", "the lasso's gap")
    return figure


FIGURES: dict[str, Callable[[Assessment], Figure]] = {
    "article.method": _method,
    "article.agreement": _agreement,
    "article.designs": _designs,
    "article.theory": _theory,
}
