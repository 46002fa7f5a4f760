"""Start Snakemake for the `gausscov` command, from any folder."""

import json
import os
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from gausscov_io.base.writing import printable
from gausscov_study.errors import InputError
from gausscov_study.processes import kill_tree
from gausscov_study.storage.folder import check_folder, lock_folder
from gausscov_study.storage.paths import WORKFLOW
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import write_record
from gausscov_study.workflow import ending
from gausscov_study.workflow.planning import make_plan, outline
from gausscov_study.workflow.run import LAUNCHER
from gausscov_study.workflow.slurm import Slurm

_CANCEL_SECONDS = 60


def run_replication(
    config: dict[str, Any],
    out: Path | None,
    cores: int | None,
    slurm: Slurm | None = None,
    target: str = "all",
    witness: bool = False,
) -> bool:
    plan = outline(config | {"results": str(out)} if out else config)
    check_folder(plan.results, is_study=False)
    # In the checkout, `snakemake --report` and `--summary` are to find the records of this run.
    is_in_checkout = out is None and Path.cwd() == WORKFLOW
    if witness and plan.config["only"] and (narrow := make_plan(plan.config)).outdated:
        raise InputError(ending.why_the_report_is_left(narrow))
    targets = [target, "witnesses"] if witness else [target]
    if not _run(plan, Path() if is_in_checkout else plan.results, targets, cores, slurm):
        return False
    return not witness or ending.say_what_the_witnesses_found(plan)


def run_study(
    study: dict[str, Any],
    out: Path,
    cores: int | None,
    slurm: Slurm | None = None,
    force: bool = False,
) -> bool:
    if force:
        with lock_folder(out):
            for kept in filter(Path.exists, (out / "work/scratch", out / "work/experiments")):
                shutil.rmtree(kept)
    config = {"results": str(out), "study": "work/study.json", "seed": study["seed"], "only": []}
    return _run(outline(config, json.loads(json.dumps(study))), out, ["all"], cores, slurm)


def _run(
    plan: Plan, folder: Path, targets: list[str], cores: int | None, slurm: Slurm | None
) -> bool:
    """Snakemake works in `folder`, where it also keeps its own records."""
    with lock_folder(plan.results), _signals_as_exits():
        if plan.study:
            write_record(plan.work / "study.json", plan.study, indent=1)
        arguments = [*targets, "--no-hooks"]
        arguments += slurm.arguments(cores) if slurm else ["--cores", str(cores or "all")]
        if _snakemake(plan, folder, arguments, gently=slurm is not None) != 0:
            return False
        is_report_left = plan.config["only"] and make_plan(plan.config).outdated
        if "all" in targets and not is_report_left:
            ending.say_what_was_found(plan)
        ending.check_that_there_were_data(plan)
        return ending.has_a_result(plan)


def _snakemake(plan: Plan, folder: Path, arguments: list[str], gently: bool) -> int:
    config = plan.config | {"results": os.path.relpath(plan.results, folder)}
    command = [sys.executable, "-P", "-m", "snakemake", *arguments]
    command += ["--snakefile", str(WORKFLOW / "Snakefile")]
    command += ["--workflow-profile", str(WORKFLOW / "profiles" / "default")]
    with _config_file(config, plan.work) as path:
        process = subprocess.Popen(
            [*command, "--configfile", str(path)],
            cwd=folder,
            env=_environment(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            errors="replace",
        )
        try:
            for line in process.stdout or ():
                if not line.startswith("Using "):  # Snakemake names its profiles
                    print(printable(line.rstrip()), file=sys.stderr, flush=True)
            return process.wait()
        finally:
            _stop(process, gently)


@contextmanager
def _config_file(config: dict[str, Any], work: Path) -> Iterator[Path]:
    """Yield it among the results, where the nodes of a cluster can read it."""
    path = work.resolve() / "config.json"
    try:
        path.write_text(json.dumps(config))
        yield path
    finally:
        path.unlink(missing_ok=True)


def _environment() -> dict[str, str]:
    environment = os.environ | {LAUNCHER: str(os.getpid())}
    environment.pop("SNAKEMAKE_PROFILE", None)  # it is for the user's other workflows
    for name in ("GAUSSCOV_DATA_MIRROR", "PYTHONPATH"):  # the jobs may run in another folder
        if parts := environment.get(name):
            environment[name] = os.pathsep.join(map(os.path.abspath, parts.split(os.pathsep)))
    return environment


def _stop(process: subprocess.Popen[str], gently: bool) -> None:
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
