import contextlib
import os
import shutil
import sys
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).parent.parent
os.environ["GAUSSCOV_OFFLINE"] = "1"
os.environ.pop("SNAKEMAKE_PROFILE", None)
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
    """Run a plan's steps in this process, in order. It saves tests the start of each process."""
    from gausscov_study.claims import measurements
    from gausscov_study.compare import evaluation, stage
    from gausscov_study.datasets import preparation, prepared
    from gausscov_study.experiments.runner import run_replicates
    from gausscov_study.report import documents, provenance
    from gausscov_study.storage.records import write_sealed
    from gausscov_study.workflow import launch, planning, staleness

    def run(outline, *_, **__):
        with contextlib.chdir(outline.results):
            plan = planning.make_plan(outline.config | {"results": "."})
            for name in plan.dataset_fingerprints:
                preparation.download(name, plan.data_cache, plan.download_file(name))
                content = preparation.prepare(plan, name, plan.download_file(name))
                prepared.save(plan.dataset_file(name), *content)
            try:
                for name, spec in plan.to_run.items():
                    output = plan.result_file(name)
                    if not output.exists() or staleness.is_stale_result(output):
                        write_sealed(output, run_replicates(plan, name, range(spec.replicates)))
            finally:
                evaluation._worker().stop()
            (plan.work / "logs").mkdir(exist_ok=True)
            if plan.study:
                stage.write_results(plan)
            else:
                table = measurements.gather(plan)
                documents.write_checks(plan.results, table, provenance.collect(plan))
        return 0

    monkeypatch.setattr(launch, "_snakemake", run)


@pytest.fixture
def checkout(tmp_path):
    """A copy of the project that a test may change."""
    copy = tmp_path / "a checkout"
    for folder in [
        *ROOT.glob("gausscov_*/"),
        *(ROOT / n for n in ("config", "rules", "scripts", "profiles")),
    ]:
        shutil.copytree(folder, copy / folder.name)
    for file in ("Snakefile", "environment.yml"):
        shutil.copy(ROOT / file, copy)
    return copy


@pytest.fixture
def compare(gausscov, monkeypatch, without_snakemake):
    """Run a study with these keys. It may name the modules `own` and `mine` beside it."""
    monkeypatch.setattr(sys, "path", list(sys.path))

    def run(*flags, **study):
        for name in ("own", "mine"):  # each command starts afresh
            sys.modules.pop(name, None)
        Path("study.yaml").write_text(yaml.safe_dump(study, sort_keys=False))
        return gausscov("compare", "study.yaml", "--out", "out", "--cores", "2", *flags)

    return run
