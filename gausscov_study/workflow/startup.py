"""What happens when Snakemake reads the workflow, starts it and ends it."""

import os
import sys
from contextlib import suppress
from typing import IO, Any

from gausscov_io.base.writing import printable
from gausscov_study.errors import InputError
from gausscov_study.processes import end_with_parent
from gausscov_study.storage.folder import lock_folder
from gausscov_study.workflow import ending
from gausscov_study.workflow.planning import make_plan

# Set by `gausscov`, which then holds the lock, readies the folder and talks to the user itself.
LAUNCHER = "_GAUSSCOV_LAUNCHER"


class Run:
    def __init__(self, overrides: dict[str, Any], may_write: bool) -> None:
        """A dry run may not write, and nor may the Snakemake inside a cluster job."""
        self._is_launched = os.environ.get(LAUNCHER) == str(os.getppid())
        self._lock: IO[str] | None = None
        try:
            self.plan = make_plan(overrides)
            if self._is_launched:
                end_with_parent()
            elif may_write and self.plan.work.is_dir():
                # A listing needs no lock. A run that cannot get it is refused when it starts.
                with suppress(InputError):
                    self._lock = lock_folder(self.plan.results)
            if self._lock:
                from gausscov_study.workflow import repair

                repair.discard_what_must_be_redone(self.plan)
        except InputError as error:
            raise SystemExit(f"Error: {error}") from None

    def start(self) -> None:
        if self._is_launched:
            return
        from gausscov_study.workflow import repair

        try:
            self._lock = self._lock or lock_folder(self.plan.results)
        except InputError as error:
            raise SystemExit(f"Error: {error}") from None
        repair.begin(self.plan)

    def say_success(self) -> None:
        if not self._is_launched:
            print(*map(printable, ending.closing_lines(self.plan)), sep="\n")

    def say_failure(self) -> None:
        if not self._is_launched:
            print(*map(printable, ending.failure_lines(self.plan)), sep="\n", file=sys.stderr)
