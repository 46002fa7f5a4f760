"""What GCT and PLINK files mean by their cells."""

import re

import numpy as np

from gausscov_cli.reading.account import Account
from gausscov_cli.reading.options import Reading
from gausscov_cli.reading.sheet import Sheet
from gausscov_study.errors import InputError


def is_gct(preamble: list[str]) -> bool:
    return bool(preamble and re.fullmatch(r"#1\.[23]\s*", preamble[0]))


def applied(sheet: Sheet, preamble: list[str], reading: Reading, account: Account) -> Sheet:
    if is_gct(preamble) and len(preamble) > 1:
        _mark_gct(sheet, [int(count) for count in preamble[1].split()])
    if "IID" in sheet.names[:2]:
        _mark_plink(sheet, reading.not_missing, account)
    return sheet


def _mark_gct(sheet: Sheet, counts: list[int]) -> None:
    """Version 1.2 has one annotation, the description. Version 1.3 counts those of both kinds."""
    n_genes, n_samples, of_genes, of_samples = (*counts, 1, 0)[:4]
    if (len(sheet), len(sheet.names)) != (n_genes + of_samples, 1 + of_genes + n_samples):
        raise InputError(
            f"line 2 announces {n_genes} rows and {n_samples} samples, but there are "
            f"{len(sheet) - of_samples} and {len(sheet.names) - 1 - of_genes}"
        )
    sheet.annotations, sheet.n_annotation_rows = set(range(1, 1 + of_genes)), of_samples


def _mark_plink(sheet: Sheet, kept: tuple[str, ...], account: Account) -> None:
    sheet.annotations = {
        j for j, name in enumerate(sheet.names[:4]) if name in ("FID", "PAT", "MAT")
    }
    is_missing = (sheet.values == -9) & ("-9" not in kept)
    for column, name in enumerate(sheet.names[:7]):
        values = sheet.values[:, column]
        if (
            name.startswith("PHENO")
            and "0" not in kept
            and {0, 1, 2} <= set(values)
            and np.isin(values, (-9, 0, 1, 2)).all()
        ):
            is_missing[:, column] |= values == 0  # beside 1 for a control and 2 for a case
    mark_missing(sheet, is_missing, account)


def mark_missing(sheet: Sheet, is_missing: np.ndarray, account: Account) -> None:
    sheet.values[is_missing] = np.nan
    affected = (repr(sheet.names[j]) for j in np.flatnonzero(is_missing.any(axis=0)))
    account.notice("PLINK's codes for a missing value were read as such in {}.", affected)
