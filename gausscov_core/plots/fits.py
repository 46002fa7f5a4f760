"""Plots of a selection, of its stand-ins and of an averaged fit."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gausscov_core.base.frames import response_values
from gausscov_core.base.pvalues import critical_ratio
from gausscov_core.base.text import printable
from gausscov_core.base.validation import check_vector
from gausscov_core.fit import Fit
from gausscov_core.inference.stand_ins import StandIns
from gausscov_core.plots.axes import BLUE, MAX_LABELS, RED, new_axes
from gausscov_core.procedures.repeated import averaged_fit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Whole numbers that span no more than this are taken for the codes of classes.
_MAX_CLASSES = 10
# A letter takes about this share of the width of the axes.
_LETTER_WIDTH = 0.012


def plot_path(fit: Fit, ax: "Axes | None" = None) -> "Axes":
    """Draw each step, and the covariate turned down, against the threshold that noise sets.

    Plain least squares shows the share of the RSS removed. Other fits show -log10 P against alpha.

    Parameters
    ----------
    fit : Fit
        The selection.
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
    >>> X = rng.standard_normal((60, 1000))
    >>> y = 3 * X[:, 7] - 2 * X[:, 99] + rng.standard_normal(60)
    >>> axes = gc.plot_path(gc.stepwise(X, y))
    """
    axes = ax or new_axes()
    firsts = np.unique(fit.steps, return_index=True)[1]
    names = [fit.names[k] for k in firsts]
    p_values = fit.p_values[firsts]
    if fit.next_name is not None:
        names = [*names, fit.next_name]
        p_values = np.append(p_values, fit.next_p_value or 0)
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
    if len(names) <= MAX_LABELS:
        axes.set_xticks(places, map(printable, names), rotation=45, ha="right", parse_math=False)
    axes.margins(y=0.25)
    axes.legend(frameon=False)
    return axes


def plot_averaged_fit(
    fits: Sequence[Fit], X: Any, y: Any, ax: "Axes | None" = None, *, offset: Any = None
) -> "Axes":
    """Draw the mean fitted value of each row. Where y holds class codes, errors are marked.

    Parameters
    ----------
    fits : list of Fit
        Such as the result of `repeated_stepwise`.
    X, y : array-like
        The rows to draw.
    ax : matplotlib Axes, optional
        Where to draw. By default a new figure is made.
    offset : array-like, optional
        The offset of these rows, if the fits had one.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on.

    References
    ----------
    Davies (2018), Lasso, knockoff and Gaussian covariates: a comparison,
    arXiv:1805.01862, Figure 1.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 50))
    >>> X[:, 1] = X[:, 0] + X[:, 1] / 2  # the first two columns are alike
    >>> y = X[:, 0] + rng.standard_normal(60) / 4
    >>> axes = gc.plot_averaged_fit(gc.repeated_stepwise(X, y), X, y)
    """
    axes = ax or new_axes()
    fitted = averaged_fit(fits, X, offset=offset)
    observed = check_vector(response_values(y)[0], "y", len(fitted))
    rows = np.arange(1, len(fitted) + 1)
    axes.plot(rows, observed, "_", color="black", label="observed")
    axes.plot(rows, fitted, "o", color=BLUE, markersize=4, label=f"average of {len(fits)} fits")
    if (observed == observed.round()).all() and np.ptp(observed) < _MAX_CLASSES:
        wrong = np.abs(observed - fitted) >= 0.5
        axes.plot(rows[wrong], fitted[wrong], "s", color=RED, label="misclassified")
    axes.set_xlabel("row")
    axes.legend()
    return axes


def plot_stand_ins(sets: Sequence[StandIns], ax: "Axes | None" = None) -> "Axes":
    """Draw a bar for each selected covariate, divided among its stand-ins by their weight.

    Parameters
    ----------
    sets : list of StandIns
        The result of `stand_ins`.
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
    >>> X = rng.standard_normal((200, 1000))
    >>> y = 3 * X[:, 7] - 2 * X[:, 99] + rng.standard_normal(200)
    >>> axes = gc.plot_stand_ins(gc.stand_ins(gc.stepwise(X, y), X, y))
    """
    axes = ax or new_axes()
    for row, each in enumerate(sets):
        lefts = np.cumsum(each.weights) - each.weights
        colours = [BLUE if name == each.name else "#b9d6ec" for name in each.names]
        edge = "white" if len(lefts) <= MAX_LABELS else None
        axes.barh(np.full(len(lefts), row), each.weights, left=lefts, color=colours, edgecolor=edge)
        for name, left, weight in zip(each.names, lefts, each.weights, strict=True):
            if weight > _LETTER_WIDTH * (len(name) + 1):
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
