"""Usage: copy_reference.py PAPER_RESULTS STUDY_RESULTS REFERENCE"""

import shutil
import sys
from pathlib import Path

paper, study, reference = map(Path, sys.argv[1:])
for source, target in ((paper, reference), (study, reference / "neutral")):
    for folder in ("tables", "figures"):
        shutil.rmtree(target / folder, ignore_errors=True)
    shutil.copytree(source, target, ignore=shutil.ignore_patterns("work", ".*"), dirs_exist_ok=True)
