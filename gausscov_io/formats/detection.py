"""A format is a pattern for a file's first bytes, and a function that gives a sheet."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.base.source import Source, opened
from gausscov_io.cells.blanks import without_blanks
from gausscov_io.cells.sheet import Sheet
from gausscov_io.formats import arff, arrays, excel, r, statistical, text, unread

Reader = Callable[[Source, Reading, Account], Sheet]

_READERS: dict[bytes, Reader] = {
    rb"PAR1\x15": arrays.read_parquet,
    rb"ARROW1\0|FEA1\0|\xff\xff\xff\xff": arrays.read_arrow,
    rb"\x93NUMPY|PK\x03\x04.{26}[^\0]*?\.npy": arrays.read_numpy,
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": excel.read,
    rb"RD[XA][23]\r?\n|X\n\0\0|A\r?\n[23]\r?\n\d{6}\r?\n": r.read,
    rb"\$FL[23]@": statistical.read_spss,
    rb"<stata_dta>|[\x6e-\x73][\x01\x02]\x01\0": statistical.read_stata,
    rb"\0{12}\xc2\xea\x81\x60": statistical.read_sas,
    rb"HEADER RECORD\*{7}LIB": statistical.read_sas_transport,
    rb"(?i:(\xef\xbb\xbf)?(\s|%[^\n]*\n)*@relation\b)": arff.read,
}


def read_sheet(path: Path, reading: Reading, account: Account) -> Sheet:
    """Return the table as the file has it, without empty rows and columns."""
    label = "standard input" if str(path) == "-" else str(path)
    try:
        source = opened(path, reading.sheet)
        reading = replace(reading, sheet=None) if source.has_used_choice else reading
        unread.refuse(source.head)
        read = _reader_for(source.head)
        return without_blanks(read(source, reading, account), reading, account)
    except InputError as error:
        raise error.within(label) from None
    except MemoryError:
        raise InputError("the table does not fit in memory").within(label) from None
    except Exception as error:  # each format's library has its own kinds for a damaged file
        cause = getattr(error, "strerror", None) or f"it is damaged or of an unknown kind ({error})"
        raise InputError("cannot read {file}: {cause}", file=label, cause=cause) from None


def _reader_for(head: bytes) -> Reader:
    for form, read in _READERS.items():
        if re.match(form, head, re.DOTALL):
            return read
    return text.read
