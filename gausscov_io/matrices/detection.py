"""Which files are read in place. A format's module is imported only when it is needed."""

import gzip
import zlib
from contextlib import suppress
from pathlib import Path

from gausscov_io.base.account import Account
from gausscov_io.base.options import Reading
from gausscov_io.matrices.stored import Stored

_HEAD_BYTES = 16
# With variants in rows, and with samples in rows.
_BED_MARKS = (b"\x6c\x1b\x01", b"\x6c\x1b\x00")


def open_in_place(path: Path, reading: Reading, account: Account) -> Stored | None:
    """Return a PLINK, AnnData or Matrix Market file opened, or None for any other file."""
    head = _head(path)
    is_beside_variants = path.suffix == ".bed" and path.with_suffix(".bim").is_file()
    if is_beside_variants or head.startswith(_BED_MARKS):
        from gausscov_io.matrices import plink

        return plink.opened(path, reading, account)
    if head.startswith(b"\x89HDF\r\n"):
        from gausscov_io.matrices import annotated

        return annotated.opened(path, reading, account)
    if head.lower().startswith(b"%%matrixmarket"):
        from gausscov_io.matrices import market

        return market.opened(path, reading, account)
    return None


def _head(path: Path) -> bytes:
    with suppress(OSError, EOFError, zlib.error):  # the reader of tables will say what is wrong
        if path.is_file():
            open_file = gzip.open if path.name.endswith(".mtx.gz") else open
            with open_file(path, "rb") as stream:
                return stream.read(_HEAD_BYTES)
    return b""
