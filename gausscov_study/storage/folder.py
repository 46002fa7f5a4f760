"""A folder of results holds one kind of run, and one run at a time."""

import fcntl
import logging
from pathlib import Path
from typing import IO

from gausscov_study.errors import Damaged, InputError
from gausscov_study.storage.plan import Plan


def check_folder(out: Path, is_study: bool) -> None:
    """Refuse a folder in which the run would overwrite files that are not its own."""
    plan = out / "work" / "plan.json"
    if plan.is_file():
        try:
            holds_study = bool(Plan.load(plan).study)
        except Damaged:
            holds_study = plan.with_name("study.json").exists()
        if holds_study != is_study:
            raise InputError(f"{out} holds another kind of run. Choose a new folder with --out")
    elif out.exists() and not _is_unused_folder(out):
        raise InputError(
            f"{out} is not empty and holds no earlier run. Choose a new folder with --out"
        )


def _is_unused_folder(path: Path) -> bool:
    if not path.is_dir():
        return False
    return all(entry.name.startswith(".") or entry.name == "work" for entry in path.iterdir())


def lock_folder(results: Path) -> IO[str]:
    """Return a file that locks the folder until it is closed, or its process ends in any way."""
    (results / "work").mkdir(parents=True, exist_ok=True)
    file = (results / "work" / "lock").open("a")
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        file.close()
        raise InputError(
            f"another run is using {results}. Wait for it to end, or choose another folder"
        ) from None
    except OSError:  # some cluster file systems
        logging.getLogger("gausscov").warning(
            "%s cannot be locked, so a second run there would not be refused.", results
        )
    return file
