"""The rows to predict, from a file or from memory, as one kind of sheet."""

from pathlib import Path
from typing import Any

import numpy as np

from gausscov_core.base.frames import GAP, as_pandas, coded, holds_numbers, is_categorical
from gausscov_core.base.validation import is_frame, numeric_array
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.framed import FILE_FACTS
from gausscov_core.candidates.inputs import as_candidates, is_read_in_place
from gausscov_core.candidates.interactions import Interactions
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet, default_names
from gausscov_io.columns.exclusion import without_excluded
from gausscov_io.matrices.assembly import sheet_for
from gausscov_io.matrices.detection import open_in_place
from gausscov_io.matrices.stored import counting
from gausscov_io.reading import read_samples

# What a model says of one of its columns.
Column = dict[str, Any]


def rows_in_file(
    path: Path, columns: list[Column], reading: Reading, account: Account
) -> tuple[Sheet, str | None]:
    """Return the file's samples, and what is to be done about their gaps."""
    stored = open_in_place(path, reading, account)
    if stored is not None:
        reading = stored.with_defaults(reading, needs_target=False)
        alleles = {column["name"]: column.get("allele") for column in columns}
        return sheet_for(stored, alleles, reading, account), reading.missing
    if reading.response:
        raise InputError(
            "{option.covariates} is for .bed, .h5ad and .mtx. A table has all its columns",
            file=str(path),
        )
    sheet, _ = without_excluded(read_samples(path, reading, account), reading, account)
    return sheet, reading.missing


def rows_in_memory(X: Any, columns: list[Column], unnamed_width: int | None) -> tuple[Sheet, bool]:
    """Return the columns of X that have the model's names, and whether they are genotypes."""
    if isinstance(X, Interactions):
        X = getattr(X._source, "frame", X._source)
    table = X if is_read_in_place(X) else as_pandas(X)
    if not is_frame(table):
        table = as_candidates(table)
    labels = list(map(str, table.columns)) if is_frame(table) else table.labels
    wanted = {column["name"]: column for column in columns}
    if labels is None or (unnamed_width and not wanted.keys() & labels):
        labels = _names_by_position(table.shape[1], unnamed_width)
    if is_frame(table):
        return _from_frame(table, labels, wanted), False
    return _from_candidates(table, list(labels), wanted), bool(table.details([0]))


def _names_by_position(width: int, unnamed_width: int | None) -> list[str]:
    if unnamed_width is None:
        raise InputError("the model finds its columns by name, and X has no names. Pass a frame")
    if width != unnamed_width:
        raise InputError(
            "X has {width} columns, but the model was made on {expected}",
            width=width,
            expected=unnamed_width,
        )
    return default_names(width)


def _from_frame(frame: Any, names: list[str], wanted: dict[str, Column]) -> Sheet:
    repeats = frame.attrs.get(FILE_FACTS, {}).get("repeats", {})
    sources = [
        (name, position)
        for name, column in wanted.items()
        for position in _positions_of(name, names, column["occurrence"][1], repeats.get(name))
    ]
    sheet = _empty_sheet([name for name, _ in sources], len(frame))
    for place, (name, position) in enumerate(sources):
        if position is None:
            continue
        cells = frame.iloc[:, position]
        if is_categorical(cells):  # its labels may be numbers
            cells = cells.astype(object)
        if wanted[name]["levels"] is None and holds_numbers(cells):
            sheet.values[:, place] = numeric_array(cells.to_frame(), "X")[:, 0]
        else:
            codes, levels = coded(cells)
            filled = np.flatnonzero(codes != GAP).tolist()
            sheet.words[place] = {row: levels[codes[row]] for row in filled}
    return sheet


def _positions_of(
    name: str, names: list[str], expected: int, in_file: dict[str, Any] | None
) -> list[int | None]:
    """Return where the frame has this heading, with None for a repeat that only its file had."""
    positions: list[int | None] = [place for place, each in enumerate(names) if each == name]
    if not in_file or (len(in_file["kept"]), in_file["count"]) != (len(positions), expected):
        return positions
    by_occurrence = dict(zip(in_file["kept"], positions, strict=True))
    return [by_occurrence.get(occurrence) for occurrence in range(1, expected + 1)]


def _from_candidates(X: Candidates, names: list[str], wanted: dict[str, Column]) -> Sheet:
    """Return the wanted columns. A category that X holds as dummies becomes one column again."""
    categories: dict[int, list[int]] = {}
    for index, dummy in X.stored_dummies.items():
        if dummy.heading in wanted:
            categories.setdefault(dummy.column, []).append(index)
    numeric = [index for index, name in enumerate(names) if name in wanted]
    headings = [X.stored_dummies[column].heading for column in categories]
    sheet = _empty_sheet([names[index] for index in numeric] + headings, len(X))
    alleles = [wanted[names[index]].get("allele") for index in numeric]
    sheet.values[:, : len(numeric)] = counting(alleles, X, np.array(numeric, dtype=np.int64))
    for place, indices in enumerate(categories.values(), len(numeric)):
        dummies, values = [X.stored_dummies[index] for index in indices], X.take(indices)
        is_level = {dummies[0].levels[0]: (values == 0).all(axis=0)}
        is_level |= {dummy.level: row == 1 for dummy, row in zip(dummies, values, strict=True)}
        sheet.words[place] = {
            row: level for level, rows in is_level.items() for row in np.flatnonzero(rows).tolist()
        }
    return sheet


def _empty_sheet(names: list[str], n_rows: int) -> Sheet:
    values = np.full((n_rows, len(names)), np.nan)
    return Sheet(names, values, {}, "row", np.arange(1, n_rows + 1))
