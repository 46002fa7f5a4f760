"""Excel, Parquet, NumPy and R files. Nothing is ever unpickled."""

import io
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from gausscov_cli.reading.grid import sheet_from_rows
from gausscov_cli.reading.sheet import Dialect, Sheet, check_size, default_names, listing
from gausscov_study.errors import InputError

_NAME_ARRAYS = ("names", "columns", "feature_names")


def read_excel(data: bytes, dialect: Dialect) -> Sheet:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
    filled = _choose({name: sheet for name, sheet in sheets.items() if sheet.height}, dialect)
    if len(filled) != 1:
        raise InputError(f"name one sheet with --sheet. Those with data: {listing(list(filled))}")
    (sheet,) = filled.values()
    check_size(sheet.total_height * sheet.total_width)
    cells = sheet.to_python(skip_empty_area=False)

    def text(cell: object) -> str:
        if not isinstance(cell, float):
            return str(cell)
        return repr(cell).removesuffix(".0").replace(".", dialect.decimal or ".")

    def rows() -> Iterator[tuple[int, list[str]]]:
        return ((line, [text(cell) for cell in row]) for line, row in enumerate(cells, 1))

    return sheet_from_rows(rows, dialect)


def read_parquet(data: bytes, dialect: Dialect) -> Sheet:
    import pyarrow as pa
    from pyarrow import parquet

    file = parquet.ParquetFile(io.BytesIO(data))
    check_size(file.metadata.num_rows * file.metadata.num_columns)
    table, columns = file.read(), []
    for name, column in zip(table.column_names, table.columns, strict=True):
        if any(test(column.type) for test in (pa.types.is_integer, pa.types.is_floating)):
            values = column.to_numpy()
        elif pa.types.is_decimal(column.type):
            values = column.cast(pa.float64()).to_numpy()
        else:
            values = np.fromiter(column.to_pylist(), dtype=object)
        columns.append(("" if name.startswith("__index_level_") else name, values))
    # pandas writes its index last, but row names belong first.
    indexes = (table.schema.pandas_metadata or {}).get("index_columns", [])
    columns.sort(key=lambda named: bool(named[0]) and named[0] not in indexes)
    return _from_parts(columns, dialect)


def read_numpy(data: bytes, dialect: Dialect) -> Sheet:
    try:
        loaded = np.load(io.BytesIO(data), allow_pickle=False)
        arrays = {"x": loaded} if isinstance(loaded, np.ndarray) else dict(loaded)
    except ValueError as error:
        if "pickle" not in str(error):
            raise
        raise InputError(
            "the file holds pickled objects, which can run code and are never loaded. "
            "Save plain numeric or string arrays"
        ) from None
    labels = [arrays.pop(key).astype(str).tolist() for key in _NAME_ARRAYS if key in arrays]
    parts: list[tuple[Any, Any]] = []
    for name, array in _choose(arrays, dialect).items():
        if array.dtype.names:
            parts += [(field, array[field]) for field in array.dtype.names]
        elif array.ndim == 2 and labels and len(labels[0]) == array.shape[1]:
            parts.append((labels[0], array))
        else:
            parts.append((name, array))
    sheet = _from_parts(parts, dialect)
    sheet.has_header = len(parts) > 1 or bool(labels)
    return sheet


def read_r(data: bytes, dialect: Dialect) -> Sheet:
    import rdata

    def frame(columns: dict[str, Any], attributes: dict[str, Any]) -> dict[str, Any]:
        names = np.asarray(attributes["row.names"])
        return ({"": names} if names.dtype.kind in "UO" else {}) | dict(columns)

    def factor(codes: Any, attributes: dict[str, Any]) -> np.ndarray:
        return np.array([None, *attributes["levels"]], dtype=object)[np.ma.filled(codes, 0)]

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about classes that are left unconverted on purpose
        parsed = rdata.parser.parse_data(data, extension=".rda" if data[:2] == b"RD" else ".rds")
        constructors: Any = {"data.frame": frame, "factor": factor}
        content = rdata.conversion.convert(parsed, constructor_dict=constructors)
    objects = _choose(content, dialect) if isinstance(content, dict) else {"x": content}
    parts = list(_r_parts(objects))
    sheet = _from_parts(parts, dialect)
    sheet.has_header = len(parts) > 1 or not isinstance(parts[0][0], str)
    return sheet


def _r_parts(objects: dict[str, Any]) -> Iterator[tuple[Any, Any]]:
    for name, value in objects.items():
        if isinstance(value, dict):
            yield from _r_parts(value)
        elif hasattr(value, "dims") and value.ndim == 2:  # a matrix with dimnames
            rows, columns = (
                value.coords[d].values if d in value.coords else None for d in value.dims
            )
            if rows is not None:
                yield "", rows
            yield (str(name) if columns is None else list(map(str, columns))), value.values
        else:
            yield str(name), np.asanyarray(value)


def _choose(parts: dict[str, Any], dialect: Dialect) -> dict[str, Any]:
    if dialect.sheet is None:
        return parts
    if dialect.sheet not in parts:
        choices = listing(list(map(str, parts)))
        raise InputError(f"--sheet {dialect.sheet!r} is not in the file, which has {choices}")
    return {dialect.sheet: parts[dialect.sheet]}


def _from_parts(parts: list[tuple[Any, Any]], dialect: Dialect) -> Sheet:
    """Bind vectors and matrices side by side. A matrix comes with names or a prefix."""
    if len({array.shape[:1] for _, array in parts}) != 1 or {a.ndim for _, a in parts} - {1, 2}:
        shapes = [f"{name if isinstance(name, str) else 'matrix'} {a.shape}" for name, a in parts]
        raise InputError(
            f"the file's objects do not form one table: {listing(shapes, quote=False)}. "
            "Name one with --sheet"
        )
    check_size(sum(array.size for _, array in parts))
    n, missing = len(parts[0][1]), dialect.missing
    names: list[str] = []
    blocks, words = [], {}
    for name, array in parts:
        block = array[:, None] if array.ndim == 1 else array
        if array.dtype.kind in "biuf":
            blocks.append(np.ma.filled(block.astype(np.float64, copy=False), np.nan))
        elif array.dtype.kind == "c":
            raise InputError(f"{name!r} holds complex numbers")
        else:
            blocks.append(np.full(block.shape, np.nan))
            for offset, cells in enumerate(block.T.tolist()):
                texts = {row: str(x).strip() for row, x in enumerate(cells) if x is not None}
                words[len(names) + offset] = {
                    r: t for r, t in texts.items() if t.casefold() not in missing
                }
        if isinstance(name, str):
            name = [name] if block.shape[1] == 1 else default_names(block.shape[1], name)
        names += name
    return Sheet(names, np.hstack(blocks), words, default_names(n, "row "))
