"""Usage: update_reference.py [RESULTS]. Write the reference's report anew.

RESULTS is a run of some experiments at the paper's size, from `gausscov replicate --only`. Its
experiments first take the place of the reference's, and keep their own commit.
"""

import sys
from pathlib import Path
from typing import Any

import pandas as pd

from gausscov_study.claims.catalogue import load_tables
from gausscov_study.claims.measurements import Measured, read_table
from gausscov_study.report.captions import catalogue
from gausscov_study.report.documents import write_article, write_checks, write_report
from gausscov_study.report.figure_files import write_figure
from gausscov_study.report.tables import write_table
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
    write_checks(REFERENCE, *contents)
    measured, tables = Measured.load(REFERENCE), load_tables()
    figures = [*catalogue()["article"], *(table.id for table in tables if table.figure)]
    for table in tables:
        write_table(table, measured, REFERENCE / "tables")
    for name in figures:
        write_figure(name, measured, REFERENCE / "figures")
    write_article(REFERENCE, [table.id for table in tables], figures)
    write_report(REFERENCE, figures)
