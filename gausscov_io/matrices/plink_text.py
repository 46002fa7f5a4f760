"""The text files of a PLINK fileset: samples in .fam or .psam, and variants in .bim or .pvar."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gausscov_core.base.arrays import Ints
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.base.source import plain_text
from gausscov_io.cells.sheet import Sheet, default_names
from gausscov_io.formats.conventions import PLINK_MISSING, PLINK_NO_CATEGORY
from gausscov_io.formats.typed import Part, side_by_side
from gausscov_io.matrices.stored import sheet_of_names

_FAM = ["FID", "IID", "PAT", "MAT", "SEX"]
_BIMS = {5: ["CHROM", "ID", "POS", "ALT", "REF"], 6: ["CHROM", "ID", "CM", "POS", "ALT", "REF"]}
_SEXES = {"1": "1", "m": "1", "2": "2", "f": "2"}


class Variants(NamedTuple):
    """There is one for each alternative allele. `sites` and `alleles` say where the file has it."""

    names: list[str]
    described: dict[str, np.ndarray]
    sites: Ints
    alleles: Ints
    # The species' number of autosomes, if a line ##chrSet gives it.
    n_autosomes: int | None = None


def read_samples(path: Path, reading: Reading, account: Account) -> Sheet:
    """Return the samples' columns. IID comes first, since it names the sample, and then FID."""
    header, cells, _ = _fields(path)
    if header is None:
        if len(cells) < len(_FAM) + (path.suffix == ".fam"):
            raise InputError(f"line 1 of {path} has {len(cells)} fields, not {len(_FAM) + 1}")
        header = [*_FAM, *default_names(len(cells) - len(_FAM), "PHENO")]
    columns = dict(zip(header, cells, strict=True))
    if "IID" not in columns:
        raise InputError(f"{path} must have a column IID")
    individuals = columns.pop("IID")
    families = columns.pop("FID", ["0"] * len(individuals))
    sexes = [_SEXES.get(cell.lower(), "") for cell in columns.pop("SEX", [""] * len(individuals))]
    gap = None if PLINK_NO_CATEGORY in reading.not_missing else PLINK_NO_CATEGORY
    parts = [Part("SEX", np.array(sexes, object))] + [
        Part(name, np.array(["" if cell == gap else cell for cell in column], object))
        for name, column in columns.items()
        if name not in ("SID", "PAT", "MAT")
    ]
    known = side_by_side(parts, reading.of_response, account)
    if str(PLINK_MISSING) not in reading.not_missing:
        known.values[known.values == PLINK_MISSING] = np.nan
    return sheet_of_names("IID", individuals).beside(sheet_of_names("FID", families)).beside(known)


def read_variants(path: Path) -> Variants:
    header, cells, comments = _fields(path)
    if header is None and len(cells) not in _BIMS:
        raise InputError(f"{path} has {len(cells)} columns, not 5 or 6")
    columns = dict(zip(header or _BIMS[len(cells)], cells, strict=True))
    if lacking := [name for name in _BIMS[5] if name not in columns]:
        raise InputError(f"{path} must have a column {lacking[0]}")
    chromosomes, names, places, counted, others = (columns[name] for name in _BIMS[5])
    try:
        positions = np.array(places, dtype=float).astype(np.int64)
    except ValueError as error:
        raise InputError(f"{path} must have positions before its alleles: {error}") from None
    for j, name in enumerate(names):
        if name == ".":  # it has no id
            names[j] = f"{chromosomes[j]}:{places[j]}:{others[j]}:{counted[j]}"
    n_alternatives = np.ones(len(names), np.int64)
    if header and "," in "".join(counted):
        n_alternatives += [each.count(",") for each in counted]
        counted = ",".join(counted).split(",")
    sites = np.repeat(np.arange(len(names)), n_alternatives)
    described = {
        "chromosome": np.array(chromosomes, object)[sites],
        "position": positions[sites],
        "allele": np.array(counted, object),
        "other_allele": np.array(others, object)[sites],
    }
    alleles = 1 + np.arange(len(sites)) - np.searchsorted(sites, sites)
    species = re.search(r"^##chrSet=.*?utosome(?:Pair)?Ct=(\d+)", comments, re.MULTILINE)
    ids = np.array(names, object)[sites].tolist()
    return Variants(ids, described, sites, alleles, int(species[1]) if species else None)


def _fields(path: Path) -> tuple[list[str] | None, list[list[str]], str]:
    """Return the header, if any, the columns and the comments of a file split at white space."""
    try:
        lines = plain_text(path).split("\n")
    except OSError as error:
        cause = error.strerror or "it is damaged"
        raise InputError(f"cannot read {path}, which the genotypes need: {cause}") from None
    header, start = None, 0
    while start < len(lines) and lines[start].startswith("#") and header is None:
        if lines[start].startswith(("#CHROM", "#FID", "#IID")):
            header = lines[start][1:].split()
        start += 1
    if header and "INFO" in header:  # it may hold spaces, and nothing from there on is needed
        header = header[: header.index("INFO")]
        lines[start:] = [" ".join(line.split()[: len(header)]) for line in lines[start:]]
    lengths = np.fromiter((len(line.split()) for line in lines[start:]), np.int64)
    if not lengths.any():
        raise InputError(f"{path} is empty")
    width = len(header) if header else int(np.bincount(lengths[lengths > 0]).argmax())
    wrong = np.flatnonzero((lengths > 0) & (lengths != width))
    if len(wrong):
        raise InputError(
            f"line {start + wrong[0] + 1} of {path} has {lengths[wrong[0]]} fields, not {width}"
        )
    cells = "\n".join(lines[start:]).split()
    return header, [cells[column::width] for column in range(width)], "\n".join(lines[:start])
