"""Atomic, versioned files."""

import hashlib
import json
import os
import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gausscov_study.errors import Damaged, InputError

FORMAT_VERSION = 1
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """A temporary path with the same suffix. It replaces `path` only if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{uuid.uuid4().hex[:8]}.{path.name}")
    try:
        yield temporary
        os.replace(temporary, path)
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with atomic_path(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="")


def remove_unfinished(folder: Path) -> None:
    """Delete the temporary files that a killed writer left."""
    for path in folder.rglob(f".{'[0-9a-f]' * 8}.*"):
        if path.is_file():
            path.unlink()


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
    """A record with a checksum of its content, its name and its folder's name."""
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


def csv_text(frame: Any, **options: Any) -> str:
    """A table as CSV, with an apostrophe before any text that a spreadsheet would run."""
    safe = frame.rename(columns=_inert)
    for position, dtype in enumerate(frame.dtypes):
        if dtype.kind == "O":
            safe.isetitem(position, safe.iloc[:, position].map(_inert))
    return safe.to_csv(index=False, lineterminator="\n", **options)


def _inert(cell: Any) -> Any:
    if isinstance(cell, str) and not _NUMBER.fullmatch(cell):
        if cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r")):
            return "'" + cell
    return cell
