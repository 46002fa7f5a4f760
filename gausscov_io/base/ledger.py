"""The fate of every row and column of a file: it is used, or set aside for a reason."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any


@dataclass
class Tally:
    """Each number is counted where it arises, so that their sum is a check."""

    in_file: int = 0
    used: int = 0
    set_aside: Counter[str] = field(default_factory=Counter)

    def record(self) -> dict[str, Any]:
        return {"in_file": self.in_file, "used": self.used, "set_aside": dict(+self.set_aside)}


@dataclass
class Ledger:
    """Rows are those below the header. In a table that has been turned, they are its samples."""

    rows: Tally = field(default_factory=Tally)
    columns: Tally = field(default_factory=Tally)

    def turn(self) -> None:
        self.rows, self.columns = self.columns, self.rows

    def record(self) -> dict[str, Any]:
        return {"rows": self.rows.record(), "columns": self.columns.record()}
