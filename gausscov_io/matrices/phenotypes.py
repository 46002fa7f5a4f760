"""PLINK's conventions for samples: FID and IID, -9 for missing, and 1 and 2 for a status."""

from dataclasses import replace

import numpy as np

from gausscov_io.base.account import Account
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet, default_names
from gausscov_io.columns import roles
from gausscov_io.columns.join import joined, keys
from gausscov_io.formats import conventions
from gausscov_io.formats.conventions import PLINK_MISSING
from gausscov_io.formats.detection import read_sheet
from gausscov_io.formats.typed import Part, side_by_side
from gausscov_io.matrices.stored import sheet_of_names

_IID, _FID = 0, 1


def family_sheet(columns: list[list[str]], reading: Reading, account: Account) -> Sheet:
    """Return the columns of a .fam file as a sheet. IID comes first, since it names the sample."""
    families, individuals, _, _, *rest = columns
    headings = ["SEX", *default_names(len(rest) - 1, "PHENO")]
    parts = [Part(h, np.array(cells, object)) for h, cells in zip(headings, rest, strict=True)]
    known = side_by_side(parts, reading.of_response, account)
    sex = known.values[:, 0]
    sex[sex == 0] = np.nan
    if str(PLINK_MISSING) not in reading.not_missing:
        known.values[known.values == PLINK_MISSING] = np.nan
    return sheet_of_names("IID", individuals).beside(sheet_of_names("FID", families)).beside(known)


def response(
    sheet: Sheet, reading: Reading, account: Account, has_targets: bool
) -> tuple[Sheet, list[int]]:
    """Return the phenotype file with a row for each sample, and its targets.

    It is joined on FID and IID where it has both. Samples that it lacks have no phenotype.
    """
    other = _phenotype_file(sheet, reading, account)
    families, individuals = other.matching("FID"), other.matching("IID")
    other.annotations |= {*families, *individuals}
    targets = roles.response_columns(other, reading, account) if has_targets else []
    lenient = replace(reading, missing="drop-rows")
    if reading.key or reading.by_order:
        return joined(sheet, other, targets, lenient, account)[0], targets
    if families and individuals:
        ours = sheet_of_names("FID and IID", _pairs(sheet, _FID, _IID))
        theirs = sheet_of_names("FID and IID", _pairs(other, families[0], individuals[0]))
        by_pair = replace(lenient, key="FID and IID")
        both = joined(ours, other.beside(theirs), targets, by_pair, account)[0]
        return both.with_columns(range(len(other.names))), targets
    by_name = replace(lenient, key="IID" if individuals else None)
    return joined(sheet.with_columns([_IID]), other, targets, by_name, account)[0], targets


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


def _phenotype_file(sheet: Sheet, reading: Reading, account: Account) -> Sheet:
    """Return the file. One that starts with a sample's FID and IID has no header."""
    assert reading.response
    first_look = Account()
    other = read_sheet(reading.response, reading.of_response, first_look)
    pairs = set(_pairs(sheet, _FID, _IID))
    starts_with_sample = other.has_header and " ".join(other.names[:2]) in pairs
    if starts_with_sample:
        first_look = Account()
        other = read_sheet(reading.response, replace(reading.of_response, header=False), first_look)
    if not other.has_header and len(other.names) > 2 and pairs & set(_pairs(other, 0, 1)):
        other.names = ["FID", "IID", *default_names(len(other.names) - 2, "PHENO")]
        other.has_header = True
    else:
        account.set_aside |= first_look.set_aside
        account.notices |= first_look.notices
    account.ledgers["response"] = first_look.ledger
    other.names = [name.removeprefix("#") for name in other.names]
    if str(PLINK_MISSING) not in reading.not_missing:
        conventions.mark_missing(other, other.values == PLINK_MISSING, account)
    return other


def _pairs(sheet: Sheet, families: int, individuals: int) -> list[str]:
    return list(map(" ".join, zip(keys(sheet, families), keys(sheet, individuals), strict=True)))
