"""What each format that is read in place offers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.catalogue import Catalogue
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError, Option
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet
from gausscov_io.columns import kinds, roles
from gausscov_io.columns.join import joined
from gausscov_io.formats.detection import read_sheet

_ABOUT_LAYOUT = (
    "transpose",
    "sheet",
    "maf",
    "delimiter",
    "decimal",
    "encoding",
    "header",
    "skip_rows",
)


@dataclass
class Stored(ABC):
    """`samples` has a row for each row of the matrix, and `catalogue` says what its columns are."""

    samples: Sheet
    catalogue: Catalogue

    @property
    def names(self) -> list[str]:
        return self.catalogue.names

    @abstractmethod
    def candidates(
        self, rows: Ints, columns: Ints, reading: Reading, account: Account
    ) -> tuple[Candidates, Ints]:
        """Return this part of the matrix, without gaps, and the `columns` that remain in it."""

    @abstractmethod
    def values(self, rows: Ints, columns: Ints) -> Floats:
        """Return a few columns, which are sorted, with NaN in their gaps."""

    def groupings(self) -> dict[str, Any]:
        """Return the columns of labels that `samples` leaves empty, as no option names them."""
        return {}

    def with_defaults(self, reading: Reading, needs_target: bool) -> Reading:
        """Return the options with this format's own defaults."""
        return reading

    def sample_policy(self, reading: Reading) -> str | None:
        """Return what is done about gaps in the target and in the included columns."""
        return reading.missing

    def response(
        self, sheet: Sheet, reading: Reading, account: Account, has_targets: bool = True
    ) -> tuple[Sheet, list[int]]:
        """Return the response file with a row for each of `sheet`, and the targets in it."""
        assert reading.response
        with account.counting("response"):
            other = read_sheet(reading.response, reading.of_response, account)
        targets = roles.response_columns(other, reading, account) if has_targets else []
        return joined(sheet, other, targets, reading, account)[0], targets

    def covariates(self, sheet: Sheet, path: Path, reading: Reading, account: Account) -> Sheet:
        """Return a file of covariates with a row for each of `sheet`."""
        return covariate_file(sheet, path, reading, account)

    def target(self, column: Sheet, reading: Reading, account: Account) -> roles.Target:
        """Return a column of the samples as a target."""
        is_declared = any(map(column.matching, reading.categorical))
        return roles.Target(column, is_declared or bool(column.factors))


def covariate_file(sheet: Sheet, path: Path, reading: Reading, account: Account) -> Sheet:
    """Return it joined as a response file is. The column of that join counts as an annotation."""
    with account.counting(path.name):
        other = read_sheet(path, reading.of_response, account)
    named_key = other.matching((reading.key or "").split("=")[-1]) if reading.key else []
    other.annotations |= {*kinds.sample_names(other), *kinds.row_numbers(other), *named_key}
    try:
        return joined(sheet, other, [], reading, account)[0]
    except InputError as error:
        raise error.within(path) from None


def refuse_options(reading: Reading, kind: str, *but: str) -> None:
    """Refuse the options about a table's layout, `but` for those that this `kind` of file has."""
    for field in fields(Reading):
        is_given = getattr(reading, field.name) != field.default
        if is_given and field.name in _ABOUT_LAYOUT and field.name not in but:
            raise InputError(
                "{given} does not apply to {kind}", given=Option(field.name), kind=kind
            )


def sheet_of_names(heading: str, names: list[str]) -> Sheet:
    values, places = np.full((len(names), 1), np.nan), np.arange(1, len(names) + 1)
    words = {0: dict(enumerate(names))}
    return Sheet([heading], values, words, "sample", places, slots=places - 1, n_slots=len(names))
