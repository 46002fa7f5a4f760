"""One run at a time in a folder. The lock ends with its process, however that ends."""

import fcntl
import logging
from pathlib import Path
from typing import IO

from gausscov_study.errors import InputError


def lock_folder(results: Path) -> IO[str]:
    """The lock holds until the file returned is closed."""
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
