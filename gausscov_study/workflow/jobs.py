"""What every script of the workflow does around its work: its log, its errors and its receipt."""

import atexit
import gc
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from gausscov_study.errors import InputError
from gausscov_study.processes import end_with
from gausscov_study.storage.fingerprints import state_of_sources
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.receipts import write_receipt

NOTE = "Note: "


class Origin(NamedTuple):
    """The process that made a plan, and the state of the sources just before."""

    pid: int
    sources: str

    @classmethod
    def here(cls, environment: str | None) -> "Origin":
        return cls(os.getpid(), state_of_sources(with_libraries=not environment))


@contextmanager
def job(snakemake: Any) -> Iterator[Plan]:
    """Yield the plan. A result is kept only if the code is still that which the plan names."""
    # Imports make many objects and little garbage. Collecting less shortens start-up and exit.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    plan, origin = snakemake.config["plan"], snakemake.config["origin"]
    end_with(origin.pid)
    terminal = os.fdopen(os.dup(sys.stderr.fileno()), "w", errors="backslashreplace")
    logging.getLogger("gausscov").addHandler(notes := logging.StreamHandler(terminal))
    notes.setFormatter(logging.Formatter(NOTE + "%(message)s"))
    outputs = [Path(path) for path in snakemake.output]
    product = next((each for each in plan.products if plan.receipt(each) in outputs), None)
    try:
        _write_to_log(Path(snakemake.log[0]))
        _bring_dates_back(map(Path, snakemake.input), Path(snakemake.log[0]))
        _check_unchanged(plan, origin, outputs)
        yield plan
        _check_unchanged(plan, origin, outputs)
        if product:
            # Which figures a study has is known only once it has run.
            figures = plan.results.glob("figures/*") if plan.study else ()
            write_receipt(plan, product, [*outputs, *figures])
    except (InputError, OSError) as error:
        for path in filter(Path.is_file, outputs):
            path.unlink()
        # On a full disk the log cannot take the message.
        print(f"Error: {error}", file=terminal if isinstance(error, OSError) else sys.stderr)
        terminal.flush()
        sys.exit(1)


def _check_unchanged(plan: Plan, origin: Origin, outputs: list[Path]) -> None:
    """Refuse outputs that the code and the settings, as they are now, would name otherwise."""
    if Origin.here(plan.environment).sources == origin.sources:
        return
    from gausscov_study.workflow.planning import make_plan  # slow, and only needed after an edit

    planned = _fingerprints(plan)
    now = _fingerprints(make_plan(plan.config, plan.study, plan.environment))
    if any(planned.get(path) != now.get(path) for path in outputs):
        raise InputError(
            "the code or the settings changed during the run, so this result was not stored. "
            "Run again"
        )


def _fingerprints(plan: Plan) -> dict[Path, str]:
    found = {plan.dataset_file(name): each for name, each in plan.dataset_fingerprints.items()}
    for name, spec in plan.experiments.items():
        found |= dict.fromkeys([plan.result_file(name), *plan.part_files(name)], spec.fingerprint)
    found |= {plan.testimony_file(name): each.fingerprint for name, each in plan.hearings.items()}
    return found | {plan.receipt(name): each.fingerprint for name, each in plan.products.items()}


def _write_to_log(log: Path) -> None:
    """Send all output there, that of compiled code and of child processes too."""
    with log.open("a") as file:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(file.fileno(), stream.fileno())


def _bring_dates_back(inputs: Iterator[Path], new_file: Path) -> None:
    """Snakemake deletes an output that is older than its input, as when a clock is behind."""
    now = new_file.stat().st_mtime_ns
    for path in inputs:
        with suppress(OSError):
            if path.stat().st_mtime_ns > now:
                path.touch()
