"""Whole runs of `gausscov select`, start-up included."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv

from benchmarks.measuring import measure
from benchmarks.workloads import regression
from gausscov_io import read_table
from gausscov_io.base.account import Account
from gausscov_io.base.options import Reading
from gausscov_io.reading import read_traits

_IMPORTS = "import numpy, scipy.special, numba"


def measure_command() -> Iterator[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "table.csv"
        environment = os.environ | {"NUMBA_CACHE_DIR": folder}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installation has its bytecode

        def seconds(*arguments: str) -> float:
            select = ("-m", "gausscov_cli", "select", str(table), "--target", "y")
            command = [sys.executable, *(arguments or select)]
            start = time.perf_counter()
            subprocess.run(command, env=environment, check=True, capture_output=True)
            return time.perf_counter() - start

        _write(table, 100, 30)
        yield {"work": "100 × 30, first call, which compiles", "seconds": seconds()}
        pairs = [(seconds(), seconds("-c", _IMPORTS)) for _ in range(11)]
        for work, times in zip(("100 × 30", _IMPORTS), zip(*pairs, strict=True), strict=True):
            yield {"work": work, "seconds": median(times)}
        _write(table, 200, 50_000)
        yield {"work": "200 × 50000", "seconds": seconds()}


def measure_loading() -> Iterator[dict[str, Any]]:
    """Genes in rows, from the file to a matrix."""
    with tempfile.TemporaryDirectory() as folder:
        path, (X, _) = Path(folder) / "genes.csv", regression(50_000, 400)
        frame = pd.DataFrame(X.round(4)).add_prefix("s").rename(index="g{}".format)
        csv.write_csv(pa.Table.from_pandas(frame.reset_index(names="gene")), path)
        readers = {
            "pyarrow": lambda: csv.read_csv(path).drop_columns("gene").to_pandas().to_numpy(),
            "ours": lambda: read_traits(path, Reading(transpose=True), Account())[0][0].X,
        }
        for name, read in readers.items():
            timing = measure(read)
            peak = timing.extra_mb * 1e6 / X.nbytes
            yield {
                "work": "genes",
                "reader": name,
                "seconds": timing.seconds,
                "peak over matrix": peak,
            }
        yield from _measure_long(Path(folder) / "long.csv")


def _measure_long(path: Path) -> Iterator[dict[str, Any]]:
    """500000 rows of 20 numbers, and the same with sample names and a category."""
    X, y = regression(500_000, 19, signals=3)
    numbers = pd.DataFrame(X).add_prefix("x").assign(y=y).round(4)
    named = numbers.rename(index="s{}".format).assign(site=np.resize([*"abc"], len(y)))
    for work, table in {"long": numbers, "long, with text": named}.items():
        table.to_csv(path, index=table is named)
        for name, read in {"pandas": pd.read_csv, "ours": partial(read_table, target="y")}.items():
            yield {"work": work, "reader": name, "seconds": measure(partial(read, path)).seconds}


def _write(path: Path, n: int, q: int) -> None:
    header = ",".join([*(f"g{j}" for j in range(q)), "y"])
    table = np.column_stack(regression(n, q, signals=3))
    np.savetxt(path, table, "%.5g", ",", header=header, comments="")
