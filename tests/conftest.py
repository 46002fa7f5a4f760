import contextlib
import os
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
os.environ["GAUSSCOV_OFFLINE"] = "1"
# Tests run side by side, and their BLAS threads would fight for the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Only tests that ask for the mirror see it. The second name carries it to parallel workers.
MIRROR = os.environ.setdefault("MIRROR_FOR_TESTS", os.environ.pop("GAUSSCOV_DATA_MIRROR", ""))


@pytest.fixture(scope="session")
def mirror():
    if not MIRROR:
        pytest.skip("GAUSSCOV_DATA_MIRROR is not set")
    return Path(MIRROR).resolve()


@pytest.fixture
def gausscov(monkeypatch, capsys, tmp_path):
    """Run the command in `tmp_path`. Returns its exit code, standard output and standard error."""
    from gausscov_cli.main import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["gausscov", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return (stopped.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def without_snakemake(monkeypatch):
    """Run a plan's jobs in this process, in order. It saves tests the start of each process."""
    from gausscov_study.compare import evaluation
    from gausscov_study.storage.plan import Plan
    from gausscov_study.workflow import jobs, launch

    def run(plan, *_):
        with contextlib.chdir(plan.results):
            plan = Plan.load(Path("work/plan.json"))
            todo = [(jobs.dataset, path) for path in plan.dataset_files()]
            todo += [(jobs.experiment, path) for path in plan.chunk_files()]
            try:
                for job, output in todo:
                    if not output.exists():
                        job(plan, output)
            finally:
                evaluation._worker().stop()
            jobs.report(plan, plan.receipt)
        return 0

    monkeypatch.setattr(launch, "_snakemake", run)


@pytest.fixture
def checkout(tmp_path):
    """A copy of the project that a test may change."""
    copy, ignored = tmp_path / "a checkout", shutil.ignore_patterns("__pycache__")
    for folder in [
        *ROOT.glob("gausscov_*/"),
        *(ROOT / n for n in ("config", "rules", "profiles")),
    ]:
        shutil.copytree(folder, copy / folder.name, ignore=ignored)
    shutil.copy(ROOT / "Snakefile", copy)
    return copy
