"""Matrix Market, alone or with the barcodes and features that 10x Genomics puts beside it."""

import gzip
import re
import zlib
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy import io, sparse

from gausscov_cli.reading.account import Account
from gausscov_cli.reading.in_place.matrices import Compressed, Matrix, dense_part, sparse_part
from gausscov_cli.reading.in_place.stored import refuse_options, sheet_of_names
from gausscov_cli.reading.options import Reading
from gausscov_cli.reading.sheet import Sheet, check_size, default_names
from gausscov_core.engine.arrays import Ints
from gausscov_study.errors import InputError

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
        raise InputError(f"{path} has no named target. Give it in a file, with --response")
    barcodes, features = _beside(path, "barcodes"), _beside(path, "features", "genes")
    # A square matrix beside such files follows 10x, and has its samples in columns.
    orders = [True] if reading.transpose else [True, False] if barcodes or features else [False]
    for is_transposed in orders:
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
    names = [cells[min(1, len(cells) - 1)] for cells in features] or default_names(q)

    @cache
    def whole() -> Any:
        matrix = _guarded(io.mmread, path)
        matrix = matrix.T if is_transposed else matrix
        return matrix.tocsc() if sparse.issparse(matrix) else matrix

    def load(rows: Ints, columns: Ints) -> Any:
        if not sparse.issparse(matrix := whole()):
            return dense_part(matrix, rows, columns)
        parts = Compressed(matrix.data, matrix.indices, matrix.indptr, (n, q), by_row=False)
        return sparse_part(parts, rows, columns)

    return Matrix(samples, names, load)


def _guarded(read: Any, path: Path) -> Any:
    try:
        return read(path)
    except _DAMAGE as error:
        raise InputError(f"cannot read {path}: it is damaged or truncated ({error})") from None


def _beside(path: Path, *kinds: str) -> list[list[str]]:
    """The lines of the file of such a kind whose name starts as the matrix's does."""
    if not (named := re.fullmatch(r"(.*)matrix\.mtx(\.gz)?", path.name)):
        return []
    for name in (f"{named[1]}{kind}.tsv{end}" for kind in kinds for end in ("", ".gz")):
        if path.with_name(name).is_file():
            lines = _guarded(_text, path.with_name(name)).splitlines()
            return [line.strip().split("\t") for line in lines if line.strip()]
    return []


def _text(path: Path) -> str:
    content = path.read_bytes()
    return (gzip.decompress(content) if path.suffix == ".gz" else content).decode("utf-8-sig")
