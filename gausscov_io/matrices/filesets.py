"""One fileset of PLINK, and the genotypes of a .bed file."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gausscov_core.base.arrays import Ints
from gausscov_io.base.messages import InputError
from gausscov_io.cells.sheet import Sheet
from gausscov_io.genotypes.dosages import Dosages
from gausscov_io.genotypes.packed import Packed
from gausscov_io.matrices.plink_text import Variants

BED_MAGIC = b"\x6c\x1b\x01"
SAMPLES_IN_A_BYTE = 4
_VARIANTS_TO_INSPECT = 200
Genotypes = Packed | Dosages


@dataclass
class Fileset(ABC):
    path: Path
    samples: Sheet
    variants: Variants

    @abstractmethod
    def genotypes(self, rows: Ints, columns: Ints) -> Genotypes:
        """Return these variants for these samples, which may be in any order."""


def partner_of(path: Path, *endings: str) -> Path:
    """Return the first file beside the genotypes that has such an ending, or the first name."""
    partners = [path.with_suffix(ending) for ending in endings]
    return next(filter(Path.is_file, partners), partners[0])


class Bed(Fileset):
    def __init__(self, path: Path, samples: Sheet, variants: Variants) -> None:
        super().__init__(path, samples, variants)
        shape = len(variants.names), math.ceil(len(samples) / SAMPLES_IN_A_BYTE)
        size, expected = path.stat().st_size, len(BED_MAGIC) + math.prod(shape)
        if size != expected:
            cause = "is truncated, or belongs to other files" if size < expected else "is too long"
            raise InputError(
                f"{path} {cause}: it has {size:,} bytes, but the {shape[0]:,} variants of the .bim "
                f"file and the {len(samples):,} samples of the .fam file need {expected:,}"
            )
        self._packed = np.memmap(path, np.uint8, "r", len(BED_MAGIC), shape)
        # PLINK fills the last byte with zeros, so anything else there belongs to further samples.
        used_bits = 2 * (len(samples) % SAMPLES_IN_A_BYTE)
        if used_bits and len(np.unique(self._packed[:_VARIANTS_TO_INSPECT, -1] >> used_bits)) > 1:
            raise InputError(
                "{file} holds more samples than the {samples:,} of the .fam file. Restore that "
                "file, and leave samples out with {option.remove} or {option.exclude_sample}",
                file=str(path),
                samples=len(samples),
            )

    def genotypes(self, rows: Ints, columns: Ints) -> Genotypes:
        return Packed(self._packed, rows, self.variants.described, columns)
