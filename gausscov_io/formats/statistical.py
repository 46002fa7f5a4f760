"""SPSS, Stata and SAS files."""

import io
from functools import partial

import numpy as np

from gausscov_io.base.account import Account
from gausscov_io.base.options import Reading
from gausscov_io.base.source import Source
from gausscov_io.cells.sheet import Sheet, check_size
from gausscov_io.formats.typed import Part, side_by_side


def _read(kind: str, source: Source, reading: Reading, account: Account) -> Sheet:
    """Numbers are categories if each has a label. Codes that are declared missing are missing."""
    import pyreadstat

    data = source.content()
    read = partial(getattr(pyreadstat, f"read_{kind}"), encoding=reading.encoding)
    _, about = read(io.BytesIO(data), metadataonly=True)
    check_size((about.number_rows or 0) * about.number_columns)
    frame, about = read(io.BytesIO(data))
    parts = []
    for name, column in frame.items():
        labels = about.variable_value_labels.get(name, {})
        if labels and column.dropna().isin(list(labels)).all():
            parts.append(Part(name, np.array([labels.get(x) for x in column], object), True))
        elif column.dtype.kind in "iuf":
            parts.append(Part(name, column.to_numpy()))
            labelled = [f"{name!r} ({x:g} = {labels[x]!r})" for x in labels if (column == x).any()]
            account.notice_cases(
                "Read as numbers, though some have labels: {cases}. {option.missing_value} takes "
                "a code.",
                labelled[:1],
            )
        else:
            parts.append(Part(name, column.astype(object).where(column.notna(), None).to_numpy()))
    return side_by_side(parts, reading, account)


read_spss = partial(_read, "sav")
read_stata = partial(_read, "dta")
read_sas = partial(_read, "sas7bdat")
read_sas_transport = partial(_read, "xport")
