"""Blocks of plain lines, converted by Arrow's CSV reader. Anything unusual is read by cell."""

import numpy as np

from gausscov_io.cells.collector import Collector

# Beyond this, Arrow's work for each column of a block costs more than it saves.
_MAX_WIDTH = 5000
_BLOCK_BYTES = 1 << 21


def add_lines(collector: Collector, text: str, delimiter: str, first_line: int) -> bool:
    """Add the lines to the collector and return True, or return False if they are not plain."""
    import pyarrow as pa
    from pyarrow import csv

    width = text.count(delimiter, 0, text.find("\n")) + 1
    data = text.encode()
    if not 1 < width <= _MAX_WIDTH or not delimiter.isascii() or b"\0" in data:
        return False
    if delimiter == " " and b"\t" in data:
        return False
    as_text = {j for j in (*collector.words, *collector.verbatim) if j < width}
    spellings = {f(word) for word in collector.missing for f in (str, str.upper, str.title)}
    try:
        table = csv.read_csv(
            pa.BufferReader(data),
            csv.ReadOptions(column_names=[str(j) for j in range(width)], block_size=_BLOCK_BYTES),
            csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            csv.ConvertOptions(
                column_types={
                    str(j): pa.string() if j in as_text else pa.float64() for j in range(width)
                },
                null_values=list(spellings),
                decimal_point=collector.decimal,
                check_utf8=False,
            ),
        )
    except pa.ArrowInvalid:
        return False
    texts = {j: table.column(j).to_pylist() for j in as_text}
    if b'"' in data and not _has_plain_quotes(data, table.num_rows, texts):
        return False
    by_column = np.empty((width, table.num_rows))
    for j, column in enumerate(table.columns):
        if j not in as_text:
            np.concatenate(
                [each.to_numpy(zero_copy_only=False) for each in column.chunks], out=by_column[j]
            )
    collector.add_block(by_column.T, texts, range(first_line, first_line + table.num_rows))
    return True


def _has_plain_quotes(data: bytes, n_rows: int, texts: dict[int, list[str]]) -> bool:
    """Return whether each line is one row, and each quotation mark encloses a whole cell."""
    n_lines = data.count(b"\n") + (0 if data.endswith(b"\n") else 1)
    cells = (cell for column in texts.values() for cell in column)
    return n_rows == n_lines and not any('"' in cell or "\n" in cell for cell in cells)
