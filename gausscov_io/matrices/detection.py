"""Which files are read in place. A format's module is imported only when it is needed."""

import gzip
import zlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.matrices.stored import Stored

_HEAD_BYTES = 16
# A .bed has its variants or its samples in rows. All other modes are those of a .pgen.
_PLINK_MARKS = tuple(b"\x6c\x1b" + bytes([mode]) for mode in (0, 1, 2, 3, 4, 0x10, 0x11))
PLINK_ENDINGS = {".bed": ".bim", ".pgen": ".pvar"}


def open_in_place(paths: Sequence[Path], reading: Reading, account: Account) -> Stored | None:
    """Return PLINK's filesets, an AnnData or a Matrix Market file opened, or None for any other."""
    path, head = paths[0], _head(paths[0])
    is_plink = [_is_plink(each) for each in paths]
    if len(paths) > 1 and not all(is_plink):
        other = paths[is_plink.index(False)]
        cause = "is no .bed or .pgen" if other.exists() else "does not exist"
        raise InputError(f"only PLINK's filesets can be given together, and {other} {cause}")
    if is_plink[0]:
        from gausscov_io.matrices import plink

        return plink.opened(paths, reading, account)
    if is_anndata_file(path):
        from gausscov_io.matrices import annotated

        return annotated.opened(path, reading, account)
    if head.lower().startswith(b"%%matrixmarket"):
        from gausscov_io.matrices import market

        return market.opened(path, reading, account)
    return None


def is_anndata_file(path: Path) -> bool:
    return _head(path).startswith(b"\x89HDF\r\n")


def _is_plink(path: Path) -> bool:
    partner = PLINK_ENDINGS.get(path.suffix)
    is_beside_variants = partner is not None and path.with_suffix(partner).is_file()
    return is_beside_variants or _head(path).startswith(_PLINK_MARKS)


def _head(path: Path) -> bytes:
    with suppress(OSError, EOFError, zlib.error):  # the reader of tables will say what is wrong
        if path.is_file():
            open_file = gzip.open if path.name.endswith(".mtx.gz") else open
            with open_file(path, "rb") as stream:
                return stream.read(_HEAD_BYTES)
    return b""
