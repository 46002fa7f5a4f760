"""Blocks of plain lines, converted by Arrow's CSV reader. Anything unusual is read by cell."""

from gausscov_io.cells.collector import Collector

# Beyond this, Arrow's work for each column of a block costs more than it saves.
_MAX_WIDTH = 5000
_BLOCK_BYTES = 1 << 22


def add_lines(collector: Collector, text: str, delimiter: str, first_line: int) -> int:
    """Add the lines to the collector and return their number, or return 0 if they are not plain."""
    import pyarrow as pa
    from pyarrow import csv

    width = text.count(delimiter, 0, text.find("\n")) + 1
    data = text.encode()
    if not 1 < width <= _MAX_WIDTH or not delimiter.isascii() or b"\0" in data:
        return 0
    if delimiter == " " and b"\t" in data:
        return 0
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
        return 0
    texts = {j: table.column(j).to_numpy().tolist() for j in as_text}
    if b'"' in data and not _has_plain_quotes(texts):
        return 0
    columns = [
        texts[j] if j in as_text else each.to_numpy() for j, each in enumerate(table.columns)
    ]
    collector.add_block(columns, range(first_line, first_line + table.num_rows))
    return table.num_rows


def _has_plain_quotes(texts: dict[int, list[str]]) -> bool:
    """Return whether each line is one row, and each quotation mark encloses a whole cell."""
    cells = "".join(cell for column in texts.values() for cell in column)
    return '"' not in cells and "\n" not in cells
