"""Usage: copy_reference.py RESULTS... REFERENCE. A study goes to the folder of its own name."""

import shutil
import sys
from pathlib import Path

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
        copy(source, target, "*.pdf", "curves*")  # the report holds the curves
        packed = ["results.csv"]
    for name in packed:
        write_gzip(target / f"{name}.gz", (source / name).read_text("utf-8"))


*runs, reference = map(Path, sys.argv[1:])
for run in runs:
    if (run / "summary.csv").is_file():
        copy_study(run, reference / run.name)
    else:
        copy(run, reference)
