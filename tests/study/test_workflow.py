"""The real Snakemake workflow, on a copy of the project and a few small experiments."""

import json
import os
import re
import resource
import signal
import subprocess
import sys
import time

import pandas as pd

from gausscov_study.claims.catalogue import tables_by_experiment
from gausscov_study.storage.paths import CONFIG, REFERENCE

SNAKEMAKE = [sys.executable, "-m", "snakemake"]
STACK_LOSS = "results/quick/tables/comparison.stack_loss.csv"
THRESHOLD = "results/quick/tables/modelfree.threshold.csv"


def run(checkout, arguments, cwd=None, preexec_fn=None, **variables):
    return subprocess.run(
        arguments,
        cwd=cwd or checkout,
        env=os.environ | {"PYTHONPATH": str(checkout)} | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        preexec_fn=preexec_fn,
    )


def snakemake(checkout, *arguments, **options):
    """What it says, where it succeeds."""
    done = run(checkout, [*SNAKEMAKE, *arguments], **options)
    assert done.returncode == 0, done.stdout
    return done.stdout


def rules_in(said):
    return set(re.findall(r"^(?:local)?rule (\w+):", said, re.M)) - {"all"}


def stamps(checkout):
    paths = checkout.glob("results/**/*")
    return {path: path.stat().st_mtime_ns for path in paths if path.is_file()}


def files(checkout):
    return {str(path.relative_to(checkout)) for path in stamps(checkout)}


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def claims(checkout):
    return pd.read_csv(checkout / "results/quick/claims.csv", index_col="id")


def test_a_table_is_built_from_what_it_needs_and_again_when_that_changes(checkout):
    table, needed = checkout / STACK_LOSS, {"download", "prepare", "stack_loss", "tables"}
    assert rules_in(snakemake(checkout, STACK_LOSS, "--dry-run")) == needed
    assert not (checkout / "results").exists()
    assert rules_in(snakemake(checkout, STACK_LOSS, "--no-hooks")) == needed
    first = table.read_text()
    assert "reproduced" in first
    assert not rules_in(snakemake(checkout, "stack_loss"))

    # The way back finds an old result, and a table that is newer than it.
    assert rules_in(snakemake(checkout, "stack_loss", "-C", "seed=1")) == {"stack_loss", "tables"}
    assert table.read_text() != first
    assert rules_in(snakemake(checkout, STACK_LOSS)) == {"tables"}
    assert table.read_text() == first

    (dataset,) = checkout.glob("results/quick/work/datasets/*")
    os.truncate(dataset, 20)
    before = stamps(checkout)
    for looking in ("--dry-run", "--summary", "--dag"):
        assert f"{dataset.name} is damaged" in snakemake(checkout, STACK_LOSS, looking)
        assert stamps(checkout) == before
    assert rules_in(snakemake(checkout, STACK_LOSS)) == needed

    # A clock that is behind dates the inputs after all that is written now.
    for path in checkout.glob("results/quick/work/experiments/*/*"):
        os.utime(path, (time.time() + 3600,) * 2)
    table.write_text("")
    assert rules_in(snakemake(checkout, STACK_LOSS)) == {"tables"}
    assert table.read_text() == first


def test_only_declares_all_its_files_and_never_shrinks_a_run(checkout):
    both = ["--config", "only=thresholds,subsets"]
    said = snakemake(checkout, *both)
    assert rules_in(said) >= {"tables", "figures", "checks", "article", "report"}
    assert "Missing dataset wine" in said
    assert claims(checkout).verdict["modelfree.boston.count"] == "reproduced"
    assert "could not be had" in claims(checkout).note["modelfree.wine.count"]
    own = {table.id for name in ("thresholds", "subsets") for table in tables_by_experiment()[name]}
    assert {path.stem for path in checkout.glob("results/quick/tables/*")} == own
    supplement = (checkout / "results/quick/replication.tex").read_text()
    assert set(re.findall(r"input\{tables/(.*)\.tex", supplement)) == own
    declared = set(re.split(r"[\s,]+", snakemake(checkout, "--summary", *both)))
    assert {path for path in files(checkout) if "/benchmarks/" not in path} <= declared

    snakemake(checkout, "--report", "shown.html", *both)
    shown = (checkout / "shown.html").read_text()
    assert all(name in shown for name in own)
    assert "ran subsets() of gausscov_study/experiments/small_tables.py" in shown

    before = stamps(checkout)
    assert not rules_in(snakemake(checkout, "--config", "only=thresholds"))
    assert stamps(checkout) == before
    verdicts = claims(checkout)
    said = snakemake(checkout, "--config", "only=thresholds", "seed=1")
    assert rules_in(said) == {"thresholds", "tables"}
    assert "stay as they are" in said and "subsets" in said
    pd.testing.assert_frame_equal(claims(checkout), verdicts)

    edit(checkout / "config/claims/modelfree.yaml", "printed: 34}", "printed: 35}")
    edit(checkout / "gausscov_study/experiments/small_tables.py", "Red wine and", "Wine and")
    assert rules_in(snakemake(checkout, "checks", "--config", "only=f_test")) == {
        *("download", "prepare", "f_test", "checks")
    }
    assert claims(checkout).verdict["modelfree.boston.count"] == "differs"

    strict = run(checkout, [*SNAKEMAKE, *both, "strict=true"])
    assert strict.returncode == 1
    assert "strict is set, and gausscov/redwine.rda" in strict.stdout

    snakemake(checkout, "--delete-all-output", "--config", "only=thresholds,subsets,f_test")
    assert [path for path in files(checkout) if "/work/" not in path] == []


def test_data_that_turn_up_are_picked_up(checkout, mirror):
    table = "results/quick/tables/comparison.colon_text.csv"
    figure = checkout / "results/quick/figures/comparison.colon_text.png"
    targets = [table, str(figure.relative_to(checkout)), "--config", "only=colon"]
    snakemake(checkout, *targets)
    assert "reproduced" not in (checkout / table).read_text()
    assert b"Not drawn" in figure.read_bytes()
    assert "colon" in rules_in(
        snakemake(checkout, "-n", *targets, GAUSSCOV_DATA_MIRROR=str(mirror))
    )
    assert not (checkout / "data").exists()
    snakemake(checkout, *targets, GAUSSCOV_DATA_MIRROR=str(mirror))
    assert "reproduced" in (checkout / table).read_text()
    assert b"Not drawn" not in figure.read_bytes()


def test_cores_chunks_a_second_run_and_a_kill_change_no_result(checkout):
    def arguments(chunk):
        sizes = f"sizes={{logistic_toeplitz: {{replicates: 6, chunk: {chunk}}}}}"
        return ["checks", "--no-hooks", "--config", "only=logistic_toeplitz", sizes]

    with subprocess.Popen(
        [*SNAKEMAKE, "--cores", "1", *arguments(2)],
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout)},
        start_new_session=True,
    ) as victim:
        parts = "results/quick/work/experiments/*/[0-9]*.json"
        while len(list(checkout.glob(parts))) < 2 and victim.poll() is None:
            time.sleep(0.05)
        os.killpg(victim.pid, signal.SIGSTOP)
        before = stamps(checkout)
        second = run(checkout, [*SNAKEMAKE, *arguments(2), "seed=1"])
        os.killpg(victim.pid, signal.SIGKILL)
    assert second.returncode == 1
    assert "another run is using" in second.stdout and "Traceback" not in second.stdout
    assert stamps(checkout) == before
    assert not (checkout / "results/quick/claims.csv").exists()
    assert snakemake(checkout, *arguments(2)).count("rule logistic_toeplitz_part:") < 3
    resumed = (checkout / "results/quick/measurements.csv.gz").read_bytes()
    forced = ["--forcerun", "logistic_toeplitz"]
    assert snakemake(checkout, *arguments(2), "-n", *forced).count("rule logistic_toeplitz_") == 3
    assert rules_in(snakemake(checkout, *arguments(6), *forced)) == {"logistic_toeplitz", "checks"}
    assert (checkout / "results/quick/measurements.csv.gz").read_bytes() == resumed
    provenance = json.loads((checkout / "results/quick/provenance.json").read_text())
    assert provenance["experiments"]["logistic_toeplitz"]["replicates"] == 6


def test_another_workflow_imports_ours(checkout, tmp_path):
    (tmp_path / "Snakefile").write_text(
        f"module theirs:\n    snakefile: {str(checkout / 'Snakefile')!r}\n"
        "    config: {'seed': 3}\n    prefix: 'theirs'\n"
        "use rule * from theirs as their_*\n"
        f"rule mine:\n    input: 'theirs/{STACK_LOSS}'\n    output: 'copy.csv'\n"
        "    shell: 'cp {input} {output}'\n"
    )
    command = ["--cores", "1", "copy.csv"]
    assert "their_stack_loss" in rules_in(
        snakemake(checkout, *command, cwd=tmp_path, PYTHONPATH="")
    )
    assert "reproduced" in (tmp_path / "copy.csv").read_text()
    assert not rules_in(snakemake(checkout, *command, cwd=tmp_path, PYTHONPATH=""))
    assert not (tmp_path / "results").exists()


def test_a_failed_job_shows_its_log_and_stores_nothing(checkout):
    source = checkout / "gausscov_study/experiments/noise.py"
    sound = source.read_text()
    command = [sys.executable, "-m", "gausscov_cli", "replicate", "--only", "thresholds"]
    source.write_text(sound + "\nraise RuntimeError('the cause')\n")
    failed = run(checkout, command)
    assert failed.returncode == 1
    assert (
        "Error in rule thresholds" in failed.stdout and "RuntimeError: the cause" in failed.stdout
    )

    source.write_text(sound + "\nopen(__file__, 'a').write('edited = True\\n')\n")
    assert "changed during the run" in run(checkout, [*SNAKEMAKE, THRESHOLD]).stdout
    assert not list(checkout.glob("results/quick/work/experiments/*/*"))


def test_a_write_that_fails_gets_one_line(checkout):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    failed = run(checkout, [*SNAKEMAKE, "checks", "-C", "only=thresholds"], None, limit_file_size)
    assert failed.returncode == 1
    assert "Error: [Errno 27] File too large" in failed.stdout
    assert "Traceback" not in failed.stdout
    assert not list(checkout.glob("results/quick/*.*"))


def test_a_bad_config_names_the_key(checkout):
    done = run(checkout, [*SNAKEMAKE, "--config", "seed=-1"])
    assert done.returncode == 1
    assert "at seed: -1 is less than" in done.stdout
    assert "Traceback" not in done.stdout


def test_each_experiment_stands_under_the_names_of_its_tables():
    entries = re.findall(
        r"^# Tables:((?:.*\n#)*.*)\n(\w+):", (CONFIG / "experiments.yaml").read_text(), re.M
    )
    assert {name: re.findall(r"[\w.]+", listed) for listed, name in entries} == {
        name: [table.id for table in tables] for name, tables in tables_by_experiment().items()
    }


def test_verify_catches_a_wrong_degree_of_freedom(checkout):
    """The README's test has a claim that passes."""
    claim = "comparison.stack_loss.least_squares_p"
    edit(checkout / "gausscov_core/inference/regression.py", "n - 1 - len(", "n - len(")
    verify = [sys.executable, "-m", "gausscov_cli", "verify", "--claim", claim]
    broken = run(checkout, [*verify, "--reference", REFERENCE])
    assert broken.returncode == 1
    assert all(label in broken.stdout for label in ("Place:", "Inputs:", "Settings:", "Code:"))
    assert f"Mismatches:\n  {claim}" in broken.stdout
