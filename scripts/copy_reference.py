"""Usage: copy_reference.py PAPER_RESULTS [STUDY_RESULTS] REFERENCE"""

import shutil
import sys
from pathlib import Path

from gausscov_study.claims.measurements import write_gzip


def copy(source: Path, target: Path) -> None:
    for folder in ("tables", "figures"):
        shutil.rmtree(target / folder, ignore_errors=True)
    skipped = shutil.ignore_patterns("work", ".*", "results.csv")
    shutil.copytree(source, target, ignore=skipped, dirs_exist_ok=True)


paper, *studies, reference = map(Path, sys.argv[1:])
copy(paper, reference)
for study in studies:
    copy(study, reference / "neutral")
    write_gzip(reference / "neutral" / "results.csv.gz", (study / "results.csv").read_text("utf-8"))
