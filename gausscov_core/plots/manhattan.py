"""The Manhattan plot of a selection of variants."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_core.base.pvalues import log_single_p_value, single_p_value
from gausscov_core.base.text import printable
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.inputs import as_candidates
from gausscov_core.candidates.standardised import OnDemand, Standardised, standardise
from gausscov_core.dependence.whitened import Whitened
from gausscov_core.extensions import rows
from gausscov_core.extensions.settling import scorer_given
from gausscov_core.fit import Fit
from gausscov_core.inference.stand_ins import StandIns, problem_of
from gausscov_core.plots.axes import BLUE, RED, new_axes
from gausscov_core.scoring.least_squares import Response
from gausscov_core.scoring.span import Span
from gausscov_core.selection.problem import Problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_GREYS = ("#8c8c8c", "#c2c2c2")
_MAX_LABELS, _MAX_TICKS = 12, 40
# The width and height of a label, as shares of the axes.
_LABEL_WIDTH, _LABEL_HEIGHT = 0.12, 0.05
# A unit column of which less than this is left adds nothing to the included ones.
_LEAST_REMAINING = 1e-9


def plot_manhattan(
    fit: Fit, X: Any, y: Any, sets: Sequence[StandIns] = (), ax: "Axes | None" = None
) -> "Axes":
    """Draw each variant's own P-value along the genome, and mark the selected ones and stand-ins.

    The P-values are those of least squares, given the included columns. So a variant that stands
    out only beside others is marked low down.

    Parameters
    ----------
    fit : Fit
        A selection of variants.
    X, y
        What `read_table` gives for a PLINK file.
    sets : list of StandIns, optional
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
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> from gausscov_io import read_table
    >>> with TemporaryDirectory() as folder:  # a made-up study of 100 people and 40 variants
    ...     study = Path(folder, "study")
    ...     calls = rng.choice(np.uint8([0, 2, 3]), (40, 25, 4)) @ np.uint8([1, 4, 16, 64])
    ...     _ = study.with_suffix(".bed").write_bytes(bytes([108, 27, 1]) + calls.tobytes())
    ...     np.savetxt(study.with_suffix(".bim"), [(j, j) for j in range(1, 41)], "1 v%d 0 %d A G")
    ...     people = list(enumerate(rng.standard_normal(100)))
    ...     np.savetxt(study.with_suffix(".fam"), people, "f s%d 0 0 1 %f")
    ...     X, y, _ = read_table(study.with_suffix(".bed"))
    ...     axes = gc.plot_manhattan(gc.stepwise(X, y), X, y)
    """
    candidates = as_candidates(X)
    details = candidates.details(range(candidates.shape[1]))
    if "chromosome" not in details:
        raise ValueError("X has no chromosomes and positions: read a PLINK file with read_table")
    if candidates.shape[1] != fit._n_columns:
        raise ValueError(f"X has {candidates.shape[1]} columns, but the fit {fit._n_columns}")
    axes = ax or new_axes()
    heights = scan(fit, candidates, y)
    places = _draw_scan(axes, details, heights)
    selected = fit.indices[fit.steps > fit._n_given_steps]
    if others := sorted({j for each in sets for j in each.indices.tolist()} - set(fit.indices)):
        axes.scatter(places[others], heights[others], 14, BLUE, label="stand-ins", zorder=3)
    axes.scatter(
        places[selected], heights[selected], 26, RED, marker="D", label="selected", zorder=4
    )
    _label(axes, [(candidates.name(j), places[j], heights[j]) for j in selected[:_MAX_LABELS]])
    axes.set(xlabel="chromosome", ylabel="$-\\log_{10} P$ of the variant alone")
    axes.set_ylim(0, 1.12 * max(heights.max(), 1))
    axes.legend(frameon=False, loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderpad=0)
    return axes


def scan(fit: Fit, candidates: Candidates, y: Any) -> Floats:
    """Return -log10 of each column's least-squares P-value, given the included columns alone."""
    problem = problem_of(fit, candidates, y)
    given = fit._candidate_indices[fit.steps <= fit._n_given_steps].tolist()
    if not problem.has_dependent_rows:
        return _heights(problem.standardised(), problem, given)
    scorer = scorer_given(problem, given)
    heights = np.zeros(candidates.shape[1])
    for search in scorer.searches:
        if not len(columns := np.setdiff1d(search.numbers, problem.excluded)):
            continue
        whitening = scorer.whitening_for(columns[0])
        whitened = rows.whitened(problem, whitening)
        part = problem.candidates.part(columns)
        if part is None:
            heights[columns] = _heights(whitened.standardised(), whitened, given)[columns]
        else:
            source = standardise(Whitened(part, whitening), fit._has_intercept)
            heights[columns] = _heights(source, whitened, given)
    return heights


def _heights(source: Standardised, problem: Problem, given: list[int]) -> Floats:
    """Return the scan of the columns of `source`, given these columns of the problem."""
    intercept = problem.options.intercept
    span = Span(source, intercept)
    included = OnDemand.of(problem.candidates)
    for index in given:
        span.add_vector(included.measure([index], intercept)[0], included.noise[index])
    response = Response.of(problem.y, intercept)
    residual, norm, _ = span.project(response.unit)
    products = source.products(np.vstack([residual / (norm or 1), span.directions[intercept:]]))
    remaining = 1 - np.einsum("kq,kq->q", products[1:], products[1:])
    is_open = (source.scales > 0) & (remaining > _LEAST_REMAINING)
    gains = np.where(is_open, products[0] ** 2 / np.maximum(remaining, _LEAST_REMAINING), 0)
    ratios = np.clip(1 - gains, 1e-16, 1)
    dof = len(residual) - span.size - 1
    p_values = single_p_value(ratios, dof, 1)
    heights = -np.log10(np.maximum(p_values, 1e-300))
    for j in np.flatnonzero(p_values < 1e-300):
        heights[j] = -log_single_p_value(float(ratios[j]), dof, 1) / math.log(10)
    return heights


def _draw_scan(axes: "Axes", details: dict[str, list[Any]], heights: Floats) -> Floats:
    """Draw all variants, and return their places on the axis. Unplaced ones go in file order."""
    members: dict[str, list[int]] = {}
    for index, chromosome in enumerate(details["chromosome"]):
        if chromosome is not None:
            members.setdefault(chromosome, []).append(index)
    positions = np.array([position or 0 for position in details["position"]], dtype=float)
    spacing = sum(np.ptp(positions[own]) for own in members.values()) / len(positions) or 1.0
    places = np.full(len(positions), np.nan)
    start = 0.0
    ticks = []
    for number, own in enumerate(members.values()):
        offsets = positions[own] - positions[own].min()
        places[own] = start + (offsets if offsets.any() else spacing * np.arange(len(own)))
        colour = _GREYS[number % 2]
        end = places[own].max()
        axes.plot(places[own], heights[own], ".", ms=2.5, color=colour, rasterized=True)
        ticks.append((start + end) / 2)
        start = end + spacing * max(len(positions) / 400, 1)
    step = math.ceil(len(ticks) / _MAX_TICKS)
    axes.set_xticks(ticks[::step], list(map(printable, members))[::step], size=7, parse_math=False)
    axes.margins(x=0.01)
    return places


def _label(axes: "Axes", points: list[tuple[str, float, float]]) -> None:
    """Write the names at their points, but for those that would lie on an earlier one."""
    left, right = axes.get_xlim()
    bottom, top = axes.get_ylim()
    named: list[tuple[float, float]] = []
    for name, x, y in points:
        place = (x - left) / (right - left), (y - bottom) / (top - bottom)
        if all(
            abs(place[0] - a) > _LABEL_WIDTH or abs(place[1] - b) > _LABEL_HEIGHT for a, b in named
        ):
            named.append(place)
            side = "center"
            if not _LABEL_WIDTH / 2 < place[0] < 1 - _LABEL_WIDTH / 2:
                side = "left" if place[0] < 0.5 else "right"
            style: dict[str, Any] = {"textcoords": "offset points", "parse_math": False}
            style["bbox"] = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.5}
            axes.annotate(printable(name), (x, y), (0, 7), size=7, ha=side, **style)
