"""Load a model file, and predict with it. The command and Python both come through here."""

import json
import warnings
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.dependence.arguments import offset_of_new_rows
from gausscov_io.base.account import Account
from gausscov_io.base.messages import Audience, InputError, Message
from gausscov_io.base.options import Reading, checked_reading
from gausscov_io.base.schemas import check_against
from gausscov_io.cells.numerals import parse_number
from gausscov_io.cells.sheet import Sheet
from gausscov_io.columns import gaps, kinds
from gausscov_io.columns.data import check_finite
from gausscov_io.columns.row_columns import rows_to_drop
from gausscov_io.models.new_rows import Column, rows_in_file, rows_in_memory
from gausscov_io.models.saving import FORMAT, FORMAT_VERSION, INVERSE_LINKS

_SCHEMA = Path(__file__).with_name("schema.yaml")
# A frame's Booleans are numbers to a fit, and are words in the file that the frame is saved as.
_BOOLEANS = {"true": 1.0, "false": 0.0}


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
        options : those of `gausscov predict`, as keywords. For X in memory there are only two.
            `missing` is "mean" for the means of the data that the model was fitted to, or
            "drop-rows" for NaN in a row with a gap. `offset` is a column's name, a number, or a
            value for each row. By default it is the column that the fit had.
        """
        account, offset = Account(), options.pop("offset", None)
        if isinstance(X, str | PathLike):
            reading = checked_reading(response=options.pop("covariates", None), **options)
            table = self.table_for_file(Path(X), reading, account, offset)
        else:
            table = self._table_for_memory(X, account, offset, **options)
        for doubt in account.doubts(Audience.PYTHON):
            warnings.warn(doubt, stacklevel=2)
        return table["prediction"]

    def table_for_file(
        self, path: Path, reading: Reading, account: Account, offset: Any = None
    ) -> dict[str, Any]:
        """Return the columns that `gausscov predict` prints."""
        _check_options(reading)
        sheet, policy = rows_in_file(path, self._record["columns"], reading, account)
        places = self._places_in(sheet)
        predictions = self._predictions(sheet, places, policy, account, self._offset(offset))
        naming = [column for column in kinds.sample_names(sheet) if column not in places]
        if sheet.names[:2] == ["IID", "FID"]:  # an IID may recur in other families
            naming = [0]
        return ({"sample": sheet.labels(naming[0])} if naming else {}) | predictions

    def _table_for_memory(
        self, X: Any, account: Account, offset: Any, missing: str | None = None
    ) -> dict[str, Any]:
        _check_options(checked_reading(missing=missing))
        columns, width = self._record["columns"], self._record["unnamed_width"]
        sheet, are_genotypes = rows_in_memory(X, columns, width)
        policy = missing or ("mean" if are_genotypes else None)
        if (offset := self._offset(offset)) is not None:
            offset = offset_of_new_rows(X, offset, len(sheet))
        return self._predictions(sheet, self._places_in(sheet), policy, account, offset)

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

    def _places_in(self, sheet: Sheet) -> list[int]:
        """Return the sheet's column for each of the model's."""
        width = self._record["unnamed_width"]
        if not sheet.has_header and width not in (None, len(sheet.names)):
            raise InputError(
                "without a header the table must have the {expected} columns that the model was "
                "made on, the target's too if it was among them, but it has {width}",
                expected=width,
                width=len(sheet.names),
            )
        places, lacking = [], []
        for column in self._record["columns"]:
            matches, (number, count) = sheet.matching(column["name"]), column["occurrence"]
            if not matches:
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
        values = [_values(column, sheet, place) for column, place in pairs]
        offsets = _offsets(offset, sheet, policy, account)
        scores = self._scores(values, offsets)
        is_usable = _usable_rows(sheet, places, policy, account) & ~np.isnan(offsets)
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


def load_model(path: str | PathLike[str]) -> Model:
    """Return the model that `save_model` or `gausscov select --save` wrote. It has `predict`."""
    try:
        record = json.loads(Path(path).read_bytes(), parse_constant=_refuse_constant)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except ValueError as error:
        raise InputError(f"{path} is no model saved by `select --save`: {error}") from None
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError(f"{path} is no model saved by `select --save`")
    if record.get("format_version") not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            "{file} has format version {version}, and this release reads up to {known}. "
            "Update gausscov",
            file=str(path),
            version=record.get("format_version"),
            known=FORMAT_VERSION,
        )
    check_against(record, _SCHEMA, str(path))
    columns = record["columns"]
    for factor in (f for fit in record["fits"] for term in fit["terms"] for f in term["factors"]):
        levels = columns[factor["column"]]["levels"] if factor["column"] < len(columns) else []
        if factor.get("level") not in ([None] if levels is None else levels):
            raise InputError(f"{path} is damaged: it lists no column for the factor {factor}")
    return Model(record)


def _refuse_constant(constant: str) -> None:
    raise ValueError(f"it has {constant} for a number")


def _check_options(reading: Reading) -> None:
    chooses_columns = reading.exclude or reading.include or reading.target or reading.maf
    if chooses_columns or reading.categorical or reading.missing == "drop-columns":
        raise InputError("the model says which columns it needs, and which are categories")


def _usable_rows(sheet: Sheet, places: list[int], policy: str | None, account: Account) -> Bools:
    """Return which rows get a prediction under this policy for gaps."""
    used = np.array(sorted(places), dtype=np.int64)
    if policy == "mean":
        counts = (~sheet.present()[:, used]).sum(axis=0)
        account.notice_cases(
            "Gaps were filled with the model's means in {cases}.",
            (f"{sheet.heading(j)!r} ({n})" for j, n in zip(used, counts, strict=True) if n),
        )
        return np.ones(len(sheet), dtype=bool)
    rows, _ = gaps.complete(sheet, used, np.zeros(len(sheet), dtype=bool), policy, account)
    return np.isin(np.arange(len(sheet)), rows)


def _offsets(offset: Any, sheet: Sheet, policy: str | None, account: Account) -> Floats:
    """Return the offset of each row, with NaN in a gap. The text 0 means none."""
    if not isinstance(offset, str):
        return offset_of_new_rows(None, 0 if offset is None else offset, len(sheet))
    if offset == "0" and not sheet.matching(offset):
        return np.zeros(len(sheet))
    if not sheet.matching(offset) and not offset.isdecimal():
        raise InputError(
            "the model needs the offset {column!r}, which the table lacks. Name its column with "
            "{option.offset}, or use {option.offset:0} for none",
            column=offset,
        )
    place, has_no_target = sheet.find(offset, "offset"), np.zeros(len(sheet), dtype=bool)
    rows_to_drop(sheet, {"offset": place}, has_no_target, policy == "drop-rows", account)
    return _values({"levels": None}, sheet, place)


def _values(column: Column, sheet: Sheet, place: int) -> Floats:
    """Return a column's numbers, or its places among the levels, with NaN in the gaps."""
    if column["levels"] is not None:
        return _codes(column["levels"], sheet, place)
    values = sheet.values[:, place].copy()
    for row, word in sheet.words.get(place, {}).items():
        if word.casefold() not in _BOOLEANS:
            raise InputError(
                "{place}: {cell!r} is not a number", place=sheet.place(row, place), cell=word
            )
        values[row] = _BOOLEANS[word.casefold()]
    check_finite(sheet, values[:, None], np.array([place]))
    return values


def _codes(levels: list[str], sheet: Sheet, place: int) -> Floats:
    """Return each cell's place among the levels. One table's 007 or 1.0 is another's 7 or 1."""
    numbers = [parse_number(level, ".") for level in levels]
    codes: dict[str | None, float] = {None: np.nan} | {level: k for k, level in enumerate(levels)}
    cells = sheet.cells(place)
    for row, cell in enumerate(cells):
        if cell is None or cell in codes:
            continue
        number = parse_number(cell, ".")
        if number is not None and numbers.count(number) == 1:
            codes[cell] = numbers.index(number)
        else:
            raise InputError(
                "{place}: the model has not seen {cell!r}, only {levels}",
                place=sheet.place(row, place),
                cell=cell,
                levels=levels,
            )
    return np.array([codes[cell] for cell in cells], dtype=float)
