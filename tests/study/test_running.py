"""A run as its user meets it: locks, damage, signals, missing parts and what the terminal says."""

import os
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pandas as pd
import psutil
import pytest

from gausscov_study.errors import InputError
from gausscov_study.storage.folder import lock_folder
from gausscov_study.workflow import ending, jobs, repair, slurm
from gausscov_study.workflow.planning import make_plan
from gausscov_study.workflow.progress import Progress

SLEEPER = """
import os, pathlib, subprocess, time

class Sleeper:
    def select(self, X, y, rng):
        subprocess.run("sleep 600 & echo $! > orphan", shell=True)
        pathlib.Path("started").touch()
        time.sleep(600)
"""


def run_jobs(plan):
    repair.begin(plan)
    for job, outputs in [
        (jobs.dataset, plan.dataset_files()),
        (jobs.experiment, plan.chunk_files()),
        (jobs.report, [plan.receipt]),
    ]:
        for output in outputs:
            job(plan, output)


def small_plan(folder, **config):
    settings = {"results": str(folder), "data_cache": str(folder / "cache"), "only": ["stack_loss"]}
    return make_plan(settings | {"sizes": {"stack_loss": {"replicates": 2, "chunk": 1}}} | config)


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    plan = small_plan(tmp_path_factory.mktemp("finished"))
    run_jobs(plan)
    return plan


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


MIDDLE = 300
DAMAGES = {
    "emptied": lambda content: b"",
    "halved": lambda content: content[: len(content) // 2],
    "one byte": lambda content: (
        content[:MIDDLE] + bytes([content[MIDDLE] ^ 1]) + content[MIDDLE + 1 :]
    ),
}


@pytest.mark.parametrize("damage", DAMAGES)
@pytest.mark.parametrize(
    "file", ["datasets/*", "experiments/*/0-1.json", "receipts/*", "../claims.csv"]
)
def test_a_damaged_file_is_named_and_rebuilt_alone(finished, tmp_path, caplog, file, damage):
    shutil.copytree(finished.results, tmp_path, dirs_exist_ok=True)
    plan = replace(finished, config=finished.config | {"results": str(tmp_path)})
    (path,) = plan.work.glob(file)
    path.write_bytes(DAMAGES[damage](path.read_bytes()))
    repair.discard_what_must_be_redone(plan)
    assert f"{path.name} is damaged" in caplog.text
    gone = [p for p in [*plan.dataset_files(), *plan.chunk_files(), plan.receipt] if not p.exists()]
    assert gone == [plan.receipt if path.suffix == ".csv" else path]


def test_a_chunk_under_another_name_is_not_believed(finished, tmp_path):
    other = small_plan(tmp_path, seed=1)
    shutil.copytree(finished.chunk_folder("stack_loss"), other.chunk_folder("stack_loss"))
    repair.discard_what_must_be_redone(other)
    assert not any(path.exists() for path in other.chunk_files())


def test_a_job_computes_only_what_its_outputs_name_stands_for(tmp_path):
    ours, theirs = small_plan(tmp_path), small_plan(tmp_path, seed=1)
    for job, output in ((jobs.experiment, ours.chunk_files()[0]), (jobs.report, ours.receipt)):
        with pytest.raises(InputError, match="changed during the run"):
            job(theirs, output)
        assert not output.exists()


def test_a_second_run_is_refused(gausscov, tmp_path):
    with lock_folder(tmp_path / "out"):
        code, _, err = gausscov("replicate", "--out", "out")
    assert (code, [path.name for path in tmp_path.glob("out/work/*")]) == (2, ["lock"])
    assert "another run is using out" in err


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_process_outlives_the_command(tmp_path, number):
    (tmp_path / "sleeper.py").write_text(SLEEPER)
    (tmp_path / "s.yaml").write_text("{methods: ['sleeper:Sleeper'], designs: [linear]}")
    command = [sys.executable, "-m", "gausscov_cli", "compare", "s.yaml", "--out", "out"]
    with subprocess.Popen(
        command, cwd=tmp_path, stderr=subprocess.PIPE, start_new_session=True
    ) as run:
        wait_until((tmp_path / "out/started").exists)
        family = psutil.Process(run.pid).children(recursive=True)
        family.append(psutil.Process(int((tmp_path / "out/orphan").read_text())))
        # A terminal sends Ctrl-C to the whole group.
        (os.killpg if number == signal.SIGINT else os.kill)(run.pid, number)
        assert b"Traceback" not in run.stderr.read()
    assert run.returncode == (-number if number == signal.SIGKILL else 128 + number)
    wait_until(lambda: all(map(has_ended, family)))
    lock_folder(tmp_path / "out").close()


def test_what_the_terminal_says_without_a_usable_home(gausscov, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", "/dev/null")
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    code, out, err = gausscov("replicate", "--only", "thresholds,osteoarthritis", "--out", "out")
    assert code == 0, err
    assert "modelfree §4.2 (thresholds)" in err
    assert "jobid" not in err
    parts = ["reproduced", "Missing dataset osteoarthritis", "GAUSSCOV_DATA_MIRROR to", "Report: "]
    assert sorted(parts, key=out.index) == parts


def test_progress_follows_the_files(tmp_path):
    plan = small_plan(tmp_path)
    progress, (data,) = Progress(plan), plan.dataset_files()
    for path in (plan.log_of(data), data, plan.log_of(plan.chunk_files()[0])):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    progress.look()
    assert progress.count() == "1/4"
    assert [job.title for job in progress.running] == ["comparison §2.6 (stack_loss)"]
    assert 0 < progress.share_done() < 0.5


def test_list_and_version(gausscov, tmp_path):
    code, out, _ = gausscov("replicate", "--list")
    assert (code, list(tmp_path.iterdir())) == (0, [])
    assert "false_discoveries\n  stepwise.table1 " in out
    assert gausscov("--version")[1].startswith("gausscov 0.")
    assert "there is no 'nothing'" in gausscov("replicate", "--only", "subsets,nothing")[2]


def test_without_glmnet_only_the_lassos_claims_are_not_run(tmp_path, monkeypatch):
    for name in list(sys.modules):
        if name.startswith(("gausscov_study.methods.", "gausscov_study.experiments.baselines.")):
            monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "glmnet", None)
    plan = small_plan(
        tmp_path, only=["tutorials", "lasso_pro"], sizes={"tutorials": {"replicates": 1}}
    )
    run_jobs(plan)
    claims = pd.read_csv(tmp_path / "claims.csv", index_col="id")
    lasso, ours = (claims.loc[f"comparison.table3.{row}.t1-fp"] for row in ("lasso", "nu1"))
    assert (lasso.verdict, ours.verdict) == ("not_run", "inconclusive")
    assert "needs python-glmnet" in lasso.note
    assert sum("needs python-glmnet" in line for line in ending.closing_lines(plan)) == 1


@pytest.mark.parametrize("has_accounting", [True, False])
def test_slurm_gets_the_site_and_squeue_only_without_accounting(
    tmp_path, monkeypatch, has_accounting
):
    complaint = "" if has_accounting else "Slurm accounting storage is disabled"
    Path(tmp_path / "sacct").write_text(f"#!/bin/sh\necho {complaint} >&2")
    Path(tmp_path / "sacct").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(slurm, "find_spec", lambda name: True)
    arguments = slurm.Slurm("007", "short").arguments(None)
    assert {"slurm_account='007'", "slurm_partition='short'"} < set(arguments)
    assert ("squeue" in arguments) != has_accounting
    assert "squeue" not in (Path(arguments[1]) / "config.yaml").read_text()
