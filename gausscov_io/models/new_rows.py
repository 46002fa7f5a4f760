"""The rows to predict, from a file or from memory, as one kind of sheet."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gausscov_core.base.arrays import Floats
from gausscov_core.base.frames import GAP, as_pandas, coded, holds_numbers, is_categorical
from gausscov_core.base.validation import is_frame, numeric_array
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.catalogue import VARIANT, Found
from gausscov_core.candidates.framed import FILE_FACTS
from gausscov_core.candidates.inputs import (
    as_candidates,
    from_anndata,
    is_anndata,
    is_read_in_place,
)
from gausscov_core.candidates.interactions import Interactions
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError
from gausscov_io.base.options import Reading
from gausscov_io.cells.collector import mark_missing
from gausscov_io.cells.sheet import Sheet, check_size, default_names
from gausscov_io.columns.exclusion import without_excluded
from gausscov_io.columns.roles import with_adjustments
from gausscov_io.matrices.assembly import samples_of
from gausscov_io.matrices.stored import Stored, covariate_file
from gausscov_io.models.matrix_columns import Column, counted_as_fitted, found_in
from gausscov_io.reading import read_samples

_PHENOTYPE = re.compile(r"PHENO\d+")


class NewRows(NamedTuple):
    """The last columns of `sheet` are those of a matrix, and `known` says which the model's are."""

    sheet: Sheet
    known: dict[int, int]
    policy: str | None

    @property
    def by_name(self) -> Sheet:
        """The columns among which the model's others are to be found."""
        return self.sheet.with_columns(range(len(self.sheet.names) - len(self.known)))


def rows_in_matrix(
    stored: Stored, columns: list[Column], reading: Reading, account: Account
) -> NewRows:
    """Return the samples of a file that is read in place."""
    reading = stored.with_defaults(reading, needs_target=False)
    # Before there were files of covariates, a fit took such columns from a phenotype file.
    if len(reading.covariates) == 1 and any(_PHENOTYPE.fullmatch(c["name"]) for c in columns):
        reading = replace(reading, response=Path(reading.covariates[0]), covariates=())
    account.ledger.rows.in_file = len(stored.samples)
    found = found_in(stored.catalogue, columns, reading.as_is, account)
    sheet, _, _ = samples_of(stored, reading, account, has_targets=False)
    check_size(len(sheet) * len(found))
    wanted, places = np.unique([each.column for each in found.values()], return_inverse=True)
    values = stored.values(sheet.places - 1, wanted)[:, places] if found else sheet.values[:, :0]
    return _with_matrix(sheet, values, found, columns, reading.missing)


def rows_in_table(path: Path, reading: Reading, account: Account) -> NewRows:
    sheet, _ = without_excluded(read_samples(path, reading, account), reading, account)
    for each in reading.covariates:
        sheet, _ = with_adjustments(sheet, [covariate_file(sheet, Path(each), reading, account)])
    return NewRows(sheet, {}, reading.missing)


def rows_in_memory(X: Any, record: dict[str, Any], reading: Reading, account: Account) -> NewRows:
    """Return the columns of X that the model with this `record` needs."""
    columns, unnamed_width = record["columns"], record["unnamed_width"]
    if isinstance(X, Interactions):
        X = getattr(X._source, "frame", X._source)
    table = _in_layer(X, record.get("reading", {}).get("layer"))
    labels = list(map(str, table.columns)) if is_frame(table) else table.labels
    wanted = {column["name"]: column for column in columns}
    if labels is None or (unnamed_width and not wanted.keys() & labels):
        labels = _names_by_position(table.shape[1], unnamed_width)
    if is_frame(table) or not table.catalogue:
        take = _from_frame if is_frame(table) else _from_candidates
        return NewRows(_with_gaps(take(table, list(labels), wanted), reading), {}, reading.missing)
    catalogue = table.catalogue
    found = found_in(catalogue, columns, reading.as_is, account)
    values = table.with_gaps(np.array(list(map(catalogue.index_in_x, found.values())), np.int64)).T
    others = {column["name"]: column for k, column in enumerate(columns) if k not in found}
    width = len(catalogue.names if catalogue.kept is None else catalogue.kept)
    sheet = _from_candidates(table, [""] * width + list(labels[width:]), others)
    facts = {
        k: np.asarray(table.row_facts[k])
        for k in others.keys() - sheet.names
        if k in table.row_facts
    }
    if facts:
        sheet = sheet.beside(
            _from_frame(pd.DataFrame(facts), list(facts), {k: others[k] for k in facts})
        )
    policy = reading.missing or ("mean" if catalogue.kind == VARIANT else None)
    return _with_matrix(_with_gaps(sheet, reading), values, found, columns, policy)


def _in_layer(X: Any, layer: str | None) -> Any:
    """Return X as a frame or as candidates. A model of cells needs the layer of its fit."""
    if is_anndata(X):
        return from_anndata(X, layer or "X")
    table = X if is_read_in_place(X) else as_pandas(X)
    if is_frame(table):
        return table
    candidates = as_candidates(table)
    own = candidates.file_facts.get("reading", {}).get("layer")
    if layer and own and own != layer:
        raise InputError(
            "the model was fitted to the layer {layer!r}, and X is {own!r}. Read it with "
            "{option.sheet:{layer}}",
            layer=layer,
            own=own,
        )
    return candidates


def _with_gaps(sheet: Sheet, reading: Reading) -> Sheet:
    """Return the sheet with gaps in place of the codes that were gaps in the model's data."""
    codes = frozenset(word.casefold() for word in reading.missing_value)
    mark_missing(sheet.values, codes)
    sheet.words = {
        column: {row: word for row, word in words.items() if word.casefold() not in codes}
        for column, words in sheet.words.items()
    }
    return sheet


def _with_matrix(
    sheet: Sheet, values: Floats, found: dict[int, Found], columns: list[Column], policy: str | None
) -> NewRows:
    names = [columns[number]["name"] for number in found]
    matrix = Sheet(names, counted_as_fitted(values, list(found.values())), {}, "", sheet.places)
    known = {number: place for place, number in enumerate(found, len(sheet.names))}
    return NewRows(sheet.beside(matrix), known, policy)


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
    sheet.values[:, : len(numeric)] = X.with_gaps(np.array(numeric, dtype=np.int64)).T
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
