"""The authors' R and Fortran package, where version 0.0.3 is installed."""

import subprocess
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from benchmarks.measuring import Timing
from gausscov_study.values import Floats

NAME = "R gausscov 0.0.3"


@cache
def is_installed() -> bool:
    check = ["Rscript", "-e", "stopifnot(packageVersion('gausscov') == '0.0.3')"]
    try:
        return subprocess.run(check, capture_output=True).returncode == 0
    except OSError:
        return False


@dataclass(frozen=True)
class RCall:
    """`call` sees x and y. `selection` turns its `result` into whole numbers."""

    X: Floats
    y: Floats
    call: str
    selection: str

    def measure(self) -> Timing:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "x").write_bytes(self.X.tobytes(order="F"))
            Path(folder, "y").write_bytes(self.y.tobytes())
            script = str(Path(__file__).with_name("authors.R"))
            arguments = [folder, *map(str, self.X.shape), self.call, self.selection]
            output = subprocess.check_output(["Rscript", script, *arguments], text=True)
        figures, selection = (line.split() for line in output.splitlines()[-2:])
        return Timing(float(figures[0]), int(figures[1]), float(figures[2]), map(int, selection))
