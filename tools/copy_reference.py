"""Usage: copy_reference.py RESULTS... REFERENCE. A study goes to the folder of its own name.

Nothing is copied if a run has gaps, as it has on a machine without R, glmnet or a dataset.
"""

import shutil
import sys
from pathlib import Path

import pandas as pd

from gausscov_study.claims.measurements import write_gzip

# A study with a larger report keeps only its summary and provenance.
MAX_REPORT_BYTES = 1_000_000


def copy(source: Path, target: Path, *left_out: str) -> None:
    for folder in ("tables", "figures"):
        shutil.rmtree(target / folder, ignore_errors=True)
    skipped = shutil.ignore_patterns("work", ".*", "results.csv", *left_out)
    shutil.copytree(source, target, ignore=skipped, dirs_exist_ok=True)


def copy_study(source: Path, target: Path) -> None:
    shutil.rmtree(target, ignore_errors=True)
    packed = ["summary.csv", "provenance.json"]
    if (source / "report.html").stat().st_size <= MAX_REPORT_BYTES:
        copy(
            source, target, "*.pdf", "*-over-*", "summary.*", "failures.txt"
        )  # the report has them
        packed = ["results.csv", "summary.csv"]
    for name in packed:
        write_gzip(target / f"{name}.gz", (source / name).read_text("utf-8"))


def is_study(run: Path) -> bool:
    return (run / "summary.csv").is_file()


def methods_without_result(study: Path) -> list[str]:
    rows = pd.read_csv(study / "results.csv", usecols=["method", "status"])
    return sorted(set(rows.method[rows.status != "ok"]))


def claims_that_would_be_lost(run: Path, reference: Path) -> list[str]:
    if not (reference / "claims.csv").is_file():
        return []
    old, new = (pd.read_csv(folder / "claims.csv") for folder in (reference, run))
    return sorted(set(old.id[old.verdict != "not_run"]) & set(new.id[new.verdict == "not_run"]))


*runs, reference = map(Path, sys.argv[1:])
for run in runs:
    gaps = (
        methods_without_result(run) if is_study(run) else claims_that_would_be_lost(run, reference)
    )
    if gaps:
        sys.exit(
            f"{run} has no result for {gaps[0]} ({len(gaps)} in all), so nothing was copied. "
            "Its report says why."
        )
for run in runs:
    if is_study(run):
        copy_study(run, reference / run.name)
    else:
        copy(run, reference, "certificate.html")  # it speaks of the reference before
