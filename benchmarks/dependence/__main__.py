"""python -m benchmarks.dependence OUT [PART [RUNS]].

PART is levels, unsaid, counts, cost or mice.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

from benchmarks.dependence import counts, mice, unsaid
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
    if part in "unsaid":
        with ProcessPoolExecutor() as pool:
            record(pool.map(unsaid.measure_case, unsaid.CASES), out / "dependence_unsaid.csv")
        record(iter(unsaid.warnings_on_tables()), out / "guard_on_tables.csv")
    if part in "counts":
        with ProcessPoolExecutor() as pool:
            kinds = product(counts.DISPERSIONS, counts.COLUMNS, (False, True), [runs])
            record(pool.map(counts.measure_counts, kinds), out / "dependence_counts.csv")
    if part in "mice" and not mice.is_installed():
        print("Skipped the mice: Debian's gemma and gemma-doc are not installed.")
    elif part in "mice":
        record(mice.measure_mice(), out / "dependence_gemma.csv")
        record(mice.measure_polygenic(runs), out / "dependence_mice.csv")
    if part in "cost":
        record(measure_cost(), out / "dependence_cost.csv")


if __name__ == "__main__":
    main(Path(sys.argv[1]), "".join(sys.argv[2:3]), int(sys.argv[3]) if sys.argv[3:] else RUNS)
