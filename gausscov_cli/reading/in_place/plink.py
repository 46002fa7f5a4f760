"""PLINK 1: genotypes in a .bed file, with their variants in a .bim and samples in a .fam."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_cli.reading import gaps, roles
from gausscov_cli.reading.account import Account, listing
from gausscov_cli.reading.in_place import phenotypes
from gausscov_cli.reading.in_place.stored import Stored, refuse_options
from gausscov_cli.reading.options import Reading
from gausscov_cli.reading.sheet import Sheet
from gausscov_core.candidates.packed import MISSING, Packed
from gausscov_core.engine.arrays import Floats, Ints
from gausscov_study.errors import InputError

_MAGIC = b"\x6c\x1b\x01"


@dataclass
class Plink(Stored):
    packed: np.ndarray
    described: dict[str, np.ndarray]

    def with_defaults(self, reading: Reading) -> Reading:
        target = reading.target or (() if reading.response else ("PHENO1",))
        return replace(reading, missing=reading.missing or "mean", target=target)

    def sample_policy(self, reading: Reading) -> str | None:
        return "mean" if reading.missing == "mean" else "drop-rows"

    def response(
        self, sheet: Sheet, reading: Reading, account: Account, has_targets: bool = True
    ) -> tuple[Sheet, list[int]]:
        return phenotypes.response(sheet, reading, account, has_targets)

    def target(self, column: Sheet, reading: Reading, account: Account) -> roles.Target:
        return phenotypes.with_status(super().target(column, reading, account), reading, account)

    def candidates(
        self, rows: Ints, columns: Ints, reading: Reading, account: Account
    ) -> tuple[Packed, Ints]:
        X = Packed(self.packed, rows, self.described)
        missing, frequencies = X.counts[:, MISSING], X.frequencies
        minor = np.minimum(frequencies, 1 - frequencies)
        for reason, is_out in {
            "marked by a negative position, as in PLINK": self.described["position"] < 0,
            "empty": missing == len(rows),
            f"rarer than {reading.maf}": minor < (reading.maf or 0) * (1 - 1e-12),
            "columns with gaps": (missing > 0) & (reading.missing == "drop-columns"),
        }.items():
            account.put_aside(reason, (self.names[j] for j in columns[is_out[columns]].tolist()))
            columns = columns[~is_out[columns]]
        gappy = [self.names[j] for j in columns[missing[columns] > 0].tolist()]
        if gappy and reading.missing != "mean":
            raise InputError(
                f"genotypes are missing in {len(gappy):,} of {len(columns):,} variants: "
                f"{listing(gappy)}. Use --missing mean or --missing drop-columns"
            )
        gaps.tell_of_means(missing[columns], len(rows), gappy, account)
        if not gappy and reading.missing == "mean":
            account.notice("No genotype is missing, so none was filled with its variant's mean.")
        X.keep(columns)
        return X, columns

    def values(self, rows: Ints, columns: Ints, alleles: list[Any]) -> Floats:
        values = Packed(self.packed[columns], rows, {}).with_gaps(np.arange(len(columns)))
        for own, column, wanted in zip(values, columns.tolist(), alleles, strict=True):
            pair = [self.described[key][column] for key in ("allele", "other_allele")]
            if wanted not in (None, *pair):
                raise InputError(
                    f"the model counts the allele {wanted} of {self.names[column]}, and the file "
                    f"has {pair[0]} and {pair[1]}"
                )
            if wanted not in (None, pair[0]):
                own[:] = 2 - own
        return values.T


def opened(path: Path, reading: Reading, account: Account) -> Plink:
    refuse_options(reading, "a PLINK file", "maf")
    with path.open("rb") as stream:
        head = stream.read(3)
    if head != _MAGIC:
        cause = "is empty or no PLINK .bed file"
        if head[:2] == _MAGIC[:2] and len(head) == 3:
            cause = "has its samples in rows, as before PLINK 1. Convert it with plink --make-bed"
        raise InputError(f"{path} {cause}")
    samples = phenotypes.family_sheet(_fields(path.with_suffix(".fam"), 6), reading, account)
    names, described = _variants(path.with_suffix(".bim"))
    shape = len(names), -(-len(samples) // 4)
    if (size := path.stat().st_size) != (expected := 3 + shape[0] * shape[1]):
        cause = "is truncated, or belongs to other files" if size < expected else "is too long"
        raise InputError(
            f"{path} {cause}: it has {size:,} bytes, but the {shape[0]:,} variants of the .bim "
            f"file and the {len(samples):,} samples of the .fam file need {expected:,}"
        )
    packed = np.memmap(path, np.uint8, "r", 3, shape)
    # PLINK fills the last byte with zeros, so anything else there belongs to further samples.
    spare = packed[:200, -1] >> 2 * (len(samples) % 4) if len(samples) % 4 else np.zeros(1)
    if len(np.unique(spare)) > 1:
        raise InputError(
            f"{path} holds more samples than the {len(samples):,} of the .fam file. Restore that "
            "file, and leave samples out with --exclude-sample"
        )
    return Plink(samples, names, packed, described)


def _fields(path: Path, fewest: int) -> list[list[str]]:
    """The columns of a file that is split at white space."""
    try:
        text = path.read_text("utf-8-sig", "replace")
    except OSError as error:
        raise InputError(
            f"cannot read {path}, which the .bed file needs: {error.strerror}"
        ) from None
    lengths = np.fromiter((len(line.split()) for line in text.split("\n")), np.int64)
    if not lengths.any():
        raise InputError(f"{path} is empty")
    width = max(int(lengths[lengths > 0][0]), fewest)
    if len(wrong := np.flatnonzero((lengths > 0) & (lengths != width))):
        raise InputError(
            f"line {wrong[0] + 1} of {path} has {lengths[wrong[0]]} fields, not {width}"
        )
    cells = text.split()
    return [cells[column::width] for column in range(width)]


def _variants(path: Path) -> tuple[list[str], dict[str, np.ndarray]]:
    chromosomes, names, _, places, counted, others, *more = _fields(path, 6)
    if more:
        raise InputError(f"{path} has {6 + len(more)} columns, not 6")
    try:
        positions = np.array(places, dtype=float)
    except ValueError as error:
        raise InputError(f"{path} must have positions in its fourth column: {error}") from None
    for j in (j for j, name in enumerate(names) if name == "."):
        names[j] = f"{chromosomes[j]}:{places[j]}:{others[j]}:{counted[j]}"
    return names, {
        "chromosome": np.array(chromosomes, object),
        "position": positions.astype(np.int64),
        "allele": np.array(counted, object),
        "other_allele": np.array(others, object),
    }
