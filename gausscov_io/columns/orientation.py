"""Turn a table with variables in rows, and leave out the columns that are no samples."""

import math
import re
from collections import Counter

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.cells.sheet import Sheet, default_names
from gausscov_io.cells.vocabulary import ANNOTATION, ROW_NUMBERS, VARIABLE_NAMES, may_hold_names
from gausscov_io.columns.kinds import counts_rows

# Fewer values than this may be sorted by chance.
_FEWEST_SORTED = 6
_FEWEST_BLOCK_ROWS = 1024


def transposed(sheet: Sheet, account: Account) -> Sheet:
    """Return the sheet turned: one column gives the new names, and the header names the samples.

    It uses up the values of `sheet`.
    """
    naming = _naming_column(sheet)
    rest = range(naming + 1, len(sheet.names))
    aside = _annotations(sheet, rest)
    account.put_aside("annotations, not samples", map(sheet.heading, aside))
    samples = sorted(set(rest) - set(aside))
    if not samples:
        raise InputError("no column is left to serve as a sample")
    if naming < 0 and sheet.has_header:
        account.notice("No column names the variables, so they are x1, x2 and so on.")
    names = sheet.labels(naming) if naming >= 0 else default_names(len(sheet))
    shift = int(sheet.has_header)
    words: dict[int, dict[int, str]] = {}
    for row, sample in enumerate(samples):
        for variable, word in sheet.words.get(sample, {}).items():
            words.setdefault(variable + shift, {})[row] = word
    by_variable = _narrowed(sheet.values, samples, shift)
    sample_names = [sheet.names[j] for j in samples]
    if sheet.has_header:
        names, words[0] = ["sample", *names], dict(enumerate(sample_names))
    return Sheet(
        names,
        by_variable.T,
        words,
        "sample",
        np.array(list(map(repr, sample_names))),
        has_header=naming >= 0,
        annotations=set(range(shift, shift + sheet.n_annotation_rows)),
    )


def _narrowed(values: Floats, columns: list[int], n_blank: int) -> Floats:
    """Return these columns below `n_blank` empty rows, in the room of `values` if they fit."""
    shape = (n_blank + len(values), len(columns))
    fits = values.flags.c_contiguous and values.flags.writeable and math.prod(shape) <= values.size
    result = values.reshape(-1)[: math.prod(shape)].reshape(shape) if fits else np.empty(shape)
    # With this many rows a block, what is written never reaches a row that is still to be read.
    step = max(_FEWEST_BLOCK_ROWS, len(columns))
    for start in range(0, len(values), step):
        part = slice(start, start + step)
        result[n_blank:][part] = values[part].take(columns, axis=1)
    result[:n_blank] = np.nan
    return result


def _naming_column(sheet: Sheet) -> int:
    """Return the column that names the variables, or -1 if the first is a sample already."""
    n, first = len(sheet), sheet.values[:, 0]
    if len(sheet.words.get(0, ())) > n / 2:
        return 0 if sheet.has_header or len(set(sheet.labels(0))) > n / 2 else -1
    if not sheet.has_header:
        return -1
    if counts_rows(sheet, 0) and ROW_NUMBERS.fullmatch(sheet.names[0]) and len(sheet.names) > 1:
        return 1 if VARIABLE_NAMES.fullmatch(sheet.names[1]) else 0
    n_alike = [_shape_of(name) for name in sheet.names].count(_shape_of(sheet.names[0]))
    is_like_samples = n_alike > max(len(sheet.names) / 4, 1)
    is_sorted = n >= _FEWEST_SORTED and ((np.diff(first) > 0).all() or (np.diff(first) < 0).all())
    return 0 if may_hold_names(sheet.names[0]) or is_sorted or not is_like_samples else -1


def _shape_of(name: str) -> str:
    """Return the pattern of a name, which is `a_0` for both S_12 and ctrl_7."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", name))


def _annotations(sheet: Sheet, columns: range) -> list[int]:
    """Return those of the columns that describe the variables, and are no samples."""
    is_text = {j: len(sheet.words.get(j, ())) > max(len(sheet) / 2, 1) for j in columns}
    samples_are_text = sum(is_text.values()) > len(columns) * 2 / 3
    # Text samples, such as genotypes, draw on the same few words. A description has its own.
    spread = Counter(w for j in columns for w in set(sheet.words.get(j, {}).values()))

    def is_description(column: int) -> bool:
        words = sheet.words[column].values()
        return not samples_are_text or sum(spread[word] == 1 for word in words) > len(words) / 2

    return [
        j
        for j in columns
        if j in sheet.annotations
        or (sheet.has_header and ANNOTATION.fullmatch(sheet.names[j]))
        or (sheet.has_header and VARIABLE_NAMES.fullmatch(sheet.names[j]))
        or (is_text[j] and is_description(j))
    ]
