"""Open a file or standard input, unpack it, and recognise its format by its first bytes."""

import bz2
import gzip
import io
import lzma
import sys
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from gausscov_cli.reading import binary
from gausscov_cli.reading.sheet import Dialect, Sheet
from gausscov_cli.reading.text import read_text
from gausscov_study.errors import InputError

MAX_BYTES = 4 << 30
_COMPRESSORS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_FORMATS = {
    b"PAR1": binary.read_parquet,
    b"\x93NUMPY": binary.read_numpy,
    b"\xd0\xcf\x11\xe0": binary.read_excel,
    b"RDX2\n": binary.read_r,
    b"RDX3\n": binary.read_r,
    b"X\n\0\0": binary.read_r,
}


def read_sheet(path: Path, dialect: Dialect) -> Sheet:
    """`-` is standard input."""
    label = "standard input" if str(path) == "-" else str(path)
    try:
        sheet = _read(_load(path), dialect).without_blanks()
        return sheet.transposed() if dialect.transpose else sheet
    except InputError as error:
        raise InputError(f"{label}: {error}") from None
    except MemoryError:
        raise InputError(f"{label}: the table does not fit in memory") from None
    except Exception as error:  # each format's library has its own kinds for a damaged file
        cause = getattr(error, "strerror", None) or f"it is damaged or of an unknown kind ({error})"
        raise InputError(f"cannot read {label}: {cause}") from None


def _load(path: Path) -> bytes:
    if str(path) == "-":
        return _bounded(sys.stdin.buffer)
    _check_bytes(path.stat().st_size)
    with path.open("rb") as file:
        return _bounded(file)


def _bounded(stream: IO[bytes]) -> bytes:
    collected = io.BytesIO()
    while block := stream.read(1 << 24):
        collected.write(block)
        _check_bytes(collected.tell())
    return collected.getvalue()


def _check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"it has {size:,} bytes or more, and the limit is {MAX_BYTES:,}")


def _read(data: bytes, dialect: Dialect) -> Sheet:
    for magic, unpack in _COMPRESSORS.items():
        if data.startswith(magic):
            data = _bounded(unpack(io.BytesIO(data)))
    if data.startswith(b"PK\x03\x04"):
        return _read_zip(data, dialect)
    if data[:2] in (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"):
        raise InputError("it is a pickle, which can run code and is never loaded")
    for magic, reader in _FORMATS.items():
        if data.startswith(magic) and (magic != b"PAR1" or data.endswith(magic)):
            return reader(data, dialect)
    return read_text(data, dialect)


def _read_zip(data: bytes, dialect: Dialect) -> Sheet:
    archive = zipfile.ZipFile(io.BytesIO(data))
    _check_bytes(sum(member.file_size for member in archive.infolist()))
    names = [name for name in archive.namelist() if name[-1] != "/" and "__MACOSX" not in name]
    if all(name.endswith(".npy") for name in names):
        return binary.read_numpy(data, dialect)
    return (
        _read(archive.read(names[0]), dialect)
        if len(names) == 1
        else binary.read_excel(data, dialect)
    )
