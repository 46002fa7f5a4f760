"""PLINK 2's .pgen, through pgenlib. Hard calls are packed once, and dosages read in each pass."""

import math
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Ints, Singles
from gausscov_core.base.passes import in_strips
from gausscov_io.base.messages import InputError
from gausscov_io.cells.sheet import Sheet
from gausscov_io.genotypes import packed_kernels
from gausscov_io.genotypes.dosages import Dosages
from gausscov_io.genotypes.packed import Packed
from gausscov_io.matrices.filesets import SAMPLES_IN_A_BYTE, Fileset, Genotypes
from gausscov_io.matrices.plink_text import Variants

_CALLS_A_BLOCK = 1 << 22
# By the format's specification, the third byte is the mode. Some modes have room for hard calls
# alone. In the usual one, the low half of the twelfth byte says how wide a record's type is.
_MODE, _CONTROL, _HARD_CALLS_ONLY, _USUAL = 2, 11, 0x02, 0x10
_WIDE_TYPES = range(4, 8)


class Pgen(Fileset):
    def __init__(self, path: Path, samples: Sheet, variants: Variants) -> None:
        super().__init__(path, samples, variants)
        self._idle_readers: list[Any] = []
        # A site has its alternatives and the reference allele.
        ends = np.cumsum(np.bincount(variants.sites) + 1)
        self._allele_offsets = np.append(0, ends).astype(np.uintp)
        self._read(np.array([len(variants.names) - 1]), np.int8)  # it finds a truncated file
        with path.open("rb") as stream:
            head = stream.read(_CONTROL + 1)
        has_narrow_types = head[_MODE] == _USUAL and head[_CONTROL] & 0x0F not in _WIDE_TYPES
        self._may_have_dosages = head[_MODE] != _HARD_CALLS_ONLY and not has_narrow_types

    def genotypes(self, rows: Ints, columns: Ints) -> Genotypes:
        described = self.variants.described
        if not self._may_have_dosages:
            own = {key: values[columns] for key, values in described.items()}
            return Packed(self._packed(columns), rows, own)
        takes_all = np.array_equal(rows, np.arange(len(self.samples)))

        def read(variants: Ints) -> Singles:
            block = self._read(variants, np.float32)
            block = block if takes_all else block.take(rows, axis=1)
            if block.min(initial=0) < 0:
                block[block < 0] = np.nan
            return block

        return Dosages(read, len(rows), columns, described)

    def _packed(self, columns: Ints) -> np.ndarray:
        """Return these variants as a .bed has them, in a temporary file that has no name."""
        n = len(self.samples)
        shape = len(columns), math.ceil(n / SAMPLES_IN_A_BYTE)
        with tempfile.TemporaryFile() as file:

            def convert(part: slice) -> None:
                calls = self._read(columns[part], np.int8)
                if n % SAMPLES_IN_A_BYTE:
                    calls = np.pad(calls, ((0, 0), (0, -n % SAMPLES_IN_A_BYTE)))
                block = np.empty((len(calls), shape[1]), np.uint8)
                packed_kernels.pack(calls, block)
                if os.pwrite(file.fileno(), block.data, part.start * shape[1]) < block.nbytes:
                    raise InputError(f"{tempfile.gettempdir()} has no room to unpack {self.path}")

            in_strips(convert, len(columns), max(_CALLS_A_BLOCK // n, 1))
            return np.memmap(file, np.uint8, "r", shape=shape)

    def _read(self, columns: Ints, dtype: Any) -> Any:
        """Return the copies or dosages of all samples, with -9 in the gaps."""
        block = np.empty((len(columns), len(self.samples)), dtype)
        sites, alleles = self.variants.sites[columns], self.variants.alleles[columns]
        with self._reader() as reader:
            is_dosage = dtype is np.float32
            if len(columns):
                (reader.read_dosages_list if is_dosage else reader.read_list)(
                    sites.astype(np.uint32), block
                )
            for k in np.flatnonzero(alleles > 1).tolist():
                (reader.read_dosages if is_dosage else reader.read)(sites[k], block[k], alleles[k])
        return block

    @contextmanager
    def _reader(self) -> Iterator[Any]:
        """Lend a reader, since one serves a single thread at a time."""
        try:
            import pgenlib
        except ImportError:
            raise InputError(
                f"{self.path}: a .pgen needs pgenlib. Run: pip install pgenlib"
            ) from None
        n_sites = len(self._allele_offsets) - 1
        try:
            try:
                reader = self._idle_readers.pop()
            except IndexError:
                name, offsets = os.fsencode(self.path), self._allele_offsets
                reader = pgenlib.PgenReader(name, len(self.samples), n_sites, None, offsets)
            yield reader
        except RuntimeError as error:
            cause = error.args[0].decode() if isinstance(error.args[0], bytes) else str(error)
            raise InputError(
                f"{self.path} is truncated or damaged, or lacks the {len(self.samples):,} samples "
                f"and {n_sites:,} variants of the files beside it ({cause.strip()})"
            ) from None
        self._idle_readers.append(reader)
