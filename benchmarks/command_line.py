"""Whole runs of `gausscov select`, start-up included."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

from benchmarks.workloads import regression

_IMPORTS = "import numpy, scipy.special, numba"


def measure_command() -> Iterator[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "table.csv"
        environment = os.environ | {"NUMBA_CACHE_DIR": folder}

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
        for n in (200, 2000):
            _write(table, n, 50_000)
            yield {"work": f"{n} × 50000", "seconds": seconds()}


def _write(path: Path, n: int, q: int) -> None:
    header = ",".join([*(f"g{j}" for j in range(q)), "y"])
    table = np.column_stack(regression(n, q, signals=3))
    np.savetxt(path, table, "%.5g", ",", header=header, comments="")
