"""Usage: python -m benchmarks.extensions OUT [PART...]. Without parts, all of `PARTS` run."""

import sys
import warnings
from collections.abc import Callable
from pathlib import Path

import gausscov_core as gc
from benchmarks.extensions import averaging, noise, power, sets
from benchmarks.measuring import Rows, record

PARTS: list[Callable[[], Rows]] = [
    noise.yardstick,
    noise.adjusted,
    noise.lookahead,
    power.permutation,
    power.neutral,
    power.rate,
    sets.stand_ins,
    averaging.simulated,
    averaging.genes,
]

if __name__ == "__main__":
    warnings.simplefilter("ignore", gc.FitWarning)
    for part in PARTS:
        if part.__name__ in sys.argv[2:] or len(sys.argv) == 2:
            record(part(), Path(sys.argv[1]) / f"{part.__name__}.csv")
