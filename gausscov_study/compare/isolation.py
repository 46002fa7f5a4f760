"""Run tasks in a child process, so that one which hangs or crashes takes nothing with it."""

import multiprocessing
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection
from typing import Any

Task = Callable[[], dict[str, Any]]


def run_isolated(tasks: list[Task], timeout: float) -> Iterator[dict[str, Any]]:
    """Each task's result with status ok, or the status failed or timeout with a message."""
    done = 0
    while done < len(tasks):
        # A fork shares the data and the imported libraries, so it costs milliseconds.
        context = multiprocessing.get_context("fork")
        receiver, sender = context.Pipe(duplex=False)
        child = context.Process(target=_work, args=(tasks[done:], sender))
        child.start()
        sender.close()
        try:
            while done < len(tasks):
                done += 1
                if not receiver.poll(timeout):
                    yield {"status": "timeout", "message": f"no result after {timeout:g} seconds"}
                    break
                try:
                    yield receiver.recv()
                except EOFError:
                    child.join()
                    yield {"status": "failed", "message": f"crashed with code {child.exitcode}"}
                    break
        finally:
            child.kill()
            child.join()
            receiver.close()


def _work(tasks: list[Task], sender: Connection) -> None:
    for task in tasks:
        try:
            sender.send({"status": "ok", **task()})
        except Exception as error:
            sender.send({"status": "failed", "message": f"{type(error).__name__}: {error}"[:300]})
