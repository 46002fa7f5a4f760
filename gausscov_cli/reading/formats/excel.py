"""Excel and OpenDocument workbooks."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

from gausscov_cli.reading.account import Account, listing
from gausscov_cli.reading.cells import start_collecting
from gausscov_cli.reading.formats.typed import chosen
from gausscov_cli.reading.header import Row
from gausscov_cli.reading.numerals import Stored
from gausscov_cli.reading.options import Reading
from gausscov_cli.reading.sheet import Sheet, check_size
from gausscov_cli.reading.source import Source
from gausscov_study.errors import InputError

_STRAY = "has a stray cell far from the table{}. Delete it, or copy the table to a new sheet"
# A filled cell takes a byte of the file at the very least.
_CELLS_FOR_A_BYTE, _FEW_CELLS = 50, 1_000_000


def read(source: Source, reading: Reading, account: Account) -> Sheet:
    data = source.content()
    book = _workbook(data)
    names = chosen(dict.fromkeys(book.sheet_names), reading)
    filled = {name: sheet for name in names if (sheet := _sheet(book, name, len(data))).height}
    if len(filled) != 1:
        raise InputError(f"name one sheet with --sheet. Those with data: {listing(list(filled))}")
    (sheet,) = filled.values()
    cells = sheet.to_python(skip_empty_area=False)

    def rows(after: int = reading.skip_rows) -> Iterator[Row]:
        texts = ((k, list(map(_text, row))) for k, row in enumerate(cells, 1) if k > after)
        return ((k, row) for k, row in texts if any(map(str.strip, row)))

    collector = start_collecting(rows, reading, account, "row")
    collector.add_rows(rows(collector.header.end))
    return collector.sheet(account)


def _text(cell: object) -> str:
    is_number = isinstance(cell, int | float) and not isinstance(cell, bool)
    return Stored(repr(cell).removesuffix(".0")) if is_number else str(cell)


def _workbook(data: bytes) -> Any:
    from python_calamine import CalamineError, CalamineWorkbook

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("the workbook has a password. Save a copy without one")
    try:
        return CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError:
        if not data.startswith(b"PK"):
            raise
    # Some writers leave a zip whose two directories differ in details that Excel overlooks.
    archive, repacked = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    if any(name.startswith(("word/", "ppt/")) for name in archive.namelist()):
        raise InputError("it is a Word or PowerPoint file. Copy the table to a spreadsheet")
    with zipfile.ZipFile(repacked, "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, archive.read(name))
    repacked.seek(0)
    return CalamineWorkbook.from_filelike(repacked)


def _sheet(book: Any, name: str, n_bytes: int) -> Any:
    try:
        sheet = book.get_sheet_by_name(name)
    except Exception as error:
        if "limit" not in str(error):
            raise
        raise InputError(f"sheet {name!r} exceeds the cell limit, or {_STRAY.format('')}") from None
    last_row, last_column = sheet.end or (0, 0)
    area = (last_row + 1) * (last_column + 1)
    if area > max(_CELLS_FOR_A_BYTE * n_bytes, _FEW_CELLS):
        where = f", as far as row {last_row + 1} and column {last_column + 1}"
        raise InputError(f"sheet {name!r} {_STRAY.format(where)}")
    check_size(area)
    return sheet
