"""Usage: update_reference.py [RESULTS]. Write the reference's report anew.

RESULTS is a run of some experiments at the paper's size, from `gausscov replicate --only`. Its
experiments first take the place of the reference's, and keep their own commit.
"""

import sys
from pathlib import Path
from typing import Any

import pandas as pd

from gausscov_study.claims.measurements import read_table
from gausscov_study.report.stage import write_folder
from gausscov_study.storage.paths import REFERENCE
from gausscov_study.storage.records import read_record


def load(folder: Path) -> tuple[pd.DataFrame, dict[str, Any]]:
    return read_table(folder / "measurements.csv.gz"), read_record(folder / "provenance.json")


def merged(folder: Path) -> tuple[pd.DataFrame, dict[str, Any]]:
    (table, record), (new_table, new_record) = load(REFERENCE), load(folder)
    for key in ("profile", "seed", "sizes"):
        if new_record["config"][key] != record["config"][key]:
            sys.exit(f"{folder} has another {key} than the reference")
    for name, experiment in new_record["experiments"].items():
        record["experiments"][name] = experiment | {"commit": new_record["commit"]}
    kept = table[~table.experiment.isin(new_record["experiments"])]
    return pd.concat([kept, new_table]).sort_values("experiment", kind="stable"), record


if __name__ == "__main__":
    contents = merged(Path(sys.argv[1])) if sys.argv[1:] else load(REFERENCE)
    write_folder(REFERENCE, *contents, reference=None)
