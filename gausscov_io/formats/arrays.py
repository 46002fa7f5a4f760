"""Parquet, Feather and NumPy files. Nothing is ever unpickled."""

import io
import math
import zipfile
from typing import Any

import numpy as np

from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.base.source import Source
from gausscov_io.cells.sheet import Sheet, check_size
from gausscov_io.formats.typed import Part, chosen, side_by_side
from gausscov_io.formats.unread import SPARSE

_NAME_ARRAYS = ("names", "columns", "feature_names")


def read_parquet(source: Source, reading: Reading, account: Account) -> Sheet:
    from pyarrow import parquet

    file = parquet.ParquetFile(io.BytesIO(source.content()))
    check_size(file.metadata.num_rows * file.metadata.num_columns)
    return _from_arrow(file.read(), reading, account)


def read_arrow(source: Source, reading: Reading, account: Account) -> Sheet:
    import pyarrow as pa
    from pyarrow import feather

    stream = pa.BufferReader(source.content())
    if source.head.startswith(b"FEA1"):
        return _from_arrow(feather.read_table(stream), reading, account)
    if source.head.startswith(b"ARROW1"):
        reader = pa.ipc.open_file(stream)
        unread = map(reader.get_batch, range(reader.num_record_batches))
    else:
        unread = reader = pa.ipc.open_stream(stream)
    batches, n_rows = [], 0
    for batch in unread:
        batches.append(batch)
        n_rows += batch.num_rows
        check_size(n_rows * batch.num_columns)
    return _from_arrow(pa.Table.from_batches(batches, reader.schema), reading, account)


def _from_arrow(table: Any, reading: Reading, account: Account) -> Sheet:
    import pyarrow as pa

    described = table.schema.pandas_metadata or {}
    # Parquet keeps categories of numbers as plain numbers, and only pandas's notes tell.
    factors = {
        c["field_name"] for c in described.get("columns", []) if c["pandas_type"] == "categorical"
    }
    parts = []
    for name, column in zip(table.column_names, table.columns, strict=True):
        if pa.types.is_integer(column.type) or pa.types.is_floating(column.type):
            values = column.to_numpy()
        elif pa.types.is_decimal(column.type):
            values = column.cast(pa.float64()).to_numpy()
        else:
            values = np.fromiter(column.to_pylist(), dtype=object)
        is_factor = name in factors or pa.types.is_dictionary(column.type)
        parts.append(Part("" if name.startswith("__index_level_") else name, values, is_factor))
    # pandas writes its index last, but row names belong first.
    indexes = described.get("index_columns", [])
    row_names = [part for part in parts if not part.name or part.name in indexes]
    others = [part for part in parts if part.name and part.name not in indexes]
    return side_by_side(row_names + others, reading, account)


def read_numpy(source: Source, reading: Reading, account: Account) -> Sheet:
    if source.head.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(source.content()))
        members = {name.removesuffix(".npy"): name for name in archive.namelist()}
        if {"format", "shape", "data"} <= set(members):
            raise InputError(f"it is {SPARSE}")
        named = [members.pop(key) for key in _NAME_ARRAYS if key in members]
        labels = [_array(archive.open(name)).astype(str).tolist() for name in named]
        arrays = {key: _array(archive.open(name)) for key, name in chosen(members, reading).items()}
    else:
        with source.open() as stream:
            labels, arrays = [], {"x": _array(stream)}
    parts = []
    for name, array in arrays.items():
        if array.dtype.names:
            parts += [Part(field, array[field]) for field in array.dtype.names]
        elif array.ndim == 2 and labels and len(labels[0]) == array.shape[1]:
            parts.append(Part(labels[0], array))
        else:
            parts.append(Part(name, array))
    sheet = side_by_side(parts, reading, account)
    sheet.has_header = len(parts) > 1 or bool(labels)
    return sheet


def _array(stream: Any) -> np.ndarray:
    """Return the array of a .npy stream, once its header shows that it is safe to load."""
    npy = np.lib.format
    is_first_version = npy.read_magic(stream) == (1, 0)
    read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError(
            "the file holds pickled objects, which can run code and are never loaded. "
            "Save plain numeric or string arrays"
        )
    check_size(math.prod(shape))
    stream.seek(0)
    return npy.read_array(stream, allow_pickle=False)
