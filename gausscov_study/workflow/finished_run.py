"""A results folder, and whether its tables follow from its own measurements."""

import csv
import math
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.catalogue import UNSTATED_REPLICATIONS, Cell
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.notes import as_text
from gausscov_study.claims.rules import RULES_VERSION
from gausscov_study.claims.verdicts import judge
from gausscov_study.errors import InputError
from gausscov_study.storage.paths import REFERENCE
from gausscov_study.storage.records import read_record

Rows = dict[str, dict[str, str]]


@dataclass
class Discrepancies:
    """`rejudged` are those that a change of the rules explains, and `mismatches` all others."""

    mismatches: list[str] = field(default_factory=list)
    rejudged: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Run:
    folder: Path
    provenance: dict[str, Any]
    measured: Measured
    claims: Rows

    @classmethod
    def load(cls, folder: Path) -> "Run":
        try:
            claims = _rows(folder / "claims.csv")
            return cls(
                folder, read_record(folder / "provenance.json"), Measured.load(folder), claims
            )
        except (OSError, KeyError, EOFError, ValueError, zlib.error) as error:
            raise InputError(
                f"{folder} holds no complete run of the replication: {error}"
            ) from None

    @property
    def rules_version(self) -> int:
        return self.provenance.get("rules_version", 1)

    @property
    def has_earlier_rules(self) -> bool:
        return self.rules_version < RULES_VERSION

    @property
    def is_of_first_release(self) -> bool:
        return not any("finding" in row for row in self.claims.values())

    def missing_dataset(self, claim: Cell) -> str | None:
        """Return the dataset that this claim needs and the run did not have."""
        experiment, case, _ = claim.measure.split("/")
        cases = self.provenance["experiments"].get(experiment, {}).get("cases", {})
        name = cases.get(case, {}).get("dataset")
        return name if "missing" in self.provenance["datasets"].get(name, {}) else None


def check_claims(run: Run, claims: list[Cell]) -> Discrepancies:
    """Return the rows of claims.csv that do not follow from the run's measurements."""
    found = Discrepancies()
    for claim in claims:
        outcome, row = judge(claim, run.measured), run.claims.get(claim.id)
        if row is None:
            if not run.has_earlier_rules:
                found.mismatches.append(f"{claim.id}: claims.csv lacks it")
            continue
        expected = {
            "printed": claim.printed,
            "computed": as_text(outcome.computed),
            "verdict": outcome.verdict,
        }
        wrong = [column for column, value in expected.items() if not _equal(row[column], value)]
        why = _change_of_rules(run, claim, outcome.computed is not None, wrong)
        if run.has_earlier_rules and why:
            if "verdict" in wrong:
                found.rejudged.append(
                    f"{claim.id}: {row['verdict']} then, {outcome.verdict} now: {why}"
                )
            continue
        found.mismatches += [
            f"{claim.id}: claims.csv has {column} {row[column]}, not {expected[column]}"
            for column in wrong
        ]
    return found


def _change_of_rules(run: Run, claim: Cell, is_measured: bool, wrong: list[str]) -> str:
    """Return why today's rules may give another row than an earlier release wrote, if they may."""
    row = run.claims[claim.id]
    if wrong == ["verdict"] and claim.not_checkable:
        return "its set-up is not stated well enough to check it"
    if wrong == ["verdict"] and claim.kind == "mean" and claim.replications > UNSTATED_REPLICATIONS:
        return "the printed means show that the paper made more than 50 runs"
    if run.rules_version > 1:
        return ""
    if claim.revised:
        return claim.revised
    if run.is_of_first_release and (not is_measured or wrong == ["verdict"]):
        return "the first release had other rules and readings"
    if wrong == ["verdict"] and row["verdict"] == "erratum":
        return "an erratum needs a corrected value that follows from the papers"
    if wrong == ["verdict"] and claim.kind in ("mean", "draw") and row["verdict"] == "consistent":
        return "rows are judged whole, and a draw must lie within enough runs"
    return ""


def check_summaries(run: Run) -> list[str]:
    """Return what in conclusions.csv and findings.csv does not follow from the measurements."""
    if run.has_earlier_rules:  # its marks and findings followed other rules
        return []
    is_reference = run.folder.resolve() == REFERENCE.resolve()
    assessment = Assessment(run.measured, None if is_reference else REFERENCE)
    expected = {
        "conclusions.csv": assessment.conclusions_table()[["id", "paper", "text", "mark", "scope"]],
        "findings.csv": assessment.findings_table().drop(columns=["against", "changes"]),
    }
    return [
        line for name, table in expected.items() for line in _differences(run.folder / name, table)
    ]


def _differences(path: Path, expected: pd.DataFrame) -> list[str]:
    try:
        written = _rows(path)
    except (OSError, KeyError, ValueError):
        return [f"{path.name} is missing or damaged"]
    wanted = {row["id"]: row for row in expected.astype(str).to_dict("records")}
    found = [f"{name}: {path.name} lacks it" for name in wanted if name not in written]
    found += [f"{name}: {path.name} has it without cause" for name in written if name not in wanted]
    for name in filter(written.__contains__, wanted):
        for column, value in wanted[name].items():
            if written[name].get(column) != value:
                found.append(
                    f"{name}: {path.name} has {column} {written[name].get(column)}, not {value}"
                )
    return found


def _rows(path: Path) -> Rows:
    with path.open(encoding="utf-8", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def _equal(one: str, other: str) -> bool:
    try:
        return one == other or math.isclose(float(one), float(other), rel_tol=1e-9)
    except ValueError:
        return False
