"""Records in JSON, each with its format version and some with a checksum."""

import hashlib
import json
from pathlib import Path
from typing import Any

from gausscov_io.base.writing import write_text
from gausscov_study.errors import Damaged, InputError

FORMAT_VERSION = 1
# It ends the keys of an experiment's record that only the witnesses read.
FOR_WITNESS = " for witness"


def write_record(path: Path, record: dict[str, Any], indent: int | None = None) -> None:
    write_text(path, json.dumps({"format_version": FORMAT_VERSION, **record}, indent=indent) + "\n")


def read_record(path: Path) -> dict[str, Any]:
    try:
        record = json.loads(path.read_text(encoding="utf-8"))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error}") from None
    except ValueError as error:
        raise Damaged(f"{path} is damaged: {error}") from None
    if not isinstance(record, dict) or "format_version" not in record:
        raise Damaged(f"{path} is damaged: it has no format version")
    check_version(record["format_version"], path)
    return record


def write_sealed(path: Path, record: dict[str, Any]) -> None:
    """Write a record with a checksum of its content, its name and its folder's name."""
    write_record(path, record | {"seal": _seal(path, record)})


def read_sealed(path: Path) -> dict[str, Any]:
    record = read_record(path)
    del record["format_version"]
    if record.pop("seal", None) != _seal(path, record):
        raise Damaged(f"{path} is damaged: it is not what was written under this name")
    return record


def _seal(path: Path, record: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps([path.parts[-2:], record]).encode()).hexdigest()


def check_version(version: object, path: Path) -> None:
    if version != FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {version}, but this release reads version {FORMAT_VERSION}"
        )
