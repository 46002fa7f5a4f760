"""Call a function of `packages.R`, which runs R's glmnet, knockoff and gausscov."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_study.values import Floats

SCRIPT = Path(__file__).with_name("packages.R")


def version_of(package: str) -> str | None:
    """Return None if R or the package is not installed."""
    if not shutil.which("Rscript"):
        return None
    code = f'cat(format(packageVersion("{package}")))'
    done = subprocess.run(["Rscript", "-e", code], capture_output=True, text=True)
    return done.stdout.strip() if done.returncode == 0 else None


def call(function: str, **arguments: Any) -> list[Floats]:
    """Return the vectors of the function's list. An argument is a text, a number or an array."""
    with tempfile.TemporaryDirectory() as folder:
        for name, value in arguments.items():
            if isinstance(value, str):
                Path(folder, f"{name}.txt").write_text(value + "\n")
            elif value is not None:
                with Path(folder, f"{name}.bin").open("wb") as file:
                    array = np.asarray(value, dtype=float)
                    np.array(array.shape[1:] or [0], dtype=float).tofile(file)
                    array.T.tofile(file)
        done = subprocess.run(["Rscript", SCRIPT, function, folder], capture_output=True, text=True)
        if done.returncode:
            raise RuntimeError(f"R failed in {function}(): {done.stderr}")
        results = sorted(Path(folder).glob("*.out"), key=lambda path: int(path.stem))
        return [np.fromfile(path) for path in results]
