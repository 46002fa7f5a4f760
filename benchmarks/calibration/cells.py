"""One cell of the table: a procedure on one kind of data, with or without true signals."""

import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import gausscov_core as gc
from benchmarks.calibration.data import KINDS, N_TRUE, graph_sample, sample
from benchmarks.calibration.doors import ALPHA, DOORS
from gausscov_study.experiments.trial import generator

GRAPH = "graph"
_GRAPH_NODES = 40
_TRUE_EDGES = {(k, k + 1) for k in range(0, 10, 2)}


class Run(NamedTuple):
    """`is_false` is 0 or 1, but for `fdr` it is the share of false selections, as that promises."""

    is_false: float
    power: float
    warned: bool


def measure_cell(door: str, kind: str, has_signals: bool, runs: int) -> dict[str, Any]:
    """Return the shares of runs. With the remedy, every run takes it, and leaves a wild row out."""
    plain, mended = [], []
    for number in range(runs):
        rng = generator("calibration", door, kind, has_signals, number)
        run = (
            _graph_run(rng, kind, has_signals)
            if door == GRAPH
            else _run(rng, door, kind, has_signals)
        )
        plain.append(run(False))
        mended.append(run(True))
    is_false, power, warned = np.transpose(plain)
    return {
        "door": door,
        "kind": kind,
        "signals": has_signals,
        "runs": runs,
        "false": is_false.mean(),
        "silent": (is_false * (1 - warned)).mean(),
        "warned": warned.mean(),
        "false_with_remedy": np.mean([run.is_false for run in mended]),
        "power": power.mean(),
        "power_with_remedy": np.mean([run.power for run in mended]),
    }


def _run(
    rng: np.random.Generator, name: str, kind: str, has_signals: bool
) -> Callable[[bool], Run]:
    door, as_share = DOORS[name], name == "fdr"
    X, y = sample(rng, KINDS[kind], door.q, has_signals, door.is_binary)
    true = set(range(N_TRUE)) if has_signals else set()

    def run(with_remedy: bool) -> Run:
        if not with_remedy:
            return _watched(lambda: door.select(X, y), true, as_share)
        if keywords := KINDS[kind].rows:
            if not door.whitens:
                return Run(np.nan, np.nan, False)
            return _watched(lambda: door.select(X, y, **keywords), true, as_share)
        rows = slice(int(KINDS[kind].has_wild_row), None)
        if door.permutes:
            return _watched(
                lambda: door.select(X[rows], y[rows], null="permutation"), true, as_share
            )
        return _watched(lambda: door.select(gc.normal_scores(X[rows]), y[rows]), true)

    return run


def _graph_run(rng: np.random.Generator, kind: str, has_signals: bool) -> Callable[[bool], Run]:
    X = graph_sample(rng, KINDS[kind], _GRAPH_NODES, has_signals)

    def edges(with_remedy: bool) -> set[tuple[int, int]]:
        rows = slice(int(with_remedy and KINDS[kind].has_wild_row), None)
        remedy: dict[str, Any] = KINDS[kind].rows or {"null": "permutation"}
        graph = gc.dependency_graph(X[rows], ALPHA, **(remedy if with_remedy else {}))
        return {(first, second) for first, second in graph.edges.tolist()}

    true = _TRUE_EDGES if has_signals else set()
    return lambda with_remedy: _watched(lambda: edges(with_remedy), true)


def _watched(select: Callable[[], set[Any]], true: set[Any], as_share: bool = False) -> Run:
    """Only the guard's warnings count, since no other says that the selection may be noise."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        selected = select()
    messages = " ".join(str(warning.message) for warning in caught)
    warned = "may be noise" in messages or "may be chance" in messages
    n_false = len(selected - true)
    is_false = n_false / max(len(selected), 1) if as_share else float(n_false > 0)
    return Run(is_false, len(selected & true) / max(len(true), 1), warned)
