"""Arrays that a binary format has typed already become a sheet."""

from typing import Any, NamedTuple

import numpy as np

from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError, listing
from gausscov_io.base.options import Reading
from gausscov_io.cells import numerals
from gausscov_io.cells.collector import Collector, mark_missing
from gausscov_io.cells.header import Header
from gausscov_io.cells.sheet import Sheet, check_size, default_names


class Part(NamedTuple):
    """A vector or a matrix, with a name for each column or a prefix for all."""

    name: str | list[str]
    array: np.ndarray
    is_factor: bool = False


def chosen(parts: dict[str, Any], reading: Reading) -> dict[str, Any]:
    """Return the part that the user has named as the sheet, or all."""
    if reading.sheet is None:
        return parts
    if reading.sheet not in parts:
        raise InputError(
            "{option.sheet:{wanted}} is not in the file, which has {sheets}",
            wanted=reading.sheet,
            sheets=list(map(str, parts)),
        )
    return {reading.sheet: parts[reading.sheet]}


def side_by_side(parts: list[Part], reading: Reading, account: Account) -> Sheet:
    """Return one sheet with the columns of all parts."""
    arrays = [part.array for part in parts]
    have_one_length = len({array.shape[:1] for array in arrays}) == 1
    if not have_one_length or any(array.ndim not in (1, 2) for array in arrays):
        shapes = [
            f"{p.name if isinstance(p.name, str) else 'matrix'} {p.array.shape}" for p in parts
        ]
        raise InputError(
            "the file's objects do not form one table: {shapes}. Name one with {option.sheet}",
            shapes=listing(shapes, quote=False),
        )
    check_size(sum(array.size for array in arrays))
    n = len(arrays[0])
    if not n:
        raise InputError("the table has no rows of data")
    values = np.full((n, sum(array.size for array in arrays) // n), np.nan, order="F")
    names: list[str] = []
    texts: dict[int, list[str]] = {}
    factors: set[int] = set()
    for name, array, is_factor in parts:
        block = array.reshape(n, -1)
        columns = range(len(names), len(names) + block.shape[1])
        if array.dtype.kind == "c":
            raise InputError(f"{name!r} holds complex numbers")
        if array.dtype.kind in "biuf":
            values[:, columns.start : columns.stop] = block
            if np.ma.is_masked(block):
                values[:, columns.start : columns.stop][np.ma.getmaskarray(block)] = np.nan
        else:
            listed = (block.astype(str) if array.dtype.kind == "M" else block).T.tolist()
            texts |= {j: list(map(_text, cells)) for j, cells in zip(columns, listed, strict=True)}
        if is_factor:
            factors.update(columns)
        if isinstance(name, str):
            name = [name] if block.shape[1] == 1 else default_names(block.shape[1], name)
        names += name
    mark_missing(values, reading.missing_words)
    sheet = Sheet(names, values, {}, "row", np.arange(1, n + 1), factors=factors)
    if texts:
        _convert_texts(sheet, texts, reading, account)
    return sheet


def _text(cell: Any) -> str:
    if isinstance(cell, bytes):
        return cell.decode("utf-8", "backslashreplace")
    if isinstance(cell, float):
        return "" if np.isnan(cell) else numerals.Stored(repr(cell).removesuffix(".0"))
    return "" if cell is None else str(cell)


def _convert_texts(
    sheet: Sheet, texts: dict[int, list[str]], reading: Reading, account: Account
) -> None:
    """Numbers kept as text are read as those of a text file are."""
    rows = enumerate(map(list, zip(*texts.values(), strict=True)), 1)
    decimal = numerals.detect_decimal(rows, True, "row", reading)
    collector = Collector(Header([sheet.names[j] for j in texts], 0), decimal, reading, "row")
    collector.add_block(list(texts.values()), range(1, len(sheet) + 1))
    converted, columns = collector.sheet(account), list(texts)
    sheet.values[:, columns] = converted.values
    sheet.words = {columns[k]: words for k, words in converted.words.items()}
    sheet.verbatim = {columns[k]: cells for k, cells in converted.verbatim.items()}
