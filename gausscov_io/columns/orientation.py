"""Turn a table with variables in rows, and leave out the columns that are no samples."""

import math
from collections import Counter

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_io.base.account import KEEPS_ONE, Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.cells.blanks import without_empty_rows
from gausscov_io.cells.sheet import Sheet, default_names, shape_of
from gausscov_io.cells.vocabulary import ANNOTATION, ROW_NUMBERS, VARIABLE_NAMES, may_hold_names
from gausscov_io.columns.kinds import counts_rows
from gausscov_io.columns.summaries import is_statistic

# Fewer values than this may be sorted by chance.
_FEWEST_SORTED = 6
_FEWEST_BLOCK_ROWS, _ROWS_TO_INSPECT = 1024, 500


def transposed(sheet: Sheet, reading: Reading, account: Account) -> Sheet:
    """Return the sheet turned: one column gives the new names, and the header names the samples.

    It uses up the values of `sheet`.
    """
    naming = _naming_column(sheet)
    rest = range(naming + 1, len(sheet.names))
    aside = _annotations(sheet, rest, reading, account)
    account.put_aside("annotations, not samples", map(sheet.heading, aside), KEEPS_ONE)
    account.ledger.columns.set_aside["names of the variables"] += naming + 1
    account.ledger.rows.in_file += sheet.has_header  # the header becomes a column
    account.ledger.turn()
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
    words_by_row = {row for row, sample in enumerate(samples) if sample in sheet.words}
    by_variable = _narrowed(sheet.values, samples, shift)
    sample_names = [sheet.names[j] for j in samples]
    if sheet.has_header:
        names, words[0] = ["sample", *names], dict(enumerate(sample_names))
    turned = Sheet(
        names,
        by_variable.T,
        words,
        "sample",
        np.array(list(map(repr, sample_names))),
        has_header=naming >= 0,
        annotations=set(range(shift, shift + sheet.n_annotation_rows)),
    )
    is_filled = np.array([row in words_by_row for row in range(len(samples))])
    is_filled |= ~np.isnan(np.fmax.reduce(by_variable, axis=0))
    is_empty = np.isnan(np.fmax.reduce(by_variable, axis=1))
    empty = {
        j
        for j in np.flatnonzero(is_empty).tolist()
        if j not in words and names[j] not in reading.use
    }
    account.put_aside("empty", (names[j] for j in sorted(empty)))
    if empty:
        turned = turned.with_columns([j for j in range(len(names)) if j not in empty])
    return without_empty_rows(turned, is_filled, account)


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
    n_alike = [shape_of(name) for name in sheet.names].count(shape_of(sheet.names[0]))
    is_like_samples = n_alike > max(len(sheet.names) / 4, 1)
    is_sorted = n >= _FEWEST_SORTED and ((np.diff(first) > 0).all() or (np.diff(first) < 0).all())
    return 0 if may_hold_names(sheet.names[0]) or is_sorted or not is_like_samples else -1


def _annotations(sheet: Sheet, columns: range, reading: Reading, account: Account) -> list[int]:
    """Return those of the columns that describe the variables, and are no samples."""
    is_text = {j: len(sheet.words.get(j, ())) > max(len(sheet) / 2, 1) for j in columns}
    samples_are_text = sum(is_text.values()) > len(columns) * 2 / 3
    # Text samples, such as genotypes, draw on the same few words. A description has its own.
    spread = Counter(w for j in columns for w in set(sheet.words.get(j, {}).values()))

    def is_description(column: int) -> bool:
        words = sheet.words[column].values()
        return not samples_are_text or sum(spread[word] == 1 for word in words) > len(words) / 2

    def is_headed_so(column: int) -> bool:
        patterns = (ANNOTATION, VARIABLE_NAMES) if sheet.has_header else ()
        return any(pattern.fullmatch(sheet.names[column]) for pattern in patterns)

    guessable = [j for j in columns if reading.may_guess_about(sheet.heading(j))]
    aside = {j for j in guessable if is_text[j] and is_description(j)} | sheet.annotations
    headed = [j for j in guessable if j not in aside and is_headed_so(j)]
    samples = [j for j in columns if j not in aside and j not in headed]
    kept = [j for j in headed if _is_like_samples(sheet, j, samples)]
    account.notice_cases(
        "Kept as a sample, since only its heading is that of an annotation: {cases}. "
        "{option.exclude_sample} leaves it out.",
        (repr(sheet.names[j]) for j in kept),
    )
    return sorted(aside.union(headed).difference(kept).intersection(columns))


def _is_like_samples(sheet: Sheet, column: int, samples: list[int]) -> bool:
    """Return whether a column has no second sign of an annotation: its place, or its values."""
    if not samples or (column in sheet.words) != any(j in sheet.words for j in samples):
        return False
    name = sheet.names[column]
    pattern = shape_of(name), len(name)
    n_alike = sum((shape_of(sheet.names[j]), len(sheet.names[j])) == pattern for j in samples)
    if not samples[0] < column < samples[-1] and n_alike <= len(samples) / 2:
        return False
    values = sheet.values[:: max(len(sheet) // _ROWS_TO_INSPECT, 1)]
    return column in sheet.words or not is_statistic(values[:, column], values[:, samples].T)
