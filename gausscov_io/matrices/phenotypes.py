"""PLINK's conventions for samples: FID and IID, -9 for missing, and 1 and 2 for a status."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from gausscov_io.base.account import Account
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet
from gausscov_io.columns import roles
from gausscov_io.columns.join import joined, keys
from gausscov_io.formats import conventions
from gausscov_io.formats.conventions import PLINK_MISSING
from gausscov_io.formats.detection import read_sheet
from gausscov_io.matrices.stored import sheet_of_names

_IID, _FID = 0, 1
_BYTES_TO_INSPECT = 1 << 22


def response(
    sheet: Sheet, reading: Reading, account: Account, has_targets: bool
) -> tuple[Sheet, list[int]]:
    """Return the phenotype file with a row for each sample, and its targets.

    It is joined on FID and IID where it has both. Samples that it lacks have no phenotype.
    """
    assert reading.response
    other = _sample_file(sheet, reading.response, "PHENO", reading, account, "response")
    targets = roles.response_columns(other, reading, account) if has_targets else []
    return _joined(sheet, other, targets, reading, account), targets


def covariates(sheet: Sheet, path: Path, reading: Reading, account: Account) -> Sheet:
    """Return a covariate file with a row for each sample. Unnamed columns are PC1 or COVAR1, ..."""
    prefix = "PC" if ".eigenvec" in path.suffixes else "COVAR"
    other = _sample_file(sheet, path, prefix, reading, account, path.name)
    has_ids = bool(other.matching("IID"))
    own = replace(reading, key=None, by_order=False) if has_ids else reading
    return _joined(sheet, other, [], own, account)


def _joined(
    sheet: Sheet, other: Sheet, targets: list[int], reading: Reading, account: Account
) -> Sheet:
    families, individuals = other.matching("FID"), other.matching("IID")
    lenient = replace(reading, missing="drop-rows")
    if reading.key or reading.by_order:
        return joined(sheet, other, targets, lenient, account)[0]
    # PLINK 2 gives samples without a family the FID 0.
    if families and individuals and set(sheet.labels(_FID)) != {"0"}:
        ours = sheet_of_names("FID and IID", pairs(sheet))
        theirs = sheet_of_names("FID and IID", pairs(other, families[0], individuals[0]))
        by_pair = replace(lenient, key="FID and IID")
        both = joined(ours, other.beside(theirs), targets, by_pair, account)[0]
        return both.with_columns(range(len(other.names)))
    by_name = replace(lenient, key="IID" if individuals else None)
    return joined(sheet.with_columns([_IID]), other, targets, by_name, account)[0]


def with_status(target: roles.Target, reading: Reading, account: Account) -> roles.Target:
    """Return the target as classes if 1 is a control and 2 a case. Beside them 0 is missing."""
    values = target.sheet.values
    found = set(np.unique(values[~np.isnan(values)]).tolist())
    is_status = {1, 2} <= found <= {0, 1, 2} and not target.sheet.words
    zero_is_a_value = target.is_categorical or "0" in reading.not_missing
    if not is_status or (0 in found and zero_is_a_value):
        return target
    if 0 in found:
        account.notice_cases(
            "As in PLINK, 0 is missing beside controls (1) and cases (2) in {cases}. If it is a "
            "quantity, add {option.not_missing:0}.",
            map(repr, target.sheet.names),
        )
    return roles.Target(replace(target.sheet, values=np.where(values == 0, np.nan, values)), True)


def _sample_file(
    sheet: Sheet, path: Path, prefix: str, reading: Reading, account: Account, role: str
) -> Sheet:
    """Return a file of phenotypes or covariates. One that starts with a sample has no header."""
    own = replace(reading.of_response, delimiter=" " if _is_split_by_spaces(path) else None)
    first_look, samples = Account(), set(pairs(sheet))
    other = read_sheet(path, own, first_look)
    if other.has_header and " ".join(other.names[:2]) in samples:
        first_look = Account()
        other = read_sheet(path, replace(own, header=False), first_look)
    if not other.has_header and len(other.names) > 2 and samples & set(pairs(other, 0, 1)):
        numbers = [int(name.removeprefix("x")) - 2 for name in other.names[2:]]
        other.names = ["FID", "IID", *(f"{prefix}{number}" for number in numbers)]
        other.has_header = True
    else:
        account.set_aside |= first_look.set_aside
        account.notices |= first_look.notices
    account.ledgers[role] = first_look.ledger
    other.names = [name.removeprefix("#") for name in other.names]
    other.annotations |= {j for name in ("FID", "IID", "SID") for j in other.matching(name)}
    if str(PLINK_MISSING) not in reading.not_missing:
        conventions.mark_missing(other, other.values == PLINK_MISSING, account)
    conventions.mark_missing_categories(other, reading.not_missing, account)
    return other


def _is_split_by_spaces(path: Path) -> bool:
    """Return whether it mixes tabs and spaces between its fields, as PLINK allows."""
    try:
        with path.open("rb") as stream:
            top = stream.readlines(_BYTES_TO_INSPECT) if path.is_file() else []
    except OSError:  # the reader of tables will say what is wrong
        return False
    text = b"".join(top)
    widths = {len(line.split()) for line in top if line.strip()}
    return b"\t" in text and b" " in text and b"\0" not in text and len(widths) == 1


def pairs(sheet: Sheet, families: int = _FID, individuals: int = _IID) -> list[str]:
    """Return each sample's FID and IID as one name."""
    return list(map(" ".join, zip(keys(sheet, families), keys(sheet, individuals), strict=True)))
