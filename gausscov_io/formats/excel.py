"""Excel and OpenDocument workbooks."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.base.source import Source
from gausscov_io.cells.collector import start_collecting
from gausscov_io.cells.header import Row
from gausscov_io.cells.numerals import Stored
from gausscov_io.cells.sheet import Sheet, check_size
from gausscov_io.formats.typed import chosen

_STRAY = "has a stray cell far from the table{}. Delete it, or copy the table to a new sheet"
# A filled cell takes a byte of the file at the very least.
_CELLS_FOR_A_BYTE, _FEW_CELLS = 50, 1_000_000


def read(source: Source, reading: Reading, account: Account) -> Sheet:
    data = source.content()
    book = _workbook(data)
    names = chosen(dict.fromkeys(book.sheet_names), reading)
    sheets = {name: _sheet(book, name, len(data)) for name in names}
    filled = {name: sheet for name, sheet in sheets.items() if sheet.height}
    if len(filled) != 1:
        raise InputError(
            "name one sheet with {option.sheet}. Those with data: {sheets}", sheets=list(filled)
        )
    (sheet,) = filled.values()
    cells = sheet.to_python(skip_empty_area=False)

    def rows(after: int) -> Iterator[Row]:
        return ((k, list(map(_text, row))) for k, row in enumerate(cells, 1) if k > after)

    def filled_rows() -> Iterator[Row]:
        return ((k, row) for k, row in rows(reading.skip_rows) if any(map(str.strip, row)))

    collector = start_collecting(filled_rows, reading, account, "row")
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
