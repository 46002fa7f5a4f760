"""Start the workflow from any folder. All that it writes goes into the folder for results."""

import json
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

from gausscov_io.base.writing import printable, write_text
from gausscov_study.processes import kill_tree
from gausscov_study.storage.folder import check_folder, lock_folder
from gausscov_study.storage.paths import WORKFLOW
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import write_record
from gausscov_study.workflow import ending, repair
from gausscov_study.workflow.planning import make_plan
from gausscov_study.workflow.progress import Progress, display
from gausscov_study.workflow.slurm import Slurm
from gausscov_study.workflow.startup import LAUNCHER

_POLL_SECONDS, _CANCEL_SECONDS = 0.25, 60


def run_replication(
    config: dict[str, Any],
    out: Path | None,
    cores: int | None,
    slurm: Slurm | None = None,
    quiet: bool = False,
) -> bool:
    plan = make_plan(config | {"results": str(out)} if out else config)
    check_folder(plan.results, is_study=False)
    return _run(plan, cores, slurm, quiet)


def run_study(
    study: dict[str, Any], out: Path, cores: int | None, slurm: Slurm | None = None
) -> bool:
    config = {"results": str(out), "study": "work/study.json", "seed": study["seed"], "only": []}
    return _run(make_plan(config, json.loads(json.dumps(study))), cores, slurm, quiet=False)


def _run(plan: Plan, cores: int | None, slurm: Slurm | None, quiet: bool) -> bool:
    with lock_folder(plan.results), _signals_as_exits():
        repair.discard_what_must_be_redone(plan)
        repair.begin(plan)
        if plan.study:
            write_record(plan.work / "study.json", plan.study, indent=1)
        write_text(plan.work / "config.json", json.dumps(plan.config | {"results": "."}))
        log = plan.work / "snakemake.log"
        if _snakemake(plan, cores, slurm, quiet, log) != 0 or not plan.receipt.is_file():
            lines = ending.failure_lines(plan) or log.read_text(errors="replace").splitlines()[-20:]
            print(*map(printable, lines), f"Snakemake's log: {log}", sep="\n", file=sys.stderr)
            return False
        if not quiet:
            print(*map(printable, ending.closing_lines(plan)), sep="\n")
        return ending.has_a_result(plan)


def _snakemake(plan: Plan, cores: int | None, slurm: Slurm | None, quiet: bool, log: Path) -> int:
    environment = os.environ | {LAUNCHER: str(os.getpid())}
    for name in ("GAUSSCOV_DATA_MIRROR", "PYTHONPATH"):  # the jobs run in the results' folder
        if parts := environment.get(name):
            environment[name] = os.pathsep.join(map(os.path.abspath, parts.split(os.pathsep)))
    command = [sys.executable, "-P", "-m", "snakemake", "--snakefile", str(WORKFLOW / "Snakefile")]
    command += ["--configfile", "work/config.json"]
    command += slurm.arguments(cores) if slurm else ["--cores", str(cores or "all")]
    progress = Progress(plan)
    with log.open("w") as output, nullcontext(None) if quiet else display(progress) as redraw:
        process = subprocess.Popen(
            command,
            cwd=plan.results,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
        try:
            while process.poll() is None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL_SECONDS)
                if redraw:
                    progress.look()
                    redraw()
        finally:
            _stop(process, gently=slurm is not None)
    return process.returncode


def _stop(process: subprocess.Popen[bytes], gently: bool) -> None:
    """Local jobs write atomically, so they are killed. Snakemake must cancel those on a cluster."""
    if gently and process.poll() is None:
        process.send_signal(signal.SIGINT)
        with suppress(subprocess.TimeoutExpired):
            process.wait(_CANCEL_SECONDS)
    if process.poll() is None:
        kill_tree(process.pid)
        process.wait()


@contextmanager
def _signals_as_exits() -> Iterator[None]:
    """Unwind on a signal, so that the jobs are stopped, and exit with the shell's code for it."""
    received: list[int] = []

    def stop(number: int, frame: Any) -> None:
        received.append(number)
        if len(received) == 1:  # a second one must not cut the clean-up short
            raise SystemExit(128 + number)

    numbers = [signal.SIGINT, signal.SIGTERM]
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as under nohup
        numbers.append(signal.SIGHUP)
    is_main = threading.current_thread() is threading.main_thread()
    previous = {number: signal.signal(number, stop) for number in numbers if is_main}
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
        if received:
            print("Stopped. The same command goes on from here.", file=sys.stderr)
