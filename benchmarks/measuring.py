"""Time and memory of a call, the real data, and the record of what was measured."""

import re
import statistics
import time
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import pandas as pd

from gausscov_core.candidates.stored import Dense
from gausscov_io.base.writing import csv_text, write_text
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.datasets.preparation import build
from gausscov_study.storage.paths import default_data_cache

Rows = Iterator[dict[str, Any]]

MAX_RUNS, MIN_RUNS = 9, 3
# After MIN_RUNS, or for a call that alone takes longer than SLOW, no further run is started.
ENOUGH_SECONDS, SLOW_SECONDS = 2.0, 20.0


class Timing(NamedTuple):
    seconds: float
    runs: int
    extra_mb: float
    result: Any


def measure(call: Callable[[], Any]) -> Timing:
    """A first run warms up. If it is slow, it alone gives time and memory."""
    time.sleep(0.2)  # the last call's BLAS threads spin for a while
    before = _reset_resident_peak()
    start = time.perf_counter()
    result = call()
    times = [time.perf_counter() - start]
    extra = _resident_peak() - before
    if times[0] < SLOW_SECONDS:
        extra = _traced_peak(call)  # freed memory is reused, so the resident peak may not rise
        times = []
        while len(times) < MIN_RUNS or (len(times) < MAX_RUNS and sum(times) < ENOUGH_SECONDS):
            start = time.perf_counter()
            call()
            times.append(time.perf_counter() - start)
    return Timing(statistics.median(times), len(times), extra / 1e6, result)


def count_passes(call: Callable[[], Any]) -> int:
    """Over a large stored X. Every one of them is split into strips."""
    with patch.object(Dense, "_in_strips", autospec=True, side_effect=Dense._in_strips) as spy:
        call()
    return spy.call_count


def _traced_peak(call: Callable[[], Any]) -> float:
    before = _reset_resident_peak()
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return max(peak, _resident_peak() - before)


def _reset_resident_peak() -> float:
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")
    return _resident_peak()


def _resident_peak() -> float:
    """NaN off Linux."""
    with suppress(OSError):
        if match := re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text()):
            return 1024 * int(match[1])
    return float("nan")


def record(rows: Rows, path: Path) -> pd.DataFrame:
    """Save after each row, so that an interrupted run keeps what it measured."""
    done = []
    for row in rows:
        print(
            ", ".join(f"{v:.4g}" if isinstance(v, float) else str(v) for v in row.values()),
            flush=True,
        )
        done.append(row)
        write_text(path, csv_text(pd.DataFrame(done), float_format="%.4g"))
    return pd.DataFrame(done)


@cache
def dataset(name: str) -> Dataset:
    return build(name, default_data_cache())[0]
