"""Files that are written whole or not at all, and in which users' text stays text."""

import csv
import io
import os
import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gausscov_core.base.text import printable

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_TAG_LENGTH = 8


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """Yield a temporary path with the same suffix. It replaces `path` if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{uuid.uuid4().hex[:_TAG_LENGTH]}.{path.name}")
    try:
        yield temporary
        os.replace(temporary, path)
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with atomic_path(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="")


def remove_unfinished(folder: Path) -> None:
    """Delete the temporary files that a killed writer left in this folder."""
    for path in folder.glob(f".{'[0-9a-f]' * _TAG_LENGTH}.*"):
        if path.is_file():
            path.unlink()


def csv_text(frame: Any, **options: Any) -> str:
    """Return a table as CSV, with an apostrophe before any text that a spreadsheet would run."""
    safe = frame.rename(columns=_inert)
    for position, dtype in enumerate(frame.dtypes):
        if dtype.kind == "O":
            safe.isetitem(position, safe.iloc[:, position].map(_inert))
    return safe.to_csv(index=False, lineterminator="\n", **options)


def rows_as_csv(rows: list[list[str]]) -> str:
    """Return rows of text as `csv_text` would, without the time that pandas takes to import."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def table_text(columns: dict[str, Any]) -> str:
    """Return CSV with control characters spelt out. A list in a cell is joined by semicolons."""
    import pandas as pd

    cells = {printable(name): list(map(_cell, values)) for name, values in columns.items()}
    return csv_text(pd.DataFrame(cells))


def _cell(value: Any) -> Any:
    if value is None:
        return ""  # NaN would turn whole numbers into fractions
    if isinstance(value, list):
        value = "; ".join(value)
    return printable(value) if isinstance(value, str) else value


def _inert(cell: Any) -> Any:
    if not isinstance(cell, str) or _NUMBER.fullmatch(cell):
        return cell
    is_formula = cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r"))
    return "'" + cell if is_formula else cell
