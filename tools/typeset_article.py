"""Usage: typeset_article.py RESULTS. Makes the PDFs of that folder's article and supplement."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from gausscov_io.base.writing import atomic_path


def typeset(folder: Path, name: str, scratch: Path) -> None:
    """Leave the PDF and the log in `scratch`. The later passes resolve the references."""
    latex = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode"]
    latex += [f"-output-directory={scratch}", f"{name}.tex"]
    steps = [latex, ["bibtex", name], latex, latex] if name == "article" else [latex, latex]
    environment = os.environ | {"BIBINPUTS": str(folder.resolve())}
    for command in steps:
        place = folder if command is latex else scratch
        done = subprocess.run(command, cwd=place, env=environment, capture_output=True)
        if done.returncode:
            sys.exit(done.stdout.decode(errors="replace")[-2000:])


if __name__ == "__main__":
    results = Path(sys.argv[1])
    for document in ("article", "replication"):
        with tempfile.TemporaryDirectory() as place:
            typeset(results, document, Path(place))
            with atomic_path(results / f"{document}.pdf") as temporary:
                temporary.write_bytes(Path(place, f"{document}.pdf").read_bytes())
