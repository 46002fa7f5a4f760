"""A run as its user meets it: locks, damage, signals, missing parts and what the terminal says."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import psutil
import pytest

from gausscov_study.errors import Damaged
from gausscov_study.storage import receipts
from gausscov_study.storage.folder import lock_folder
from gausscov_study.workflow import launch, slurm, staleness
from gausscov_study.workflow.planning import make_plan

SLEEPER = """
import os, pathlib, subprocess, time

class Sleeper:
    def select(self, X, y, rng):
        subprocess.run("sleep 600 & echo $! > orphan", shell=True)
        pathlib.Path("started").touch()
        time.sleep(600)
"""


@pytest.fixture
def finished(tmp_path, without_snakemake):
    config = {"only": ["stack_loss"], "sizes": {"stack_loss": {"replicates": 2}}}
    launch.run_replication(config, tmp_path, 1, target="checks")
    plan = make_plan(config | {"results": str(tmp_path)})
    receipts.write_receipt(plan, "claims", [tmp_path / "claims.csv"])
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


MIDDLE = 130
DAMAGES = {
    "emptied": lambda content: b"",
    "halved": lambda content: content[: len(content) // 2],
    "one byte": lambda content: (
        content[:MIDDLE] + bytes([content[MIDDLE] ^ 1]) + content[MIDDLE + 1 :]
    ),
}


def test_each_kind_of_damage_is_seen_in_each_kind_of_file(finished):
    result = finished.result_file("stack_loss")
    questions = {
        finished.dataset_file("stackloss"): lambda: staleness.is_stale_dataset(
            finished, "stackloss"
        ),
        result: lambda: staleness.is_stale_result(result),
        finished.receipt("claims"): lambda: staleness.is_stale_product(finished, "claims"),
        finished.results / "claims.csv": lambda: staleness.is_stale_product(finished, "claims"),
    }
    for path, is_stale in questions.items():
        content = path.read_bytes()
        for damage in DAMAGES.values():
            path.write_bytes(damage(content))
            with pytest.raises(Damaged, match=f"{path.name} is damaged"):
                is_stale()
        path.write_bytes(content)
        assert not is_stale()


def test_a_result_under_another_name_is_not_believed(finished):
    other = make_plan(finished.config | {"seed": 1}).result_file("stack_loss")
    other.parent.mkdir()
    other.write_bytes(finished.result_file("stack_loss").read_bytes())
    with pytest.raises(Damaged):
        staleness.is_stale_result(other)


def test_a_second_run_is_refused(gausscov, tmp_path):
    with lock_folder(tmp_path / "out"):
        code, _, err = gausscov("replicate", "--out", "out")
    assert (code, list(tmp_path.glob("out/work/*"))) == (2, [])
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
    with lock_folder(tmp_path / "out"):
        pass


def test_what_the_terminal_says_whatever_the_users_home_and_profile(gausscov, monkeypatch):
    monkeypatch.setenv("SNAKEMAKE_PROFILE", "one that is not there")
    monkeypatch.setenv("HOME", "/dev/null")
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    code, out, err = gausscov("replicate", "--only", "thresholds,osteoarthritis", "--out", "out")
    assert code == 0, err
    assert "modelfree §4.2 (thresholds)" in err
    assert "jobid" not in err
    parts = ["reproduced", "Missing dataset osteoarthritis", "GAUSSCOV_DATA_MIRROR to", "Report: "]
    assert sorted(parts, key=out.index) == parts


def test_list_and_version(gausscov, tmp_path):
    code, out, _ = gausscov("replicate", "--list")
    assert (code, list(tmp_path.iterdir())) == (0, [])
    assert "false_discoveries\n  stepwise.table1 " in out
    assert gausscov("--version")[1].startswith("gausscov 0.")
    assert "there is no 'nothing'" in gausscov("replicate", "--only", "subsets,nothing")[2]


def test_without_glmnet_only_the_lassos_claims_are_not_run(
    tmp_path, monkeypatch, capsys, without_snakemake
):
    for name in list(sys.modules):
        if name.startswith(("gausscov_study.methods.", "gausscov_study.experiments.baselines.")):
            monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "glmnet", None)
    config = {"only": ["tutorials", "lasso_pro"], "sizes": {"tutorials": {"replicates": 1}}}
    assert launch.run_replication(config, tmp_path, 1)
    claims = pd.read_csv(tmp_path / "claims.csv", index_col="id")
    lasso, ours = (claims.loc[f"comparison.table3.{row}.t1-fp"] for row in ("lasso", "nu1"))
    assert (lasso.verdict, ours.verdict) == ("not_run", "inconclusive")
    assert "needs python-glmnet" in lasso.note
    assert capsys.readouterr().out.count("needs python-glmnet") == 1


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
