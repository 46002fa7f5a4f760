"""What GCT and PLINK files mean by their cells."""

import re

import numpy as np

from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet

PLINK_MISSING, PLINK_NO_CATEGORY = -9, "NONE"
# The first columns name a sample and its parents. Its sex and its phenotypes follow.
_PEDIGREE_COLUMNS, _FAMILY_COLUMNS = 4, 7
_READ_AS_MISSING = "PLINK's codes for a missing value were read as such in {cases}."


def is_gct(preamble: list[str]) -> bool:
    return bool(preamble and re.fullmatch(r"#1\.[23]\s*", preamble[0]))


def applied(sheet: Sheet, preamble: list[str], reading: Reading, account: Account) -> Sheet:
    """Return the sheet with the annotations and missing values that its format declares."""
    if is_gct(preamble) and len(preamble) > 1:
        _mark_gct(sheet, [int(count) for count in preamble[1].split()])
    if "IID" in sheet.names[:2]:
        _mark_plink(sheet, reading.not_missing, account)
    return sheet


def _mark_gct(sheet: Sheet, counts: list[int]) -> None:
    """Version 1.2 has one annotation, the description. Version 1.3 counts those of both kinds."""
    n_genes, n_samples, of_genes, of_samples = (*counts, 1, 0)[:4]
    found = len(sheet) - of_samples, len(sheet.names) - 1 - of_genes
    if found != (n_genes, n_samples):
        raise InputError(
            "line 2 announces {announced[0]} rows and {announced[1]} samples, but there are "
            "{found[0]} and {found[1]}",
            announced=(n_genes, n_samples),
            found=found,
        )
    sheet.annotations, sheet.n_annotation_rows = set(range(1, 1 + of_genes)), of_samples


def _mark_plink(sheet: Sheet, not_missing: tuple[str, ...], account: Account) -> None:
    pedigree = enumerate(sheet.names[:_PEDIGREE_COLUMNS])
    sheet.annotations = {column for column, name in pedigree if name in ("FID", "PAT", "MAT")}
    is_missing = (sheet.values == PLINK_MISSING) & (str(PLINK_MISSING) not in not_missing)
    for column, name in enumerate(sheet.names[:_FAMILY_COLUMNS]):
        values = sheet.values[:, column]
        if name.startswith("PHENO") and "0" not in not_missing and _is_status_with_zeros(values):
            is_missing[:, column] |= values == 0
    mark_missing(sheet, is_missing, account)
    mark_missing_categories(sheet, not_missing, account)


def mark_missing_categories(sheet: Sheet, not_missing: tuple[str, ...], account: Account) -> None:
    """Make a gap of each NONE, which PLINK 2 takes in this case alone."""
    if PLINK_NO_CATEGORY in not_missing:
        return
    for column, words in list(sheet.words.items()):
        kept = {row: word for row, word in words.items() if word != PLINK_NO_CATEGORY}
        if len(kept) < len(words) and sheet.names[column] not in ("FID", "IID"):
            account.notice_cases(_READ_AS_MISSING, [repr(sheet.names[column])])
            sheet.words[column] = kept
            if not kept:
                del sheet.words[column]


def _is_status_with_zeros(values: np.ndarray) -> bool:
    """Return whether these are 1 for a control and 2 for a case, with 0 beside them."""
    return {0, 1, 2} <= set(values) and bool(np.isin(values, (PLINK_MISSING, 0, 1, 2)).all())


def mark_missing(sheet: Sheet, is_missing: np.ndarray, account: Account) -> None:
    sheet.values[is_missing] = np.nan
    account.notice_cases(
        _READ_AS_MISSING,
        (repr(sheet.names[column]) for column in np.flatnonzero(is_missing.any(axis=0))),
    )
