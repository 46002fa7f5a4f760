"""A method that is written in R. One R process serves all its draws."""

import shutil
import subprocess
import warnings
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from gausscov_study.errors import Unavailable
from gausscov_study.methods.base import Selection
from gausscov_study.values import Floats

SERVER = Path(__file__).with_name("serve.R")
_MARK = "<gausscov> "
_MODES = {bool: "logical", int: "numeric", float: "numeric", str: "character"}


class Session:
    """`libraries` has the versions of the script's packages, and `arguments` what `select` uses."""

    def __init__(self, script: Path) -> None:
        if not shutil.which("Rscript"):
            raise Unavailable(f"{script.name} needs R, and Rscript is not on the PATH")
        self._process: Any = subprocess.Popen(
            ["Rscript", str(SERVER), str(script.resolve())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )
        try:
            packages, _, arguments = self._answer().partition("|")
            self.libraries = dict(each.split("=") for each in packages.split())
            self.arguments = set(arguments.split())
        except BaseException:
            self.close()
            raise

    def ask(self, folder: Path) -> str:
        """The first warning, if there was one."""
        print(folder, file=self._process.stdin, flush=True)
        return self._answer()

    def close(self) -> None:
        self._process.kill()
        self._process.communicate()

    def _answer(self) -> str:
        last = ""
        for line in self._process.stdout:
            if line.startswith(_MARK):
                status, _, text = line.removeprefix(_MARK).strip().partition(" ")
                if status == "missing":
                    raise Unavailable(f"the R package {text} is not installed")
                if status == "failed":
                    raise RuntimeError(f"in R: {text}")
                return text
            last = line.strip() or last
        session_of.cache_clear()
        raise RuntimeError(f"R ended without an answer. {last}")


@cache
def session_of(script: Path) -> Session:
    return Session(script)


@dataclass(frozen=True)
class RMethod:
    script: Path
    parameters: dict[str, Any]

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        with TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "X").write_bytes(X.tobytes(order="F"))
            (folder / "y").write_bytes(y.tobytes())
            (folder / "numbers").write_text(f"{len(X)} {X.shape[1]} {rng.integers(2**31 - 1)}\n")
            (folder / "home").write_text(f"{Path.cwd()}\n")
            (folder / "parameters").write_text(encoded(self.parameters))
            if warning := session_of(self.script).ask(folder):
                warnings.warn(warning, stacklevel=1)
            return _selection((folder / "result").read_text(), X.shape[1])


def encoded(parameters: dict[str, Any]) -> str:
    """A line for each: its mode in R, then its name and values in hexadecimal."""
    lines = []
    for name, value in parameters.items():
        values = [] if value is None else value if isinstance(value, list) else [value]
        modes = {_MODES.get(type(each)) for each in values} or {"NULL"}
        if len(modes) > 1 or None in modes:
            raise ValueError(
                f"{name} must be a number, a text, true or false, or a list of one kind"
            )
        fields = (f"x{str(each).encode().hex()}" for each in [name, *values])
        lines.append(f"{modes.pop()} {' '.join(fields)}\n")
    return "".join(lines)


def _selection(text: str, q: int) -> Selection:
    found: dict[str, Any] = {"set": []}
    for key, is_logical, *cells in map(str.split, text.splitlines()):
        values: Any = np.array([np.nan if cell == "NA" else cell for cell in cells], dtype=float)
        if key in ("selected", "set"):
            if is_logical == "TRUE" and len(values) == q and not np.isnan(values).any():
                values = np.flatnonzero(values) + 1
            elif (is_logical == "TRUE" and cells) or not np.isin(values, range(1, q + 1)).all():
                raise ValueError(f"select must give columns from 1 to {q}, or {q} logical values")
            values = values.astype(np.int64) - 1
        found[key] = [*found[key], values] if key == "set" else values
    if "selected" not in found:
        raise ValueError("the list that select returns has no entry `selected`")
    intercept = float(found.get("intercept", np.zeros(1)).item())
    by_column = [found.get(name) for name in ("scores", "lower", "upper")]
    return Selection(
        found["selected"], found.get("coef"), intercept, found["set"] or None, *by_column
    )
