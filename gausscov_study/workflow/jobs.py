"""What Snakemake's jobs run. Each refuses to write under a name that stands for something else.

Usage: python -m gausscov_study.workflow.jobs dataset|experiment|report PLAN OUTPUT
"""

import atexit
import gc
import logging
import shutil
import sys
from pathlib import Path

from gausscov_study.errors import InputError
from gausscov_study.processes import end_with_parent
from gausscov_study.storage.fingerprints import code_of, file_sha256, source_of
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import read_sealed, write_sealed
from gausscov_study.workflow import planning

NOTE = "Note: "
_SELECTION_LOOP = "gausscov_core.selection.loop"


def dataset(plan: Plan, output: Path) -> None:
    from gausscov_study.datasets import preparation, prepared

    name, fingerprint, _ = output.name.split(".")
    content = preparation.prepare(plan, name)
    _check(fingerprint, planning.dataset_fingerprints([name])[name])
    prepared.save(output, *content)


def experiment(plan: Plan, output: Path) -> None:
    from gausscov_study.experiments.runner import run_chunk
    from gausscov_study.experiments.warmup import load_kernels

    name, fingerprint = output.parent.name.split(".")
    replicates = range(*map(int, output.stem.split("-")))
    _check(
        fingerprint, name in plan.experiments and planning.experiment_fingerprints(plan, name)[1]
    )
    baselines = {
        method: [read_sealed(path) for path in plan.chunk_files(baseline)]
        for method, baseline in plan.experiments[name].baselines.items()
    }
    if source_of(_SELECTION_LOOP) in code_of(plan.experiments[name].module).files:
        load_kernels()
    record = run_chunk(plan, name, replicates, baselines)
    # Again, because modules may have been imported since.
    _check(fingerprint, planning.experiment_fingerprints(plan, name)[1])
    write_sealed(output, record)


def report(plan: Plan, output: Path) -> None:
    if plan.study:
        from gausscov_study.compare.stage import write_results
    else:
        from gausscov_study.report.stage import write_results

    _check(output.stem, planning.report_fingerprint(plan))
    shutil.rmtree(output.parent, ignore_errors=True)  # other plans' files are about to go
    write_results(plan)
    _check(output.stem, planning.report_fingerprint(plan))
    files = [*plan.reported_files, *plan.results.glob("tables/*"), *plan.results.glob("figures/*")]
    checksums = {
        path.relative_to(plan.results).as_posix(): file_sha256(path)
        for path in files
        if path.is_file()
    }
    write_sealed(output, {"files": checksums})


def _check(named: str, actual: object) -> None:
    if named != actual:
        raise InputError(
            "the code or the settings changed during the run, so this result was not stored. "
            "Run again"
        )


def main(kind: str, plan: str, output: str) -> None:
    # Imports make many objects and little garbage. Collecting less shortens start-up and exit.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    end_with_parent()
    logging.getLogger("gausscov").addHandler(handler := logging.StreamHandler())
    handler.setFormatter(logging.Formatter(NOTE + "%(message)s"))
    job = {"dataset": dataset, "experiment": experiment, "report": report}[kind]
    try:
        job(Plan.load(Path(plan)), Path(output))
    except InputError as error:
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    main(*sys.argv[1:])
