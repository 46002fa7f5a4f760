"""Weka's ARFF. SciPy's reader takes neither text attributes nor letters beyond ASCII."""

import re
from dataclasses import replace

from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.base.source import Source
from gausscov_io.cells.collector import Collector
from gausscov_io.cells.header import Header
from gausscov_io.cells.sheet import Sheet

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(.*)", re.IGNORECASE)
_FIELD = re.compile(rf"(?:^|[,\t])\s*({_QUOTED}|[^,\t]*)")


def read(source: Source, reading: Reading, account: Account) -> Sheet:
    text = source.content().decode(reading.encoding or "utf-8-sig")
    lines = [(k, line.strip()) for k, line in enumerate(text.splitlines(), 1)]
    lines = [(k, line) for k, line in lines if line and not line.startswith("%")]
    attributes = [found for _, line in lines if (found := _ATTRIBUTE.match(line))]
    data = [(k, line) for k, line in lines if not line.startswith("@")]
    if any(line.startswith("{") for _, line in data):
        raise InputError("it is sparse ARFF. Save it from Weka as CSV")
    header = Header([_unquoted(found[1]) for found in attributes], 0)
    reading = replace(reading, missing_value=(*reading.missing_value, "?"))
    collector = Collector(header, ".", reading, "line")
    collector.add_rows((k, [_unquoted(cell) for cell in _FIELD.findall(line)]) for k, line in data)
    sheet = collector.sheet(account)
    sheet.factors = {j for j, found in enumerate(attributes) if found[2].startswith("{")}
    return sheet


def _unquoted(cell: str) -> str:
    return re.sub(r"\\(.)", r"\1", cell[1:-1]) if cell.startswith(("'", '"')) else cell
