"""Messages and progress. Both go to standard error, so that standard output holds results alone."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from gausscov_core.engine.text import printable


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def one_line(error: Exception) -> str:
    return " ".join(map(str.strip, str(error).splitlines())) or "there is not enough memory"


@contextmanager
def progress(task: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
    """Show a bar on a terminal. The function yielded adds finished work."""
    if not sys.stderr.isatty():
        yield lambda done: None
        return
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    columns = (*Progress.get_default_columns(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        identifier = bar.add_task(task, total=total)
        yield lambda done: bar.advance(identifier, done)
