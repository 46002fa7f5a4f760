"""Before a run: delete what must be made again, so that Snakemake sees it missing."""

import logging
import shutil
from collections.abc import Callable
from pathlib import Path

from gausscov_io.base.writing import remove_unfinished
from gausscov_study.datasets import preparation, prepared
from gausscov_study.errors import Damaged
from gausscov_study.storage.fingerprints import file_sha256
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import read_sealed


def discard_what_must_be_redone(plan: Plan) -> None:
    """Damaged files, failures, and records of missing data that have turned up. Needs the lock."""
    remove_unfinished(plan.work)
    _keep_if(plan.path, lambda path: bool(Plan.load(path)))
    if not plan.path.is_file():  # a run saves its plan only if it has a job to do
        plan.receipt.unlink(missing_ok=True)
    for name in plan.dataset_fingerprints:
        _keep_if(plan.dataset_file(name), lambda path: _is_final_dataset(plan, path))
    for chunk in plan.chunk_files():
        _keep_if(chunk, lambda path: not _holds_a_failure(path))
    _keep_if(plan.receipt, lambda path: _is_reported(plan, path))


def begin(plan: Plan) -> None:
    """Give the jobs their plan, and an empty folder for logs. Needs the lock."""
    shutil.rmtree(plan.work / "logs", ignore_errors=True)
    plan.save()


def _keep_if(path: Path, is_final: Callable[[Path], bool]) -> None:
    try:
        if not path.is_file() or is_final(path):
            return
    except Damaged as error:
        logging.getLogger("gausscov").warning("%s. It is being rebuilt.", error)
    path.unlink()


def _is_final_dataset(plan: Plan, path: Path) -> bool:
    """A record that a dataset is missing goes if it has turned up, or if it must now fail."""
    if "missing" not in prepared.describe(path):
        prepared.load(path)
        return True
    return preparation.is_still_missing(plan, path.name.partition(".")[0])


def _holds_a_failure(chunk: Path) -> bool:
    return any(
        key.startswith("status ") and value == "failed"
        for _, _, measured in read_sealed(chunk)["results"]
        for key, value in measured.items()
    )


def _is_reported(plan: Plan, receipt: Path) -> bool:
    for name, sha256 in read_sealed(receipt)["files"].items():
        path = plan.results / name
        if not path.is_file():
            return False
        if file_sha256(path) != sha256:
            raise Damaged(f"{path} is damaged: it is not what the run wrote")
    return True
