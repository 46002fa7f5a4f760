"""How time and memory grow with the size of the data."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

import gausscov_core as gc
from benchmarks.measuring import measure
from benchmarks.workloads import paired_columns, regression
from gausscov_study.report.provenance import hardware


def _stepwise(n: int, q: int) -> Callable[[], Any]:
    return partial(gc.stepwise, *regression(n, q), alpha=1, max_covariates=20)


def _graph(n: int, q: int) -> Callable[[], Any]:
    return partial(gc.dependency_graph, paired_columns(q))


# For each series: the work, the power at which its time should grow, and the shapes.
_SERIES = {
    "stepwise, rows from 1000 × 20000": (_stepwise, 1, [(1000 * k, 20_000) for k in (1, 3, 10)]),
    "stepwise, columns from 1000 × 20000": (_stepwise, 1, [(1000, 20_000 * k) for k in (1, 3, 10)]),
    "stepwise, rows from 1000000 × 100": (_stepwise, 1, [(10**6 * k, 100) for k in (1, 3, 10)]),
    "graph, columns from 129 × 12200": (_graph, 2, [(129, 12_200 * k) for k in (1, 2, 4, 10)]),
}


def measure_scaling() -> Iterator[dict[str, Any]]:
    for series, (work, power, shapes) in _SERIES.items():
        for n, q in shapes:
            if 8 * n * q < 0.45 * hardware()["memory_gb"] * 2**30:
                timing = measure(work(n, q))
                factor = n * q / (shapes[0][0] * shapes[0][1])
                sizes = {"series": series, "n": n, "q": q, "factor": factor, "power": power}
                yield sizes | {"seconds": timing.seconds, "extra_mb": timing.extra_mb}


def plot_scaling(table: pd.DataFrame) -> Figure:
    figure = Figure((10, 4.2), layout="constrained")
    times, memory = figure.subplots(1, 2)
    for series, part in table.groupby("series", sort=False):
        (line,) = times.loglog(part.factor, part.seconds, "o-", label=series)
        ideal = part.seconds.iloc[0] * part.factor**part.power
        times.loglog(part.factor, ideal, ":", color=line.get_color())
        memory.loglog(part.factor, part.extra_mb, "o-")
    times.set(ylabel="seconds", title="Time. Dotted: linear, or quadratic for the graph")
    memory.set(ylabel="MB", title="Memory beyond the data")
    for axes in (times, memory):
        axes.set_xlabel("multiple of the first size")
        axes.set_xticks([1, 2, 3, 4, 10], ["1", "2", "3", "4", "10"])
        axes.tick_params(axis="x", which="minor", labelbottom=False)
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure
