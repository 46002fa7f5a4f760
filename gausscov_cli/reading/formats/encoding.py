"""Which encoding a text has."""

import codecs
import re
from itertools import islice

from gausscov_cli.reading.account import Account
from gausscov_cli.reading.source import Source
from gausscov_study.errors import InputError

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CELL = re.compile(rb'[^\t\r\n;,"]+')


def marked_encoding(head: bytes) -> str:
    """The one that the first bytes show, or else UTF-8."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[::2], head[1::2]
    if (odd.count(0) > len(odd) / 2) != (even.count(0) > len(even) / 2):
        return "utf-16-le" if odd.count(0) > even.count(0) else "utf-16-be"
    return "utf-8"


def code_page(source: Source, account: Account) -> str:
    """For a text that has turned out not to be UTF-8."""
    if source.head.count(0) > len(source.head) / 500:
        raise InputError("this is no table in a known format. If it is text, give --encoding")
    with source.open() as stream:
        found = (
            (line, cell)
            for line, text in enumerate(stream, 1)
            if not text.isascii()
            for cell in _CELL.findall(text)
            if not cell.isascii()
        )
        cells = list(islice(found, 100_000))
    broken = [(line, cell) for line, cell in cells if not _decodes(cell, "utf-8")]
    if len(broken) <= len(cells) / 2 or source.head.startswith(codecs.BOM_UTF8):
        where = f"line {broken[0][0]} has {broken[0][1][:40]!r}, which" if broken else "some of it"
        raise InputError(f"the text is UTF-8, but {where} is not. Correct it, or give --encoding")
    sample = b" ".join(islice(dict.fromkeys(cell for _, cell in cells), 2000))
    encoding = _guess(sample)
    example = broken[0][1].decode(encoding, "replace")[:40]
    account.notice(
        f"The file is not UTF-8 and was read as {encoding}, which gives {example!r}. "
        "--encoding changes that."
    )
    return encoding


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
