"""PLINK's conventions for samples: FID and IID, -9 for missing, and 1 and 2 for a status."""

from dataclasses import replace

import numpy as np

from gausscov_cli.reading import roles
from gausscov_cli.reading.account import Account
from gausscov_cli.reading.formats import conventions, read_sheet
from gausscov_cli.reading.formats.typed import Part, side_by_side
from gausscov_cli.reading.in_place.stored import sheet_of_names
from gausscov_cli.reading.join import joined, keys
from gausscov_cli.reading.options import Reading
from gausscov_cli.reading.sheet import Sheet, default_names

_IID, _FID = 0, 1


def family_sheet(columns: list[list[str]], reading: Reading, account: Account) -> Sheet:
    """IID comes first, since it names the sample."""
    families, individuals, _, _, *rest = columns
    headings = ["SEX", *default_names(len(rest) - 1, "PHENO")]
    parts = [Part(h, np.array(cells, object)) for h, cells in zip(headings, rest, strict=True)]
    known = side_by_side(parts, reading.of_response, account)
    known.values[known.values[:, 0] == 0, 0] = np.nan
    if "-9" not in reading.not_missing:
        known.values[known.values == -9] = np.nan
    return sheet_of_names("IID", individuals).beside(sheet_of_names("FID", families)).beside(known)


def response(
    sheet: Sheet, reading: Reading, account: Account, has_targets: bool
) -> tuple[Sheet, list[int]]:
    """Joined on FID and IID where it has both. Samples that it lacks have no phenotype."""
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
    """1 is a control and 2 a case. Beside them 0 is missing."""
    values = target.sheet.values
    found = set(np.unique(values[~np.isnan(values)]).tolist())
    is_status = {1, 2} <= found <= {0, 1, 2} and not target.sheet.words
    if not is_status or (0 in found and (target.is_categorical or "0" in reading.not_missing)):
        return target
    account.notice(
        "As in PLINK, 0 is missing beside controls (1) and cases (2) in {}. If it is a quantity, "
        "add --not-missing 0.",
        map(repr, target.sheet.names if 0 in found else []),
    )
    return roles.Target(replace(target.sheet, values=np.where(values == 0, np.nan, values)), True)


def _phenotype_file(sheet: Sheet, reading: Reading, account: Account) -> Sheet:
    assert reading.response
    first_look = Account()
    other = read_sheet(reading.response, reading.of_response, first_look)
    pairs = set(_pairs(sheet, _FID, _IID))
    starts_with_sample = other.has_header and " ".join(other.names[:2]) in pairs
    if starts_with_sample:
        other = read_sheet(reading.response, replace(reading.of_response, header=False), Account())
    if not other.has_header and len(other.names) > 2 and pairs & set(_pairs(other, 0, 1)):
        other.names = ["FID", "IID", *default_names(len(other.names) - 2, "PHENO")]
        other.has_header = True
    else:
        account.set_aside |= first_look.set_aside
        account.notices |= first_look.notices
    other.names = [name.removeprefix("#") for name in other.names]
    if "-9" not in reading.not_missing:
        conventions.mark_missing(other, other.values == -9, account)
    return other


def _pairs(sheet: Sheet, families: int, individuals: int) -> list[str]:
    return list(map(" ".join, zip(keys(sheet, families), keys(sheet, individuals), strict=True)))
