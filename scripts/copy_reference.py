"""Usage: copy_reference.py PAPER_RESULTS STUDY_RESULTS REFERENCE"""

import shutil
import sys
from pathlib import Path

from gausscov_study.claims.measurements import write_gzip

paper, study, reference = map(Path, sys.argv[1:])
skipped = shutil.ignore_patterns("work", ".*", "results.csv")
for source, target in ((paper, reference), (study, reference / "neutral")):
    for folder in ("tables", "figures"):
        shutil.rmtree(target / folder, ignore_errors=True)
    shutil.copytree(source, target, ignore=skipped, dirs_exist_ok=True)
write_gzip(reference / "neutral" / "results.csv.gz", (study / "results.csv").read_text("utf-8"))
