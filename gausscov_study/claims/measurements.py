"""All that a run measured, as one tidy table. Verdicts, tables and figures come from it alone."""

import gzip
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from gausscov_io.base.writing import atomic_path
from gausscov_study.claims.columns import MEASUREMENTS
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import FOR_WITNESS, read_record, read_sealed
from gausscov_study.storage.settings import read_yaml
from gausscov_study.values import Floats

if TYPE_CHECKING:  # each table is a job, and importing pandas would take most of its time
    import pandas as pd

COLUMNS = list(MEASUREMENTS)


@dataclass
class Measured:
    """Values by the address experiment/case/key, and why some are absent or fall short."""

    values: dict[str, list[Any]]
    not_run: dict[str, str] = field(default_factory=dict)
    reduced: dict[str, str] = field(default_factory=dict)
    # The addresses whose values are another run's.
    borrowed: frozenset[str] = frozenset()

    @classmethod
    def from_table(cls, table: "pd.DataFrame", provenance: dict[str, Any]) -> "Measured":
        cells = table.value.astype(object).where(table.value.notna(), table.text).to_numpy()
        rows = table.groupby(["experiment", "case", "key"], sort=False).indices
        values = {"/".join(address): cells[places].tolist() for address, places in rows.items()}
        runs = provenance["experiments"]
        not_run = {
            f"{e}/{case}": why for e, run in runs.items() for case, why in run["not_run"].items()
        }
        reduced = {name: run["reduced"] for name, run in runs.items() if run["reduced"]}
        return cls(values, not_run, reduced)

    @classmethod
    def from_results(cls, plan: Plan, experiments: Iterable[str]) -> "Measured":
        """Return what these experiments measured, from their own files."""
        measured = cls({})
        for name in sorted(experiments):
            record = read_sealed(plan.result_file(name))
            rows = sorted(_rows(name, record), key=lambda row: (row[1], row[3]))  # as in the table
            for _, case, _, key, number, text in rows:
                values = measured.values.setdefault(f"{name}/{case}/{key}", [])
                values.append(text if math.isnan(number) else number)
            measured.not_run |= {f"{name}/{case}": why for case, why in record["not_run"].items()}
            if reduced := plan.experiments[name].reduced:
                measured.reduced[name] = reduced
        return measured

    @classmethod
    def load(cls, results: Path) -> "Measured":
        provenance = read_record(results / "provenance.json")
        return cls.from_table(read_table(results / "measurements.csv.gz"), provenance)

    def filled_from(self, other: "Measured") -> "Measured":
        """Return these values, but the other run's wherever it has more runs or the full design."""
        borrowed = {
            address: values
            for address, values in other.values.items()
            if len(values) > len(self.values.get(address, []))
            or address.partition("/")[0] in self.reduced
        }
        reduced = {name: why for name, why in self.reduced.items() if name in other.reduced}
        return Measured(self.values | borrowed, self.not_run, reduced, frozenset(borrowed))

    def filled_from_folder(self, results: Path | None) -> "Measured":
        if results is None or not (results / "provenance.json").is_file():
            return self
        return self.filled_from(Measured.load(results))

    @property
    def is_whole(self) -> bool:
        """Whether it has every experiment of the papers. A run of some alone has not."""
        measured = {address.partition("/")[0] for address in [*self.values, *self.not_run]}
        return measured >= read_yaml(CONFIG / "experiments.yaml").keys() and not self.reduced

    def numbers(self, address: str) -> Floats:
        return np.array(self.values[address], dtype=float)

    def why_absent(self, address: str) -> str:
        reason = self.not_run.get(address.rpartition("/")[0])
        experiment = address.partition("/")[0]
        if not reason:
            return f"This run has none from {experiment}."
        # The rest of a dataset's reason is the remedy, which the command prints.
        file, is_missing, _ = reason.partition(" is not available")
        return f"Its data, {file}, could not be had." if is_missing else f"The reason: {reason}."


def gather(plan: Plan) -> "pd.DataFrame":
    import pandas as pd

    names = [name for name, spec in plan.experiments.items() if not spec.parent]
    rows = [row for name in names for row in _rows(name, read_sealed(plan.result_file(name)))]
    table = pd.DataFrame(rows, columns=COLUMNS).astype({"value": float})
    return table.sort_values(["experiment", "case", "key", "replicate"], kind="stable")


def _rows(name: str, record: dict[str, Any]) -> Iterator[tuple[str, str, int, str, float, str]]:
    for case, replicate, measured in record["results"]:
        for key, value in measured.items():
            if key.endswith(FOR_WITNESS):
                continue
            if isinstance(value, str):
                yield name, case, replicate, key, np.nan, value
                continue
            for number in value if isinstance(value, list) else [value]:
                yield name, case, replicate, key, float(f"{number:.11g}"), ""


def write_table(table: "pd.DataFrame", path: Path) -> None:
    write_gzip(path, table.to_csv(index=False, float_format="%.11g", lineterminator="\n"))


def write_gzip(path: Path, text: str) -> None:
    with atomic_path(path) as temporary:
        temporary.write_bytes(gzip.compress(text.encode(), compresslevel=6, mtime=0))


def read_table(path: Path) -> "pd.DataFrame":
    import pandas as pd

    texts = dict.fromkeys(("experiment", "case", "key", "text"), str)
    return pd.read_csv(path, dtype=texts, keep_default_na=False, na_values={"value": [""]})
