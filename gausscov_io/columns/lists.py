"""Files that list samples to keep or remove, and columns to extract, as PLINK's do."""

from pathlib import Path

import numpy as np

from gausscov_core.base.arrays import Bools
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError, Option
from gausscov_io.base.source import plain_text
from gausscov_io.cells.sheet import Sheet
from gausscov_io.columns import kinds

_HEADERS = ("#FID", "#IID", "FID", "IID")


def listed_samples(sheet: Sheet, path: Path, option: str, account: Account) -> Bools:
    """Return which samples a file lists. A line has a name, or else starts with FID and IID."""
    lines = _lines(path, option)
    header = lines.pop(0).split() if lines and lines[0].split()[0] in _HEADERS else []
    is_plink = sheet.names[:2] == ["IID", "FID"]
    naming = [0] if is_plink else kinds.sample_names(sheet)
    if not naming:
        raise InputError("{given} lists samples, and the data name none", given=Option(option))
    names = sheet.labels(naming[0])
    families = sheet.labels(1) if is_plink else ["0"] * len(names)
    has_families, known = set(families) != {"0"}, set(names)
    alone, pairs = set(), set()
    for line in lines:
        fields = line.split()
        if line in known or len(fields) == 1 or header[:1] in (["#IID"], ["IID"]):
            alone.add(line if line in known else fields[0])
        else:
            pairs.add((fields[0] if has_families else "0", fields[1]))
    ours = list(zip(families, names, strict=True))
    is_listed = np.array([name in alone or (family, name) in pairs for family, name in ours])
    unknown = sorted(alone - known) + sorted(map(" ".join, pairs - set(ours)))
    _tell_of_unknown(unknown, bool(is_listed.any()), path, option, account)
    return is_listed


def listed_columns(names: list[str], path: Path, account: Account) -> Bools:
    """Return which of these columns a file lists."""
    known = set(names)
    lines = _lines(path, "extract")
    listed = {name for line in lines for name in ([line] if line in known else line.split())}
    _tell_of_unknown(sorted(listed - known), bool(listed & known), path, "extract", account)
    return np.array([name in listed for name in names])


def _lines(path: Path, option: str) -> list[str]:
    try:
        return [line.strip() for line in plain_text(path).splitlines() if line.strip()]
    except OSError as error:
        raise InputError(
            "cannot read {file}, which {given} names: {cause}",
            file=str(path),
            given=Option(option),
            cause=error.strerror or "it is damaged",
        ) from None


def _tell_of_unknown(
    unknown: list[str], has_known: bool, path: Path, option: str, account: Account
) -> None:
    if not has_known and option != "remove":
        raise InputError(
            "{file}, which {given} names, lists nothing that the data have. It has {listed}",
            file=str(path),
            given=Option(option),
            listed=unknown[:3] or "no line",
        )
    if unknown:
        account.notice(
            "{file} lists {count:,} that the data lack: {listed}.",
            file=str(path),
            count=len(unknown),
            listed=unknown,
        )
