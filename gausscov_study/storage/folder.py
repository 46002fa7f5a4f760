"""A folder of results holds one kind of run, and one run at a time."""

import fcntl
import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from gausscov_study.errors import InputError


def check_folder(out: Path, is_study: bool) -> None:
    """Refuse a folder in which the run would overwrite files that are not its own."""
    work = out / "work"
    # Releases up to 0.3 left a plan.
    if any((work / name).exists() for name in ("logs", "receipts", "plan.json")):
        if (work / "study.json").exists() != is_study:
            raise InputError(f"{out} holds another kind of run. Choose a new folder with --out")
    elif out.exists() and not _is_unused_folder(out):
        raise InputError(
            f"{out} is not empty and holds no earlier run. Choose a new folder with --out"
        )


def _is_unused_folder(path: Path) -> bool:
    if not path.is_dir():
        return False
    return all(entry.name.startswith(".") or entry.name == "work" for entry in path.iterdir())


@contextmanager
def lock_folder(results: Path) -> Iterator[None]:
    """Refuse other runs in this folder. Unlike Snakemake's lock, this one ends with its process."""
    path = results / "work" / "lock"
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a") as file:
        if not _could_lock(file, path):
            raise InputError(
                f"another run is using {results}. Wait for it to end, or choose another folder"
            )
        try:
            yield
        finally:
            path.unlink(missing_ok=True)


def _could_lock(file: IO[str], path: Path) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        # A run that has just ended may have removed the file, whose lock then stops nobody.
        return os.path.samestat(os.fstat(file.fileno()), path.stat())
    except (BlockingIOError, FileNotFoundError):
        return False
    except OSError:  # some cluster file systems
        logging.getLogger("gausscov").warning(
            "%s cannot be locked, so a second run there would not be refused.", path.parent.parent
        )
        return True
