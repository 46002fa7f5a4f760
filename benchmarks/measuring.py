"""Median time and peak memory of a call."""

import re
import statistics
import time
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

from gausscov_core.candidates.stored import Dense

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
