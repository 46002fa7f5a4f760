"""Delimited text in any encoding, with the comments that gene formats put around it."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import IO

from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.base.source import Source, check_bytes
from gausscov_io.cells import sheet as sheets
from gausscov_io.cells.collector import Collector, start_collecting
from gausscov_io.cells.header import Row
from gausscov_io.cells.sheet import Sheet
from gausscov_io.formats import bulk, conventions
from gausscov_io.formats.delimited import COMMENT_MARKS, detect_delimiter, split
from gausscov_io.formats.encoding import NO_TEXT, code_page, marked_encoding

# The first block shows which columns hold text, and is all there is to a small file.
FIRST_BLOCK, BLOCK = 1 << 17, 1 << 24
_MAX_QUOTED_LINES, _MAX_LINE = 200, 1 << 28
_TOP_LINES = 40
# With more zero bytes than these it is no text. With fewer, the message names the line of one.
_SHARE_OF_STRAY_ZEROS, _FEW_ZEROS = 0.01, 4


@dataclass(frozen=True)
class _Text:
    source: Source
    encoding: str

    @contextmanager
    def after(self, n_lines: int) -> Iterator[IO[str]]:
        with self.source.open() as stream:
            text = io.TextIOWrapper(stream, self.encoding)
            for _ in range(n_lines):
                if not text.readline():
                    break
            yield text


def read(source: Source, reading: Reading, account: Account) -> Sheet:
    encoding = reading.encoding or marked_encoding(source.head)
    stray_zeros = max(_SHARE_OF_STRAY_ZEROS * len(source.head), _FEW_ZEROS)
    if encoding == "utf-8" and source.head.count(0) > stray_zeros:
        raise InputError(NO_TEXT)
    try:
        try:
            return _read(_Text(source, encoding), reading, account)
        except UnicodeDecodeError:
            if reading.encoding or not encoding.startswith("utf-8"):
                raise
        encoding = code_page(source, account)
        return _read(_Text(source, encoding), reading, account)
    except (UnicodeError, LookupError) as error:
        if isinstance(error, IndexError | KeyError):
            raise
        raise InputError(
            "the text is not {encoding} ({cause}). Give the right {option.encoding}",
            encoding=encoding,
            cause=str(error),
        ) from None


def _read(text: _Text, reading: Reading, account: Account) -> Sheet:
    preamble, top = _preamble(text, reading.skip_rows)
    start = reading.skip_rows + len(preamble)
    delimiter = reading.delimiter or _excels_delimiter(preamble) or detect_delimiter(top)
    _check_cell_count(text, top, delimiter)

    def rows() -> Iterator[Row]:
        with text.after(start) as lines:
            yield from split(lines, delimiter, start + 1, reading.as_is)

    comment = _last_comment(preamble, delimiter, reading.skip_rows)
    collector = start_collecting(rows, reading, account, "line", comment, delimiter != ";")
    with text.after(collector.header.end) as stream:
        _collect(stream, delimiter, collector, reading, account)
    return conventions.applied(collector.sheet(account), preamble, reading, account)


def _excels_delimiter(preamble: list[str]) -> str | None:
    """Return the delimiter that a line such as `sep=;` declares."""
    for line in preamble:
        hint = re.fullmatch(r'\ufeff?"?sep=(.)"?\s*', line)
        if hint:
            return hint[1]
    return None


def _preamble(text: _Text, skip_rows: int) -> tuple[list[str], list[str]]:
    """Return the comments and empty lines at the top, and the first lines below them."""
    preamble: list[str] = []
    with text.after(skip_rows) as stream:
        lines = iter(lambda: _line(stream), "")
        for line in lines:
            bare = line.lstrip('\ufeff"')
            is_size = len(preamble) == 1 and conventions.is_gct(preamble)
            if bare.strip() and not (is_size or bare.startswith((*COMMENT_MARKS, "sep="))):
                return preamble, [line, *islice(lines, _TOP_LINES - 1)]
            preamble.append(line.lstrip("\ufeff"))
    return [], preamble[:_TOP_LINES]


def _line(stream: IO[str]) -> str:
    line = stream.readline(_MAX_LINE)
    if len(line) == _MAX_LINE:
        raise InputError(f"a line has more than {_MAX_LINE:,} characters, which is the limit")
    return line


def _last_comment(preamble: list[str], delimiter: str, skip_rows: int) -> Row | None:
    """Return it as a row. It may be the header, as that of numpy.savetxt or PLINK 2 is."""
    filled = [(k, line) for k, line in enumerate(preamble, skip_rows + 1) if line.strip()]
    if not filled or "sep=" in filled[-1][1][:5]:
        return None
    number, line = filled[-1]
    # A lone # heads a column of row numbers.
    line = line if line.startswith("#" + delimiter) and delimiter != " " else line.removeprefix("#")
    return next(split([line], delimiter, number), (number, []))


def _check_cell_count(text: _Text, top: list[str], delimiter: str) -> None:
    """Count the lines of a file that may be too large, which is far quicker than reading it."""
    usual_line, size = top[-1] if top else "", text.source.size
    width = len(usual_line.split()) if delimiter == " " else usual_line.count(delimiter) + 1
    if size is not None and usual_line:
        expected_cells = size / len(usual_line) * width
        if expected_cells < sheets.MAX_CELLS / 2:
            return
    n_lines = 0
    for block in text.source.blocks():
        n_lines += block.count(b"\n")
        sheets.check_size((n_lines - len(top)) * width)


def _collect(
    stream: IO[str], delimiter: str, collector: Collector, reading: Reading, account: Account
) -> None:
    line, size, total = collector.header.end + 1, FIRST_BLOCK, 0
    while block := _whole_lines(stream, size):
        total = check_bytes(total + len(block))
        body = _without_closing_comments(block)
        n_added = 0 if size == FIRST_BLOCK else bulk.add_lines(collector, body, delimiter, line)
        if not n_added:
            width = len(collector.header.names)
            rows = split(io.StringIO(body), delimiter, line, reading.as_is, width)
            collector.add_rows(rows if reading.as_is else _data_rows(rows, width, account))
        if size == FIRST_BLOCK and len(block) >= size:
            collector.forget_a_measured_first_column()
        line += n_added + block.count("\n", len(body) if n_added else 0)
        size = BLOCK


def _whole_lines(stream: IO[str], size: int) -> str:
    """Return about `size` characters, up to the end of a line that is not inside quotes."""
    block = stream.read(size) + _line(stream)
    n_quotes = block.count('"') if '"' in block else 0  # finding none is quicker than counting
    for _ in range(_MAX_QUOTED_LINES):
        line = _line(stream) if n_quotes % 2 else ""
        if not line:
            break
        block, n_quotes = block + line, n_quotes + line.count('"')
    return block


def _without_closing_comments(block: str) -> str:
    ending = re.search(r"\n(!series_matrix_table_end.*)?\s*\Z", block[-200:])
    return block[: len(block) - len(ending[0]) + 1] if ending else block


def _data_rows(rows: Iterator[Row], width: int, account: Account) -> Iterator[Row]:
    for line, row in rows:
        if _is_comment(row, width):
            template = "Skipped the comments in line {cases}. {option.as_is} reads them as rows."
            account.notice_cases(template, [str(line)], is_routine=True)
        else:
            yield line, row


def _is_comment(row: list[str], width: int) -> bool:
    """Return whether a row is a comment. A full row of data may start with a name such as #12."""
    starts_with_lone_mark = row[0] == "#" and row[-1] != "#"
    return starts_with_lone_mark or (row[0].startswith(COMMENT_MARKS) and len(row) < width)
