"""No process of a run outlives the one that started it."""

import os
import signal
import threading
import time
from contextlib import suppress

import psutil

_POLL_SECONDS = 0.2


def kill_tree(pid: int) -> None:
    """Kill a process, its descendants, and the groups that they lead, where orphans remain."""
    family = [pid]
    with suppress(psutil.Error):
        family += [child.pid for child in psutil.Process(pid).children(recursive=True)]
    if pid == os.getpid():
        family.reverse()
    for member in family:
        for kill in (os.killpg, os.kill):
            with suppress(ProcessLookupError, PermissionError):
                kill(member, signal.SIGKILL)


def end_with(ancestor: int) -> None:
    """From now on, end this process and its descendants when that one ends."""

    def is_there() -> bool:
        if os.getppid() == ancestor:
            return True
        with suppress(psutil.Error):  # a shell may stand between us
            return any(parent.pid == ancestor for parent in psutil.Process().parents())
        return False

    def watch() -> None:
        while is_there():
            time.sleep(_POLL_SECONDS)
        kill_tree(os.getpid())

    threading.Thread(target=watch, daemon=True).start()
