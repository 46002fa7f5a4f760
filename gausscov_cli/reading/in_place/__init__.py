"""Files whose matrix is too large for a sheet, and stays packed or sparse."""

import gzip
import zlib
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gausscov_cli.reading.account import Account
    from gausscov_cli.reading.in_place.stored import Stored
    from gausscov_cli.reading.options import Reading


def opener(path: Path) -> Callable[[Path, "Reading", "Account"], "Stored"] | None:
    """None for any other file. A format's module is imported only when it is needed."""
    head = b""
    with suppress(OSError, EOFError, zlib.error):  # the reader of tables will say what is wrong
        if path.is_file():
            with (gzip.open if path.name.endswith(".mtx.gz") else open)(path, "rb") as stream:
                head = stream.read(16)
    is_beside_variants = path.suffix == ".bed" and path.with_suffix(".bim").is_file()
    formats = {
        "plink": is_beside_variants or head.startswith((b"\x6c\x1b\x01", b"\x6c\x1b\x00")),
        "annotated": head.startswith(b"\x89HDF\r\n"),
        "market": head.lower().startswith(b"%%matrixmarket"),
    }
    module = next((name for name, fits in formats.items() if fits), None)
    return import_module(f"{__name__}.{module}").opened if module else None
