"""The article's figures, drawn at the size at which they are printed."""

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.checks import Case
from gausscov_study.claims.rules import parse
from gausscov_study.claims.studies import study_designs
from gausscov_study.report.figures import BLUE, GREY, RED

_WIDTH = 6.3
_STYLE = {"font.size": 8, "axes.spines.top": False, "axes.spines.right": False}
_RESULTS = {True: (BLUE, "within the margin"), None: (GREY, "undecided"), False: (RED, "beyond it")}
_SIZES = (100, 200, 400, 800, 1600)
_SEQUENCES = {
    "fixed": ("fixed coefficients", BLUE, "o-"),
    "correlated": ("correlated true columns", BLUE, "s--"),
    "shrinking": ("τ = log q", BLUE, "^:"),
    "edge": ("τ = 3", "black", "o-"),
    "weak": ("τ = 1.5", RED, "o-"),
    "decoy": ("a false column stands out", RED, "x--"),
}


def drawn(name: str, run: Assessment) -> Figure | None:
    """Return the figure, or None if neither the run nor the reference has its measurements."""
    with rc_context(_STYLE):  # type: ignore[arg-type]
        try:
            functions = {each.__name__: each for each in (method, agreement, designs, theory)}
            return functions[name.removeprefix("article.")](run)
        except KeyError:
            return None


def method(run: Assessment) -> Figure:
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


def agreement(run: Assessment) -> Figure:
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


def _beyond(run: Assessment, conclusion: str, *words: str) -> list[Case]:
    """Return the cases of those checks of generalisation that have one of these words."""
    checks = {each.id: each for each in run.conclusions}[conclusion].beyond
    return [case for c in checks if any(word in c.text for word in words) for case in c.cases]


def _draw_cases(axes: Axes, cases: list[Case], ours: str, bound: str) -> None:
    """Draw each case's mean with the interval of its difference, beside its bound."""
    for height, case in enumerate(cases):
        assert case.effect is not None
        mean, limit, lower, upper, _ = case.effect
        colour = _RESULTS[case.passes][0]
        axes.plot([limit + lower, limit + upper], [height, height], color=colour, linewidth=1)
        axes.plot(mean, height, "o", markersize=3, color=colour)
        axes.plot(limit, height, "|", color="black", markersize=7)
    labels = [case.label.partition(", ")[2].replace("rho", "ρ").replace("_", " ") for case in cases]
    axes.set_yticks(range(len(cases)), labels, fontsize=7)
    axes.set(ylim=(len(cases) - 0.5, -0.5), xlabel=f"dot: {ours}\nbar: {bound}")
    axes.grid(axis="y", color="#eeeeee")


def _add_key(figure: Figure) -> None:
    keys = [Line2D([], [], marker="o", ms=3, color=c, label=text) for c, text in _RESULTS.values()]
    figure.legend(handles=keys, loc="outside lower right", ncols=3, frameon=False)


def designs(run: Assessment) -> Figure | None:
    order = [f"neutral study, {each.label}" for each in study_designs() if each.study == "neutral"]
    false, mistakes = (
        [case for label in order for case in _beyond(run, *check) if case.label == label]
        for check in (("false_selections", "our"), ("propre2", "our"))
    )
    if not false:
        return None
    figure = Figure((_WIDTH, 3.7), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    _draw_cases(left, false, "false selections", "their bound")
    _draw_cases(right, mistakes, "mistakes of ProPre2", "mistakes of ProGau")
    left.set_xscale("symlog", linthresh=0.2)
    left.set_xticks([0, 0.1, 0.2, 1, 3], ["0", "0.1", "0.2", "1", "3"])
    left.set_xlim(left=-0.01)
    _add_key(figure)
    return figure


def theory(run: Assessment) -> Figure:
    figure = Figure((_WIDTH, 3.0), layout="constrained")
    left, right = figure.subplots(1, 2)
    for key, (label, colour, style) in _SEQUENCES.items():
        chances = [run.measured.numbers(f"consistency/n{n}/{key}").mean() for n in _SIZES]
        left.plot(_SIZES, chances, style, color=colour, markersize=3, linewidth=1, label=label)
    left.set(xscale="log", xlabel="n, with q = 2n", ylabel="chance of the exact true set")
    left.set_xticks(_SIZES, map(str, _SIZES))
    left.minorticks_off()
    figure.legend(loc="outside upper left", ncols=3, frameon=False)
    _draw_cases(right, _beyond(run, "no_overfit", "exceeds"), "the method's gap", "the lasso's gap")
    _add_key(figure)
    return figure
