"""What each format that is read in place offers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from gausscov_cli.reading import roles
from gausscov_cli.reading.account import Account
from gausscov_cli.reading.formats import read_sheet
from gausscov_cli.reading.join import joined
from gausscov_cli.reading.options import Reading
from gausscov_cli.reading.sheet import Sheet
from gausscov_core.candidates.base import Candidates
from gausscov_core.engine.arrays import Floats, Ints
from gausscov_study.errors import InputError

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
    """`samples` has a row for each row of the matrix, and `names` are those of its columns."""

    samples: Sheet
    names: list[str]

    @abstractmethod
    def candidates(
        self, rows: Ints, columns: Ints, reading: Reading, account: Account
    ) -> tuple[Candidates, Ints]:
        """This part of the matrix, without gaps, and those of `columns` that remain in it."""

    @abstractmethod
    def values(self, rows: Ints, columns: Ints, alleles: list[Any]) -> Floats:
        """A few columns as a matrix with NaN in its gaps. A model has counted these alleles."""

    def with_defaults(self, reading: Reading) -> Reading:
        return reading

    def sample_policy(self, reading: Reading) -> str | None:
        """For gaps in the target and in the included columns."""
        return reading.missing

    def response(
        self, sheet: Sheet, reading: Reading, account: Account, has_targets: bool = True
    ) -> tuple[Sheet, list[int]]:
        """The response file with a row for each of `sheet`, and its columns that are targets."""
        assert reading.response
        other = read_sheet(reading.response, reading.of_response, account)
        targets = roles.response_columns(other, reading, account) if has_targets else []
        return joined(sheet, other, targets, reading, account)[0], targets

    def target(self, column: Sheet, reading: Reading, account: Account) -> roles.Target:
        is_declared = any(map(column.matching, reading.categorical))
        return roles.Target(column, is_declared or bool(column.factors))


def refuse_options(reading: Reading, kind: str, *but: str) -> None:
    for field in fields(Reading):
        if field.name in _ABOUT_LAYOUT and field.name not in but:
            if getattr(reading, field.name) != field.default:
                raise InputError(f"--{field.name.replace('_', '-')} does not apply to {kind}")


def sheet_of_names(heading: str, names: list[str]) -> Sheet:
    values, places = np.full((len(names), 1), np.nan), np.arange(1, len(names) + 1)
    return Sheet([heading], values, {0: dict(enumerate(names))}, "sample", places)
