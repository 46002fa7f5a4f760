"""python -m benchmarks.calibration OUT [RUNS [DOOR…]] writes calibration.csv."""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from benchmarks.calibration.cells import GRAPH, measure_cell
from benchmarks.calibration.data import KINDS
from benchmarks.calibration.doors import DOORS
from benchmarks.measuring import record

# A rate of 7% then has a standard error of 1.3 points, and 12% one of 1.6.
RUNS = 400


def on_one_thread(cell: tuple[str, str, bool, int]) -> dict[str, Any]:
    with threadpool_limits(1):
        return measure_cell(*cell)


def main(out: Path, runs: int, doors: list[str]) -> None:
    cells = product(doors or [*DOORS, GRAPH], KINDS, (False, True), [runs])
    with ProcessPoolExecutor() as pool:
        record(pool.map(on_one_thread, cells), out / "calibration.csv")


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else RUNS, sys.argv[3:])
