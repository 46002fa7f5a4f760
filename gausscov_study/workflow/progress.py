"""Follow a run by its files: a job has a log once it starts, and an output once it is done."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from gausscov_io.base.writing import printable
from gausscov_study.storage.plan import Plan
from gausscov_study.workflow.schedule import Job, Schedule


class Progress:
    """Make it before the jobs start, when the folder holds no log."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._all = plan, Schedule(plan).jobs()
        self._started: dict[Job, float] = {}
        self._began = time.monotonic()
        self._stale = {job.output: _written(job.output) for job in self._all}
        self.waiting = [job for job in self._all if self._stale[job.output] is None]
        if self.waiting and self._all[-1] not in self.waiting:
            self.waiting.append(self._all[-1])
        self.running: list[Job] = []
        self.done: list[Job] = []

    def look(self) -> None:
        for job in self._all:
            if job not in self._started and self._plan.log_of(job.output).exists():
                self._started[job] = time.monotonic()
                self.running.append(job)
        self.done += [
            j for j in self.running if _written(j.output) not in (None, self._stale[j.output])
        ]
        self.running = [job for job in self.running if job not in self.done]
        self.waiting = [job for job in self.waiting if job not in self._started]

    def count(self) -> str:
        return f"{len(self.done)}/{len(self.done) + len(self.running) + len(self.waiting)}"

    def share_done(self) -> float:
        now = time.monotonic()
        done = sum(job.seconds for job in self.done)
        done += sum(min(now - self._started[job], 0.9 * job.seconds) for job in self.running)
        return done / max(sum(job.seconds for job in [*self._started, *self.waiting]), 1)

    def time_left(self) -> str:
        share, elapsed = self.share_done(), time.monotonic() - self._began
        if share == 0 or (elapsed < 10 and share < 0.3):
            return "estimating"
        seconds = elapsed * (1 - share) / share
        return (
            f"{seconds / 60:.0f} min left" if seconds > 90 else f"{5 + seconds // 5 * 5:.0f} s left"
        )


def _written(path: Path) -> int | None:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return None


@contextmanager
def display(progress: Progress) -> Iterator[Callable[[], None]]:
    """A bar on a terminal, or else a line for each experiment. It gives a function to redraw."""
    if not sys.stderr.isatty():
        announced: set[str] = set()

        def announce() -> None:
            for job in [*progress.done, *progress.running]:
                if job.title not in announced:
                    announced.add(job.title)
                    state = f"[{progress.count():>7}, {progress.time_left():>11}]"
                    print(state, printable(job.title), file=sys.stderr, flush=True)

        yield announce
        return
    from rich.console import Console, Group
    from rich.live import Live
    from rich.progress_bar import ProgressBar
    from rich.table import Table
    from rich.text import Text

    with Live(console=Console(stderr=True), transient=True, auto_refresh=False) as live:

        def redraw() -> None:
            line = Table.grid(padding=(0, 2))
            bar = ProgressBar(1, progress.share_done(), width=40)
            line.add_row(bar, f"{progress.count()} jobs", progress.time_left())
            titles = list(dict.fromkeys(printable(job.title) for job in progress.running))[:12]
            rows = (Text(f"  {title}", no_wrap=True, overflow="ellipsis") for title in titles)
            live.update(Group(line, *rows), refresh=True)

        yield redraw
