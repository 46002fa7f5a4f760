"""A table, a figure or a document keeps its name, so a receipt says what it was made from."""

from collections.abc import Iterable
from pathlib import Path

from gausscov_study.errors import Damaged
from gausscov_study.storage.fingerprints import file_sha256
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import read_sealed, write_sealed


def write_receipt(plan: Plan, product: str, files: Iterable[Path]) -> None:
    checksums = {
        path.relative_to(plan.results).as_posix(): file_sha256(path)
        for path in files
        if path.is_relative_to(plan.results) and path.is_file()
    }
    record = {"fingerprint": plan.products[product].fingerprint, "files": checksums}
    write_sealed(plan.receipt(product), record)


def is_current(plan: Plan, product: str) -> bool:
    """Return whether the product's files are those that this plan makes. Raises `Damaged`."""
    if not plan.receipt(product).is_file():
        return False
    record = read_sealed(plan.receipt(product))
    if record["fingerprint"] != plan.products[product].fingerprint:
        return False
    for name, sha256 in record["files"].items():
        path = plan.results / name
        if not path.is_file():
            return False
        if file_sha256(path) != sha256:
            raise Damaged(f"{path} is damaged: it is not what the run wrote")
    return True
