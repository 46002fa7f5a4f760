"""Turn a table with variables in rows, and leave out the columns that are no samples."""

import math
import re
from collections import Counter

import numpy as np

from gausscov_cli.reading.account import Account
from gausscov_cli.reading.sheet import Sheet, default_names
from gausscov_cli.reading.vocabulary import ANNOTATION, ROW_NUMBERS, VARIABLE_NAMES, may_hold_names
from gausscov_core.engine.arrays import Floats
from gausscov_study.errors import InputError


def transposed(sheet: Sheet, account: Account) -> Sheet:
    """One column gives the new names, and the header becomes a column of sample names.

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
    """These columns below `n_blank` empty rows, in the room of `values` where they fit."""
    shape = (n_blank + len(values), len(columns))
    fits = values.flags.c_contiguous and values.flags.writeable and math.prod(shape) <= values.size
    result = values.reshape(-1)[: math.prod(shape)].reshape(shape) if fits else np.empty(shape)
    # With this many rows a block, what is written never reaches a row that is still to be read.
    step = max(1024, len(columns))
    for start in range(0, len(values), step):
        part = slice(start, start + step)
        result[n_blank:][part] = values[part].take(columns, axis=1)
    result[:n_blank] = np.nan
    return result


def _naming_column(sheet: Sheet) -> int:
    """Its position, or -1 if the first column is a sample already."""
    n, first = len(sheet), sheet.values[:, 0]
    if len(sheet.words.get(0, ())) > n / 2:
        return 0 if sheet.has_header or len(set(sheet.labels(0))) > n / 2 else -1
    if not sheet.has_header:
        return -1
    is_counting = first[0] in (0, 1) and (np.diff(first) == 1).all()
    if is_counting and ROW_NUMBERS.fullmatch(sheet.names[0]) and len(sheet.names) > 1:
        return int(bool(VARIABLE_NAMES.fullmatch(sheet.names[1])))
    shapes = [re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", name)) for name in sheet.names]
    is_like_samples = shapes.count(shapes[0]) > len(shapes) / 4 and shapes.count(shapes[0]) > 1
    is_sorted = n > 5 and ((np.diff(first) > 0).all() or (np.diff(first) < 0).all())
    return 0 if may_hold_names(sheet.names[0]) or is_sorted or not is_like_samples else -1


def _annotations(sheet: Sheet, columns: range) -> list[int]:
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
