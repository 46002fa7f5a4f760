"""python -m benchmarks.dependence OUT [PART [RUNS]]. PART is levels, counts, cost or mice."""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

from benchmarks.dependence.cost import measure_cost
from benchmarks.dependence.designs import DESIGNS
from benchmarks.dependence.levels import measure_level
from benchmarks.measuring import record

RUNS = 1000


def main(out: Path, part: str, runs: int) -> None:
    if part in "levels":
        with ProcessPoolExecutor() as pool:
            cells = product(DESIGNS, (False, True), [runs])
            record(pool.map(measure_level, cells), out / "dependence_levels.csv")
    if part in "cost":
        record(measure_cost(), out / "dependence_cost.csv")


if __name__ == "__main__":
    main(Path(sys.argv[1]), "".join(sys.argv[2:3]), int(sys.argv[3]) if sys.argv[3:] else RUNS)
