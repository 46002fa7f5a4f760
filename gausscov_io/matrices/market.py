"""Matrix Market, alone or with the barcodes and features that 10x Genomics puts beside it."""

import gzip
import re
import zlib
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy import io, sparse

from gausscov_core.base.arrays import Ints
from gausscov_core.candidates.catalogue import gene_catalogue
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet, check_size, default_names
from gausscov_io.matrices.loaded import Compressed, Matrix, dense_part, sparse_part
from gausscov_io.matrices.stored import refuse_options, sheet_of_names

_MAX_SIDE = 20_000_000
_DAMAGE = (ValueError, OSError, EOFError, OverflowError, RuntimeError, zlib.error)


def opened(path: Path, reading: Reading, account: Account) -> Matrix:
    refuse_options(reading, "Matrix Market", "transpose")
    height, width, _, layout, field, _ = _guarded(io.mminfo, path)
    if field == "complex" or not 0 < min(height, width) <= max(height, width) <= _MAX_SIDE:
        raise InputError(f"{path} must hold real numbers, in 1 to {_MAX_SIDE:,} rows and columns")
    if layout == "array":
        check_size(height * width)
    if reading.target and not reading.response:
        raise InputError(
            "{file} has no named target. Give it in a file, with {option.response}", file=str(path)
        )
    barcodes, features = _beside(path, "barcodes"), _beside(path, "features", "genes")
    # A square matrix beside such files follows 10x, and has its samples in columns.
    possibly_transposed = [True, False] if barcodes or features else [False]
    for is_transposed in [True] if reading.transpose else possibly_transposed:
        n, q = (width, height) if is_transposed else (height, width)
        if len(barcodes) in (0, n) and len(features) in (0, q):
            break
    else:
        raise InputError(
            f"{path} has {height:,} rows and {width:,} columns, which does not fit the "
            f"{len(barcodes):,} barcodes and {len(features):,} features beside it"
        )
    account.notice(f"The samples are the {'columns' if is_transposed else 'rows'} of the matrix.")
    samples = Sheet([""], np.zeros((n, 1)), {}, "sample", np.arange(1, n + 1))
    if barcodes:
        samples = sheet_of_names("barcode", [cells[0] for cells in barcodes])
    # A feature's line has its id, and then as a rule its name.
    names = [cells[1] if len(cells) > 1 else cells[0] for cells in features] or default_names(q)

    @cache
    def whole() -> Any:
        matrix = _guarded(io.mmread, path)
        matrix = matrix.T if is_transposed else matrix
        return matrix.tocsc() if sparse.issparse(matrix) else matrix

    def load(rows: Ints, columns: Ints) -> Any:
        matrix = whole()
        if not sparse.issparse(matrix):
            return dense_part(matrix, rows, columns)
        parts = Compressed(matrix.data, matrix.indices, matrix.indptr, (n, q), by_row=False)
        return sparse_part(parts, rows, columns)

    ids = {"gene_ids": [cells[0] for cells in features]} if features else {}
    return Matrix(samples, gene_catalogue(names, ids), load)


def _guarded(read: Any, path: Path) -> Any:
    try:
        return read(path)
    except _DAMAGE as error:
        raise InputError(f"cannot read {path}: it is damaged or truncated ({error})") from None


def _beside(path: Path, *kinds: str) -> list[list[str]]:
    """Return the lines of the file of such a kind whose name starts as the matrix's does."""
    named = re.fullmatch(r"(.*)matrix\.mtx(\.gz)?", path.name)
    if not named:
        return []
    for name in (f"{named[1]}{kind}.tsv{end}" for kind in kinds for end in ("", ".gz")):
        if path.with_name(name).is_file():
            lines = _guarded(_text, path.with_name(name)).splitlines()
            return [line.strip().split("\t") for line in lines if line.strip()]
    return []


def _text(path: Path) -> str:
    content = path.read_bytes()
    return (gzip.decompress(content) if path.suffix == ".gz" else content).decode("utf-8-sig")
