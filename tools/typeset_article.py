"""Usage: typeset_article.py RESULTS. Makes article.pdf from that folder's article.tex."""

import subprocess
import sys
import tempfile
from pathlib import Path

from gausscov_io.base.writing import atomic_path

folder = Path(sys.argv[1])
with tempfile.TemporaryDirectory() as scratch:
    command = ["pdflatex", "-interaction=nonstopmode", "-output-directory", scratch, "article.tex"]
    for _ in range(2):  # the second run resolves the references
        done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
        if done.returncode:
            sys.exit(done.stdout.decode(errors="replace")[-2000:])
    with atomic_path(folder / "article.pdf") as temporary:
        temporary.write_bytes(Path(scratch, "article.pdf").read_bytes())
