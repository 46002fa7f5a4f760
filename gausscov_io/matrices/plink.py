"""PLINK 1: genotypes in a .bed file, with their variants in a .bim and samples in a .fam."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Ints
from gausscov_core.candidates.packed import MISSING, Packed
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError, Message
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet
from gausscov_io.columns import gaps, roles
from gausscov_io.matrices import phenotypes
from gausscov_io.matrices.stored import Stored, counting, refuse_options

_MAGIC = b"\x6c\x1b\x01"
_SAMPLES_IN_A_BYTE = 4
# A .fam file has at least so many columns, and a .bim file just so many.
_FIELDS = 6
_VARIANTS_TO_INSPECT = 200
# A frequency that equals the threshold but for rounding is not below it.
_ROUNDING = 1e-12
_NEGATIVE = "marked by a negative position, as in PLINK"
_KEEPS_THEM = Message("{option.as_is} keeps them.")


@dataclass
class Plink(Stored):
    packed: np.ndarray
    described: dict[str, np.ndarray]

    def with_defaults(self, reading: Reading, needs_target: bool) -> Reading:
        if needs_target and not reading.target and not reading.response:
            reading = replace(reading, target=("PHENO1",))
        return replace(reading, missing=reading.missing or "mean")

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
        reasons = {
            _NEGATIVE: self._marked(columns, reading, account),
            "empty": missing == len(rows),
            f"rarer than {reading.maf}": minor < (reading.maf or 0) * (1 - _ROUNDING),
            "columns with gaps": (missing > 0) & (reading.missing == "drop-columns"),
        }
        for reason, is_out in reasons.items():
            names = (self.names[j] for j in columns[is_out[columns]].tolist())
            account.put_aside(reason, names, _KEEPS_THEM if reason == _NEGATIVE else None)
            columns = columns[~is_out[columns]]
        gappy = [self.names[j] for j in columns[missing[columns] > 0].tolist()]
        if gappy and reading.missing != "mean":
            raise InputError(
                "genotypes are missing in {count:,} of {total:,} variants: {columns}. Use "
                "{option.missing:mean} or {option.missing:drop-columns}",
                count=len(gappy),
                total=len(columns),
                columns=gappy,
            )
        gaps.tell_of_means(missing[columns], len(rows), gappy, account)
        if not gappy and reading.missing == "mean":
            account.notice("No genotype is missing, so none was filled with its variant's mean.")
        X.keep(columns)
        return X, columns

    def _marked(self, columns: Ints, reading: Reading, account: Account) -> Bools:
        """Return the variants that a negative position leaves out. To GEMMA it means unknown."""
        is_negative = self.described["position"] < 0
        if reading.kinship is None and not reading.as_is:
            return is_negative
        if count := int(is_negative[columns].sum()):
            account.notice(f"Variants with a negative position are kept, as in GEMMA: {count:,}.")
        return np.zeros_like(is_negative)

    def values(self, rows: Ints, columns: Ints, alleles: list[Any]) -> Floats:
        described = {key: values[columns] for key, values in self.described.items()}
        X = Packed(self.packed[columns], rows, described)
        X.labels = [self.names[column] for column in columns]
        return counting(alleles, X, np.arange(len(columns)))


def opened(path: Path, reading: Reading, account: Account) -> Plink:
    refuse_options(reading, "a PLINK file", "maf")
    with path.open("rb") as stream:
        head = stream.read(len(_MAGIC))
    if head != _MAGIC:
        cause = "is empty or no PLINK .bed file"
        if head[:2] == _MAGIC[:2] and len(head) == len(_MAGIC):
            cause = "has its samples in rows, as before PLINK 1. Convert it with plink --make-bed"
        raise InputError(f"{path} {cause}")
    samples = phenotypes.family_sheet(_fields(path.with_suffix(".fam")), reading, account)
    names, described = _variants(path.with_suffix(".bim"))
    shape = len(names), math.ceil(len(samples) / _SAMPLES_IN_A_BYTE)
    size, expected = path.stat().st_size, len(_MAGIC) + math.prod(shape)
    if size != expected:
        cause = "is truncated, or belongs to other files" if size < expected else "is too long"
        raise InputError(
            f"{path} {cause}: it has {size:,} bytes, but the {shape[0]:,} variants of the .bim "
            f"file and the {len(samples):,} samples of the .fam file need {expected:,}"
        )
    packed = np.memmap(path, np.uint8, "r", len(_MAGIC), shape)
    # PLINK fills the last byte with zeros, so anything else there belongs to further samples.
    used_bits = 2 * (len(samples) % _SAMPLES_IN_A_BYTE)
    if used_bits and len(np.unique(packed[:_VARIANTS_TO_INSPECT, -1] >> used_bits)) > 1:
        raise InputError(
            "{file} holds more samples than the {samples:,} of the .fam file. Restore that file, "
            "and leave samples out with {option.exclude_sample}",
            file=str(path),
            samples=len(samples),
        )
    return Plink(samples, names, packed, described)


def _fields(path: Path) -> list[list[str]]:
    """Return the columns of a file that is split at white space."""
    try:
        text = path.read_text("utf-8-sig", "replace")
    except OSError as error:
        raise InputError(
            f"cannot read {path}, which the .bed file needs: {error.strerror}"
        ) from None
    lengths = np.fromiter((len(line.split()) for line in text.split("\n")), np.int64)
    if not lengths.any():
        raise InputError(f"{path} is empty")
    width = max(int(lengths[lengths > 0][0]), _FIELDS)
    wrong = np.flatnonzero((lengths > 0) & (lengths != width))
    if len(wrong):
        raise InputError(
            f"line {wrong[0] + 1} of {path} has {lengths[wrong[0]]} fields, not {width}"
        )
    cells = text.split()
    return [cells[column::width] for column in range(width)]


def _variants(path: Path) -> tuple[list[str], dict[str, np.ndarray]]:
    """Return the names of a .bim file's variants, and what else it says of each."""
    chromosomes, names, _, places, counted, others, *more = _fields(path)
    if more:
        raise InputError(f"{path} has {_FIELDS + len(more)} columns, not {_FIELDS}")
    try:
        positions = np.array(places, dtype=float)
    except ValueError as error:
        raise InputError(f"{path} must have positions in its fourth column: {error}") from None
    for j, name in enumerate(names):
        if name == ".":  # it has no id
            names[j] = f"{chromosomes[j]}:{places[j]}:{others[j]}:{counted[j]}"
    return names, {
        "chromosome": np.array(chromosomes, object),
        "position": positions.astype(np.int64),
        "allele": np.array(counted, object),
        "other_allele": np.array(others, object),
    }
