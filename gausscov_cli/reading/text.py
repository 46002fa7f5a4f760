"""Delimited text in any encoding."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from gausscov_cli.reading.grid import sheet_from_rows
from gausscov_cli.reading.sheet import Dialect, Sheet
from gausscov_study.errors import InputError

# Where two split the lines equally well, the earlier one wins: commas may be decimal marks.
_DELIMITERS = ("\t", ";", ",", "|", " ")
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_text(data: bytes, dialect: Dialect) -> Sheet:
    notices: list[str] = []
    encoding = dialect.encoding or _detect_encoding(data, notices)

    def lines() -> Iterator[str]:
        for line in io.TextIOWrapper(io.BytesIO(data), encoding):
            if "\0" in line:
                raise InputError(
                    "this is no table in a known format. If it is text, give --encoding"
                )
            yield line.strip("\ufeff\x1a")

    try:
        top = list(islice(lines(), dialect.skip_rows, dialect.skip_rows + 40))
        delimiter = dialect.delimiter
        if top and (declared := re.fullmatch(r'"?sep=(.)"?\s*', top[0])):  # Excel's hint
            delimiter = delimiter or declared[1]
            dialect = replace(dialect, skip_rows=dialect.skip_rows + 1)
        delimiter = delimiter or max(_DELIMITERS, key=lambda mark: _regularity(top, mark))
        sheet = sheet_from_rows(lambda: _split(lines(), delimiter), dialect, delimiter != ";")
    except (UnicodeError, LookupError) as error:
        raise InputError(
            f"the text is not {encoding} ({error}). Give the right --encoding"
        ) from None
    sheet.notices[:0] = notices
    return sheet


def _split(lines: Iterator[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    if delimiter == " ":
        lines = (line.strip() + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            yield reader.line_num, row
    except csv.Error as error:
        raise InputError(
            f"line {reader.line_num}: {error}. Is a quotation mark unclosed?"
        ) from None


def _regularity(top: list[str], delimiter: str) -> int:
    """How many lines split into the commonest number of fields, a header one short included."""
    try:
        counts = Counter(len(row) for _, row in _split(iter(top), delimiter) if len(row) > 1)
    except InputError:
        return 0
    if not counts:
        return 0
    width, lines = counts.most_common(1)[0]
    return lines + min(counts[width - 1], 1)


def _detect_encoding(data: bytes, notices: list[str]) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4000:2], data[1:4000:2]
    if (odd.count(0) > len(odd) / 2) != (even.count(0) > len(even) / 2):
        return "utf-16-le" if odd.count(0) > even.count(0) else "utf-16-be"
    try:
        data.isascii() or data.decode("utf-8")
        return "utf-8"
    except UnicodeDecodeError:
        encoding = _guess_code_page(data)
    notices.append(f"The file is not UTF-8 and was read as {encoding}. --encoding changes that.")
    return encoding


def _guess_code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    cells = (match[0] for match in re.finditer(rb"[^\t\r\n;,\"]+", data[:20_000_000]))
    sample = b" ".join(islice(dict.fromkeys(cell for cell in cells if not cell.isascii()), 2000))
    # A few accents among plain letters fit many code pages. The western one is the commonest.
    is_mostly_plain = not re.search(rb"[\x80-\xff]{3}", sample)
    if is_mostly_plain and "\ufffd" not in data.decode("cp1252", "replace"):
        return "cp1252"
    best = from_bytes(sample, cp_exclusion=["utf_16_be", "utf_16_le"]).best()
    return best.encoding if best else "latin-1"
