"""Which encoding a text has."""

import codecs
import re
from collections.abc import Iterator
from itertools import islice

from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError, Message
from gausscov_io.base.source import Source

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CELL = re.compile(rb'[^\t\r\n;,"]+')
_MOST_ZEROS_IN_TEXT = 0.002
_CELLS_TO_INSPECT, _CELLS_TO_GUESS_FROM, _SHOWN_LENGTH = 100_000, 2000, 40
NO_TEXT = Message("this is no table in a known format. If it is text, give {option.encoding}")


def marked_encoding(head: bytes) -> str:
    """Return the encoding that the first bytes show, or else UTF-8."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    # In UTF-16, one of the two bytes of a Latin letter is zero.
    even_are_zero, odd_are_zero = (
        half.count(0) > len(half) / 2 for half in (head[::2], head[1::2])
    )
    if even_are_zero != odd_are_zero:
        return "utf-16-le" if odd_are_zero else "utf-16-be"
    return "utf-8"


def code_page(source: Source, account: Account) -> str:
    """Return the likely encoding of a text that has turned out not to be UTF-8."""
    if source.head.count(0) > _MOST_ZEROS_IN_TEXT * len(source.head):
        raise InputError(NO_TEXT)
    cells = list(islice(_cells_beyond_ascii(source), _CELLS_TO_INSPECT))
    broken = [(line, cell) for line, cell in cells if not _decodes(cell, "utf-8")]
    if len(broken) <= len(cells) / 2 or source.head.startswith(codecs.BOM_UTF8):
        where = "some of it"
        if broken:
            line, cell = broken[0]
            where = f"line {line} has {cell[:_SHOWN_LENGTH]!r}, which"
        raise InputError(
            "the text is UTF-8, but {where} is not. Correct it, or give {option.encoding}",
            where=where,
        )
    distinct = dict.fromkeys(cell for _, cell in cells)
    encoding = _guess(b" ".join(islice(distinct, _CELLS_TO_GUESS_FROM)))
    account.notice(
        "The file is not UTF-8 and was read as {encoding}, which gives {example!r}. "
        "{option.encoding} changes that.",
        encoding=encoding,
        example=broken[0][1].decode(encoding, "replace")[:_SHOWN_LENGTH],
    )
    return encoding


def _cells_beyond_ascii(source: Source) -> Iterator[tuple[int, bytes]]:
    with source.open() as stream:
        for line, text in enumerate(stream, 1):
            if not text.isascii():
                yield from ((line, cell) for cell in _CELL.findall(text) if not cell.isascii())


def _decodes(data: bytes, encoding: str) -> bool:
    return "\ufffd" not in data.decode(encoding, "replace")


def _guess(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    # A few accents among plain letters fit many code pages. The western one is the commonest.
    if not re.search(rb"[\x80-\xff]{3}", sample) and _decodes(sample, "cp1252"):
        return "cp1252"
    best = from_bytes(sample, cp_exclusion=["utf_16_be", "utf_16_le"]).best()
    encoding = best.encoding if best else "latin-1"
    # Chinese also decodes as Korean, but then with characters that Korean tables hardly use.
    if encoding in ("cp949", "euc_kr", "johab") and re.search("[\u4e00-\u9fff]", str(best)):
        return "gb18030" if _decodes(sample, "gb2312") else encoding
    return encoding
