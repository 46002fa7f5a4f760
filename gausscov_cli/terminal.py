"""Messages and progress. Both go to standard error, so that standard output holds results alone."""

import logging
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from gausscov_core.base.text import printable
from gausscov_io.base.messages import Audience, InputError

_SECONDS_BETWEEN_LINES = 10
# A bar that reaches its total stops its clock, and another pass may follow.
_NEVER_FULL = 100.01


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def one_line(error: Exception) -> str:
    """Return an error's message as the command words it."""
    text = error.worded(Audience.COMMAND) if isinstance(error, InputError) else str(error)
    return " ".join(map(str.strip, text.splitlines())) or "there is not enough memory"


@contextmanager
def progress(task: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
    """Show a bar on a terminal. The function yielded adds finished work."""
    if not _shows_bars():
        yield lambda done: None
        return
    with _bar() as bar:
        identifier = bar.add_task(task, total=total)
        yield lambda done: bar.advance(identifier, done)


@contextmanager
def passes(task: str) -> Iterator[None]:
    """Show the passes over a large X: as a bar on a terminal, and else in a line now and then."""
    logger, last_line = logging.getLogger("gausscov.passes"), time.monotonic()

    def as_line(number: int, percent: float) -> None:
        nonlocal last_line
        if time.monotonic() - last_line > _SECONDS_BETWEEN_LINES:
            last_line = time.monotonic()
            say(f"{task}: pass {number}, {percent:.0f}%")

    def as_bar(number: int, percent: float) -> None:
        bar.update(
            shown, description=f"{task}: pass {number}", completed=percent, total=_NEVER_FULL
        )

    with ExitStack() as stack:
        if _shows_bars():
            bar = stack.enter_context(_bar())
            shown = bar.add_task(task, total=None)
        watcher = _Watcher(as_bar if _shows_bars() else as_line)
        stack.callback(logger.setLevel, logger.level)
        stack.callback(logger.removeHandler, watcher)
        logger.setLevel(logging.INFO)
        logger.addHandler(watcher)
        yield


class _Watcher(logging.Handler):
    def __init__(self, show: Callable[[int, float], None]) -> None:
        super().__init__()
        self._show, self._number = show, 0

    def emit(self, record: Any) -> None:
        (percent,) = record.args
        if percent == 0:
            self._number += 1
        self._show(self._number, percent)


def _bar() -> Any:
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    columns = (*Progress.get_default_columns(), TimeElapsedColumn())
    return Progress(*columns, console=Console(stderr=True), transient=True)


def _shows_bars() -> bool:
    """Return whether standard error is a terminal. TTY_COMPATIBLE=0 denies it, as for rich."""
    return sys.stderr.isatty() and os.environ.get("TTY_COMPATIBLE") != "0"
