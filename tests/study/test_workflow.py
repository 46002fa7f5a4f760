"""The real Snakemake workflow, on a copy of the project and a few small experiments."""

import json
import os
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest

from gausscov_study.storage.paths import REFERENCE


def command(*config, cores=2):
    return [sys.executable, "-m", "snakemake", "--cores", str(cores), "--config", *config]


def run(checkout, arguments, **variables):
    environment = os.environ | {"PYTHONPATH": str(checkout)} | variables
    return subprocess.run(arguments, cwd=checkout, env=environment, capture_output=True, text=True)


def stamps(paths):
    return {path: path.stat().st_mtime_ns for path in paths}


def rerun_files(checkout, *config, cores=2, **variables):
    """The names of the result files and job folders that one more run writes."""

    def files():
        return [
            *checkout.glob("results/quick/*.*"),
            *checkout.glob("results/quick/work/*s/*/*.json"),
        ]

    before = stamps(files())
    done = run(checkout, command(*config, cores=cores), **variables)
    assert done.returncode == 0, done.stderr
    new = [path for path, stamp in stamps(files()).items() if before.get(path) != stamp]
    return {p.parent.name.partition(".")[0] if "work" in p.parts[-4:] else p.name for p in new}


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def claims(checkout):
    return pd.read_csv(checkout / "results/quick/claims.csv", index_col="id")


def test_only_what_is_changed_or_damaged_is_rerun(checkout):
    only, work = "only=thresholds,subsets", checkout / "results/quick/work"
    assert run(checkout, [*command(only), "--dry-run"]).returncode == 0
    assert not (checkout / "results").exists()
    assert {"thresholds", "subsets", "report.html"} <= rerun_files(checkout, only)
    assert claims(checkout).verdict["modelfree.boston.count"] == "reproduced"
    assert "GAUSSCOV_DATA_MIRROR" in claims(checkout).note["modelfree.wine.count"]

    before = stamps(work.rglob("*"))
    assert run(checkout, [*command(only, "seed=1"), "--dry-run"]).returncode == 0
    assert stamps(work.rglob("*")) == before
    assert not rerun_files(checkout, only)

    edit(checkout / "config/claims/modelfree.yaml", "printed: 34}", "printed: 35}")
    edit(checkout / "gausscov_study/experiments/small_tables.py", "Red wine and", "Wine and")
    os.truncate(work / "plan.json", 20)
    os.truncate(next(work.glob("experiments/thresholds.*/*.json")), 20)
    assert {"thresholds", "subsets"} & rerun_files(checkout, only) == {"thresholds"}
    assert claims(checkout).verdict["modelfree.boston.count"] == "differs"

    strict = run(checkout, command(only, "strict=true"))
    assert strict.returncode == 1
    assert "strict is set, and gausscov/redwine.rda" in strict.stdout + strict.stderr


def test_data_that_turn_up_are_picked_up(checkout, mirror):
    rerun_files(checkout, "only=leukemia")
    assert claims(checkout).verdict["comparison.leukemia_nu1.2.p"] == "not_run"
    assert "leukemia" in rerun_files(checkout, "only=leukemia", GAUSSCOV_DATA_MIRROR=str(mirror))
    assert set(claims(checkout).verdict.filter(like="comparison.leukemia_nu")) == {"reproduced"}


def test_cores_chunks_a_second_run_and_a_kill_change_no_result(checkout):
    def config(chunk):
        return (
            "only=logistic_toeplitz",
            f"sizes={{logistic_toeplitz: {{replicates: 6, chunk: {chunk}}}}}",
        )

    environment = os.environ | {"PYTHONPATH": str(checkout)}
    with subprocess.Popen(
        command(*config(3), cores=1), cwd=checkout, env=environment, start_new_session=True
    ) as victim:
        while (
            not list(checkout.glob("results/quick/work/experiments/*/[0-9]*.json"))
            and victim.poll() is None
        ):
            time.sleep(0.05)
        os.killpg(victim.pid, signal.SIGSTOP)
        plan = (checkout / "results/quick/work/plan.json").read_bytes()
        second = run(checkout, command(*config(3), "seed=1"))
        assert second.returncode == 1
        assert "another run is using" in second.stderr
        assert (checkout / "results/quick/work/plan.json").read_bytes() == plan
        os.killpg(victim.pid, signal.SIGKILL)
    assert not (checkout / "results/quick/claims.csv").exists()
    rerun_files(checkout, *config(3), cores=1)
    resumed = (checkout / "results/quick/measurements.csv.gz").read_bytes()
    assert "logistic_toeplitz" in rerun_files(checkout, *config(6))
    assert (checkout / "results/quick/measurements.csv.gz").read_bytes() == resumed
    provenance = json.loads((checkout / "results/quick/provenance.json").read_text())
    assert provenance["experiments"]["logistic_toeplitz"]["replicates"] == 6


def test_a_bad_config_names_the_key(checkout):
    done = run(checkout, command("seed=-1"))
    assert done.returncode == 1
    assert "at seed: -1 is less than" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("claim", "file", "right", "wrong"),
    [
        (
            "comparison.stack_loss.least_squares_p",
            "inference/regression.py",
            "n - 1 - len(",
            "n - len(",
        ),
        ("stepwise.eq7.p.2", "scoring/least_squares.py", ".shape[0] - intercept", ".shape[0]"),
    ],
)
def test_verify_catches_a_wrong_degree_of_freedom(checkout, request, claim, file, right, wrong):
    data = (
        {"GAUSSCOV_DATA_MIRROR": str(request.getfixturevalue("mirror"))} if "eq7" in claim else {}
    )
    verify = [
        sys.executable,
        "-m",
        "gausscov_cli",
        "verify",
        "--claim",
        claim,
        "--reference",
        REFERENCE,
    ]
    sound = run(checkout, verify, **data)
    assert sound.returncode == 0, sound.stdout + sound.stderr
    assert all(label in sound.stdout for label in ("Place:", "Inputs:", "Settings:", "Code:"))
    edit(checkout / "gausscov_core" / file, right, wrong)
    broken = run(checkout, verify, **data)
    assert broken.returncode == 1
    assert f"Moved:\n  {claim}" in broken.stdout
