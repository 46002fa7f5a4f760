"""python -m benchmarks.calibration OUT [RUNS [DOOR or KIND…]] writes calibration.csv and .md."""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.calibration.cells import GRAPH, measure_cell
from benchmarks.calibration.data import KINDS
from benchmarks.calibration.doors import DOORS
from benchmarks.measuring import record
from gausscov_io.base.writing import write_text
from gausscov_study.report.tables import markdown

# A rate of 7% then has a standard error of 1.3 points, and 12% one of 1.6.
RUNS = 400


def on_one_thread(cell: tuple[str, str, bool, int]) -> dict[str, Any]:
    with threadpool_limits(1):
        return measure_cell(*cell)


def as_markdown(table: pd.DataFrame) -> str:
    """Return the silent false selections in percent, and each door's worst cell with its remedy."""
    rows = [["", *table.kind.unique(), "Worst with the remedy"]]
    for door, cells in table.groupby("door", sort=False):
        percents = cells.assign(text=[f"{100 * share:.0f}" for share in cells.silent])
        pairs = [", ".join(pair.text) for _, pair in percents.groupby("kind", sort=False)]
        rows.append([str(door), *pairs, f"{100 * cells.false_with_remedy.max():.0f}"])
    return markdown(rows)


def main(out: Path, runs: int, chosen: list[str]) -> None:
    kinds, doors = [k for k in chosen if k in KINDS], [k for k in chosen if k not in KINDS]
    cells = product(doors or [*DOORS, GRAPH], kinds or KINDS, (False, True), [runs])
    with ProcessPoolExecutor() as pool:
        table = record(pool.map(on_one_thread, cells), out / "calibration.csv")
    write_text(out / "calibration.md", as_markdown(table))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else RUNS, sys.argv[3:])
