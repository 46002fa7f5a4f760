"""Run tasks in another process, so that one which hangs or crashes takes nothing with it."""

import atexit
import multiprocessing
import os
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from gausscov_study.processes import end_with, kill_tree

Task = Callable[[], dict[str, Any] | None]
_LOADING_SECONDS, _POLL_SECONDS = 300, 0.2


class Worker:
    """One process that serves until a task hangs or crashes it. The next task gets a new one."""

    def __init__(self) -> None:
        self._process: Any = None

    def run(self, load: Task, task: Task, timeout: float) -> dict[str, Any]:
        """The result with status ok, or the status failed or timeout. `load` is not timed."""
        loaded = self._ask(load, max(timeout, _LOADING_SECONDS))
        return self._ask(task, timeout) if loaded["status"] == "ok" else loaded

    def stop(self) -> None:
        if self._process is not None:
            kill_tree(self._process.pid)
            self._process.join()
            self._connection.close()
            self._process = None
            atexit.unregister(self.stop)

    def _ask(self, task: Task, timeout: float) -> dict[str, Any]:
        if self._process is None:
            # A fork after BLAS has run crashes on macOS.
            context = multiprocessing.get_context("spawn")
            self._connection, theirs = context.Pipe()
            self._process = context.Process(target=_serve, args=(theirs,))
            self._process.start()
            theirs.close()
            atexit.register(self.stop)
        with suppress(EOFError, ConnectionError):
            self._connection.send(task)
            deadline = time.monotonic() + timeout
            # The pipe does not tell of a crash while a child of the task holds it open.
            while self._process.is_alive():
                if (left := deadline - time.monotonic()) <= 0:
                    self.stop()
                    return {"status": "timeout", "message": f"no result after {timeout:g} seconds"}
                if self._connection.poll(min(left, _POLL_SECONDS)):
                    return self._connection.recv()
        process = self._process
        process.join(1)
        self.stop()
        return {"status": "failed", "message": f"crashed with code {process.exitcode}"}


def _serve(connection: Connection) -> None:
    os.setpgrp()  # all that a task starts can then be killed together
    end_with(os.getppid())
    while connection.poll(None):
        try:
            answer = {"status": "ok", **(connection.recv()() or {})}
        except (Exception, SystemExit) as error:
            message = f"{type(error).__name__}: {error}"[:300]
            answer = {"status": "failed", "message": message, "traceback": traceback.format_exc()}
        try:
            connection.send(answer)
        except OSError:  # the job has ended
            kill_tree(os.getpid())
