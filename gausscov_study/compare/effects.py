"""Refuse a parameter that has no effect. Its value would label rows that it does not describe."""

from collections.abc import Callable, Iterator
from itertools import combinations
from pathlib import Path
from typing import Any

from gausscov_study.compare import components, draws
from gausscov_study.experiments.trial import Trial

Parameters = dict[str, Any]
# A parameter that acts only now and then, such as a rare outlier, needs several draws to show.
_TRIES = 30


def _linear(given: Parameters) -> Iterator[tuple[str, str]]:
    correlation = given.get("correlation", "independent")
    if correlation == "independent" and given.get("rho") != 0:
        yield "rho", "the columns are independent. Set correlation to ar, blocks or equal"
    if correlation != "blocks":
        yield "block_size", "correlation is not blocks"
    yield from _signal(given)


def _signal(given: Parameters) -> Iterator[tuple[str, str]]:
    if given.get("signals") == 0:
        for name in ("snr", "signs", "amplitude", "coefficient", "upper"):
            yield name, "there are no signals"


def _tutorial(given: Parameters) -> Iterator[tuple[str, str]]:
    if given.get("family") == "binomial":
        yield "noise", "the response is binomial"
    yield from _signal(given)


def _gaussian(given: Parameters) -> Iterator[tuple[str, str]]:
    if given.get("fdr") is not None:
        yield "alpha", "fdr decides where the selection stops"
    if given.get("null", "gaussian") == "gaussian" and given.get("loss", "squared") == "squared":
        yield "seed", "least squares draws no random numbers without null: permutation"


_PAPERS = "gausscov_study.designs.papers:"
# For each built-in class: from its parameters, those that have no effect, and why.
_IDLE: dict[str, Callable[[Parameters], Iterator[tuple[str, str]]]] = {
    components.DESIGNS["linear"]: _linear,
    components.DESIGNS["planted"]: _signal,
    components.METHODS["gaussian"]: _gaussian,
    _PAPERS + "Tutorial": _tutorial,
    **{_PAPERS + name: _signal for name in ("Candes", "VanDeGeer", "JiaRohe", "Toeplitz")},
}


def why_idle(grid: list[dict[str, Any]], fixed: Parameters) -> str | None:
    """Return what is wrong with the components of one entry, if anything is.

    A value of the grid must act in every component, and a fixed one in at least one.
    """
    idle = [
        dict(_IDLE.get(each.get("class", ""), lambda _: iter(()))(each["parameters"]))
        for each in grid
    ]
    for component, reasons in zip(grid, idle, strict=True):
        for name in component["varied"].keys() & reasons.keys():
            return f"{name} has no effect in {component['label']!r}, since {reasons[name]}"
    for name in fixed:
        if all(name in reasons for reasons in idle):
            return f"{name} has no effect, since {idle[0][name]}"
    return None


def why_alike(grid: list[dict[str, Any]]) -> str | None:
    """As `why_idle`, for a design of the user's: from the same seeds, it must draw other data."""
    first = grid[0]
    if first["class"].startswith("gausscov_study.") or "dataset" in first:
        return None
    for name in first["varied"]:
        lines: dict[str, list[dict[str, Any]]] = {}
        for each in grid:
            rest = [value for key, value in each["varied"].items() if key != name]
            lines.setdefault(str(rest), []).append(each)
        if len(lines) < len(grid) and all(map(_draw_alike, lines.values())):
            return f"{name} has no effect: each of its values draws the same data"
    return None


def _draw_alike(designs: list[dict[str, Any]]) -> bool:
    for replicate in range(_TRIES):
        trial = Trial(0, "check", "", replicate, Path())
        for pair in combinations(designs, 2):
            try:
                one, other = (draws.checksum(draws.draw(trial, each, 0, None)) for each in pair)
            except Exception:  # the run will record it
                return False
            if one != other:
                return False
    return True
