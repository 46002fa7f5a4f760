"""Predict with a saved model. The command and Python both come through here."""

import warnings
from dataclasses import fields, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_core.candidates.catalogue import OF_SAMPLES
from gausscov_core.dependence.arguments import (
    LARGEST_LOG_EXPOSURE,
    check_log_exposures,
    offset_of_new_rows,
)
from gausscov_io.base.account import Account
from gausscov_io.base.messages import Audience, InputError, Message, Option
from gausscov_io.base.options import Reading, checked_reading
from gausscov_io.cells.sheet import Sheet
from gausscov_io.columns import kinds
from gausscov_io.matrices.detection import is_anndata_file, open_in_place
from gausscov_io.matrices.stored import Stored
from gausscov_io.models.cell_values import offsets_of, usable_rows, values_of
from gausscov_io.models.new_rows import NewRows, rows_in_matrix, rows_in_memory, rows_in_table
from gausscov_io.models.remembered import layouts_to_try, with_meanings
from gausscov_io.models.saving import INVERSE_LINKS
from gausscov_io.reading import as_paths


class Model:
    """A saved model. `target` names what it predicts, and `columns` what it needs for that.

    `notes` are those of its fits, such as the warning that the selection may be noise.
    """

    def __init__(self, record: dict[str, Any]) -> None:
        self._record = record
        self.target: str | None = record.get("target")
        self.classes: list[str] | None = record["classes"]
        self.notes: list[str] = record.get("notes", [])
        self.columns: list[str] = [column["name"] for column in record["columns"]]

    def __repr__(self) -> str:
        return f"Model of {self.target or 'y'!r} on {len(self.columns)} columns"

    def predict(self, X: Any, **options: Any) -> np.ndarray:
        """Return the fitted value of each row, or its class if there are more than two.

        Parameters
        ----------
        X : a file's path, or anything that `gausscov_core.stepwise` takes. Columns are found by
            name, or by position if the model was made on a table without names.
        options : those of `gausscov predict`, as keywords. For X in memory there are only three.
            `as_is` finds a variant by its name where its position differs.
            `missing` is "mean" for the means of the data that the model was fitted to, or
            "drop-rows" for NaN in a row with a gap. `offset` is a column's name, a number, or a
            value for each row. By default it is the column that the fit had.
        """
        account, offset = Account(), options.pop("offset", None)
        if isinstance(X, str | PathLike) or _is_list_of_paths(X):
            table = self.table_for_file(as_paths(X), checked_reading(**options), account, offset)
        else:
            table = self._table_for_memory(X, account, offset, **options)
        for doubt in account.doubts(Audience.PYTHON):
            warnings.warn(doubt, stacklevel=2)
        return table["prediction"]

    def table_for_file(
        self, paths: list[Path], reading: Reading, account: Account, offset: Any = None
    ) -> dict[str, Any]:
        """Return the columns that `gausscov predict` prints. They have a row for each sample."""
        _check_options(reading)
        saved, offset = self._record.get("reading", {}), self._offset(offset)
        reading = with_meanings(reading, saved, self.columns)
        if (stored := self._opened(paths, reading, account)) is not None:
            rows = rows_in_matrix(stored, self._record["columns"], reading, account)
            return self._named_table(rows, offset, account)
        failures = []
        for layout in layouts_to_try(reading, saved):
            attempt = Account()
            try:
                table = self._named_table(rows_in_table(paths[0], layout, attempt), offset, attempt)
            except InputError as error:
                failures.append((attempt, error))
                continue
            vars(account).update(vars(attempt))
            _tell_of_layout(layout, reading, account)
            return table
        # The attempt that came furthest has the real cause.
        attempt, failure = max(failures, key=lambda each: each[0].covariates is not None)
        vars(account).update(vars(attempt))
        raise failure

    def _opened(self, paths: list[Path], reading: Reading, account: Account) -> Stored | None:
        """Return a matrix that is read in place, in the layer and orientation of the fit."""
        saved = self._record.get("reading", {})
        if is_anndata_file(paths[0]):
            reading = replace(reading, sheet=reading.sheet or saved.get("layer"))
        elif paths[0].name.endswith((".mtx", ".mtx.gz")) and saved.get("transpose"):
            reading = replace(reading, transpose=True)
        return open_in_place(paths, reading, account)

    def _named_table(self, rows: NewRows, offset: Any, account: Account) -> dict[str, Any]:
        places, sheet = self._places_in(rows), rows.sheet
        naming = [column for column in kinds.sample_names(rows.by_name) if column not in places]
        if sheet.names[:2] == ["IID", "FID"]:  # an IID may recur in other families
            naming = [0]
        table = {"sample": np.array(sheet.labels(naming[0]), object)} if naming else {}
        table |= self._predictions(sheet, places, rows.policy, account, offset)
        account.ledger.rows.used = len(sheet)
        if not len(sheet.empty_rows):
            return table
        nothing = sheet.with_rows([-1])
        if rows.policy == "mean" and offset is None:
            fillers = self._predictions(nothing, places, "mean", Account(), None)
        else:
            fillers = {k: [np.nan if v.dtype.kind == "f" else ""] for k, v in table.items()}
        before = np.searchsorted(np.asarray(sheet.slots), list(sheet.empty_rows))
        columns = {k: np.insert(v, before, fillers.get(k, [""])[0]) for k, v in table.items()}
        if naming:
            own = before + np.arange(len(before))
            columns["sample"][own] = list(sheet.empty_rows.values())
        return columns

    def _table_for_memory(
        self, X: Any, account: Account, offset: Any, missing: str | None = None, as_is: bool = False
    ) -> dict[str, Any]:
        reading = checked_reading(missing=missing, as_is=as_is)
        _check_options(reading)
        reading = with_meanings(reading, self._record.get("reading", {}), [])
        rows = rows_in_memory(X, self._record, reading, account)
        if (offset := self._offset(offset)) is not None:
            offset = offset_of_new_rows(X, offset, len(rows.sheet))
        return self._predictions(rows.sheet, self._places_in(rows), rows.policy, account, offset)

    def _offset(self, given: Any) -> Any:
        """Return the offset that the user gave, or else the name of the fit's, or None."""
        saved = self._record.get("offset")
        if given is None and saved and saved["name"] is None:
            raise InputError(
                "the model was fitted with an offset. Give that of these rows with "
                "{option.offset}, or {option.offset:0} for none",
                target=self.target,
            )
        return saved["name"] if given is None and saved else given

    def _places_in(self, rows: NewRows) -> list[int]:
        """Return the sheet's column for each of the model's."""
        width, sheet = self._record["unnamed_width"], rows.by_name
        if not sheet.has_header and width not in (None, len(sheet.names)):
            raise InputError(
                "without a header the table must have the {expected} columns that the model was "
                "made on, the target's too if it was among them, but it has {width}",
                expected=width,
                width=len(sheet.names),
            )
        places, lacking = [], []
        for index, column in enumerate(self._record["columns"]):
            matches, (number, count) = sheet.matching(column["name"]), column["occurrence"]
            if len(matches) == 1 and column.get("source") == OF_SAMPLES:
                number = count = 1  # a gene or a variant may have had its name too
            if index in rows.known:
                places.append(rows.known[index])
            elif not matches:
                lacking.append(column["name"])
            elif len(matches) != count or number > count:
                raise InputError(
                    "the table has {found} columns called {column!r}, and that of the model had "
                    "{expected}",
                    found=len(matches),
                    column=column["name"],
                    expected=count,
                )
            else:
                places.append(matches[number - 1])
        if lacking:
            is_a_row = bool(sheet.names) and lacking[0] in sheet.labels(0)
            hint = Message(" If variables are in rows, add {option.transpose}.") if is_a_row else ""
            raise InputError(
                "the model needs {columns}, which the table lacks.{hint}",
                columns=lacking,
                hint=hint,
            )
        return places

    def _predictions(
        self, sheet: Sheet, places: list[int], policy: str | None, account: Account, offset: Any
    ) -> dict[str, Any]:
        account.covariates = len(places)
        pairs = zip(self._record["columns"], places, strict=True)
        values = [values_of(column, sheet, place) for column, place in pairs]
        offsets = offsets_of(offset, sheet, policy, account)
        levels = offsets + self._record["fits"][0]["intercept"]
        if self._record["link"] == "log" and (levels > LARGEST_LOG_EXPOSURE).any():
            check_log_exposures(offsets[~np.isnan(offsets)])
        scores = self._scores(values, offsets)
        is_usable = usable_rows(sheet, places, policy, account) & ~np.isnan(offsets)
        scores = {label: np.where(is_usable, each, np.nan) for label, each in scores.items()}
        if None not in scores:
            best = np.array(list(scores))[np.argmax(list(scores.values()), axis=0)]
            by_class = {f"score {label}": each for label, each in scores.items()}
            return {"prediction": np.where(is_usable, best, "")} | by_class
        if not self.classes:
            return {"prediction": scores[None]}
        labels = np.where(scores[None] > 0.5, self.classes[1], self.classes[0])
        return {"prediction": scores[None], "class": np.where(is_usable, labels, "")}

    def _scores(self, values: list[Floats], offset: Floats) -> dict[str | None, Floats]:
        """Return the mean of the fits of each class, or of all under None."""
        fitted: dict[str | None, list[Floats]] = {}
        for fit in self._record["fits"]:
            eta = offset + float(fit["intercept"])
            for term in fit["terms"]:
                factors = [self._factor_values(factor, values) for factor in term["factors"]]
                eta += term["coefficient"] * np.prod(factors, axis=0)
            fitted.setdefault(fit["class"], []).append(INVERSE_LINKS[self._record["link"]](eta))
        return {label: np.mean(each, axis=0) for label, each in fitted.items()}

    def _factor_values(self, factor: dict[str, Any], values: list[Floats]) -> Floats:
        """Return a column, or the dummy of one of its levels, with the saved mean in its gaps."""
        own, levels = values[factor["column"]], self._record["columns"][factor["column"]]["levels"]
        known = own == levels.index(factor["level"]) if levels else own
        return np.where(np.isnan(own), factor.get("mean", np.nan), known)


def _is_list_of_paths(X: Any) -> bool:
    return isinstance(X, list | tuple) and bool(X) and isinstance(X[0], str | PathLike)


def _tell_of_layout(layout: Reading, given: Reading, account: Account) -> None:
    taken = [f.name for f in fields(Reading) if getattr(layout, f.name) != getattr(given, f.name)]
    if taken:
        values = [getattr(layout, name) for name in taken]
        options = [
            Option(k, None if v is True else str(v)) for k, v in zip(taken, values, strict=True)
        ]
        template = (
            "Read as the model's data were: " + ", ".join(f"{{{name}}}" for name in taken) + "."
        )
        account.notice(template, **dict(zip(taken, options, strict=True))).is_routine = True


def _check_options(reading: Reading) -> None:
    chooses_columns = (
        reading.exclude or reading.include or reading.target or reading.maf or reading.extract
    )
    if chooses_columns or reading.categorical or reading.missing == "drop-columns":
        raise InputError("the model says which columns it needs, and which are categories")
