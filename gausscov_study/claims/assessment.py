"""All that follows from a run's measurements: verdicts, findings and conclusions."""

from functools import cached_property
from pathlib import Path

import pandas as pd

from gausscov_study.claims import columns
from gausscov_study.claims.catalogue import claims_of, first_printings, load_tables
from gausscov_study.claims.conclusions import Conclusion, conclusions_of
from gausscov_study.claims.findings import CAUSES, Finding, findings_of
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.notes import as_text
from gausscov_study.claims.verdicts import Outcome, judge
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.settings import read_yaml


class Assessment:
    """Verdicts and findings come from the run alone. Conclusions may draw on `reference`."""

    def __init__(self, measured: Measured, reference: Path | None = None) -> None:
        self.measured, self.tables, self._reference = measured, load_tables(), reference
        self.outcomes = {c.id: judge(c, measured) for table in self.tables for c in table.cells}
        self.claims = [outcome for outcome in self.outcomes.values() if outcome.verdict]
        self.repeats = first_printings(claims_of(self.tables))
        self._findings = findings_of(self.claims, measured)
        self.finding_of = {o.cell.id: f for f in self._findings for o in f.disagreements}
        self.evidence = {name: each.evidence_for(name) for name, each in self.finding_of.items()}

    @property
    def distinct(self) -> list[Outcome]:
        """The claims, with a number that is printed in several places counted once."""
        return [outcome for outcome in self.claims if outcome.cell.id not in self.repeats]

    def note_on(self, claim: str) -> str:
        finding, note = self.finding_of.get(claim), self.outcomes[claim].note
        return f"{note} {finding.statement_for(claim)}" if finding else note

    @cached_property
    def filled(self) -> "Assessment":
        """This run, with the reference's values wherever that has more runs or the full design."""
        measured = self.measured.filled_from_folder(self._reference)
        return self if measured.borrowed == self.measured.borrowed else Assessment(measured)

    @cached_property
    def conclusions(self) -> list[Conclusion]:
        if self.filled is not self:
            return self.filled.conclusions
        return conclusions_of(self.outcomes, self.measured)

    @cached_property
    def changes(self) -> dict[str, list[Conclusion]]:
        """By finding, the conclusions whose mark would be another if its claims agreed."""
        changes = {}
        for finding in self._findings:
            claims = {outcome.cell.id for outcome in finding.disagreements}
            changes[finding.id] = [
                each for each in self.conclusions if each.mark_if_agreeing(claims) != each.mark
            ]
        return changes

    @cached_property
    def findings(self) -> list[Finding]:
        """Worst first: those that change a conclusion, then by cause, then by their claims."""
        return sorted(
            self._findings,
            key=lambda f: (
                not self.changes[f.id],
                list(CAUSES).index(f.cause),
                -f.n_claims,
            ),
        )

    @cached_property
    def formulas(self) -> list[dict[str, str]]:
        """The slips in formulas and settings, which have no claim. Each has `place` and `text`."""
        return read_yaml(CONFIG / "formulas.yaml")

    def claims_table(self) -> pd.DataFrame:
        described, rows = ("id", "paper", "locator", "description", "kind", "printed"), []
        for outcome in self.claims:
            name = outcome.cell.id
            finding, evidence = self.finding_of.get(name), self.evidence.get(name, "")
            rows.append(
                {key: getattr(outcome.cell, key) for key in described}
                | {
                    "computed": as_text(outcome.computed),
                    "standard_error": as_text(outcome.standard_error, digits=4),
                    "verdict": outcome.verdict,
                    "note": self.note_on(name),
                    "finding": finding.id if finding else "",
                    "cause": "open" if evidence == "none" else finding.cause if finding else "",
                    "repeats": self.repeats.get(name, ""),
                    "evidence": evidence,
                    "under_reading": finding.reading if finding and evidence == "explained" else "",
                    "loose": str(outcome.is_loose).lower()
                    if outcome.verdict == "consistent"
                    else "",
                }
            )
        return pd.DataFrame(rows)[list(columns.CLAIMS)]

    def conclusions_table(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "id": each.id,
                "paper": each.paper,
                "text": each.text,
                "mark": each.mark,
                "scope": str(each.scope),
                "kind": "example" if each.is_example else "main",
                "cases": len(each.cases),
                "failures": each.count(False),
                "checks": " ".join(f"{c.text}: {c.tally}." for c in each.checks),
                "uses_reference": each.is_borrowed,
                "undecided": each.count(None),
                "generalises": each.generalises,
            }
            for each in self.conclusions
        )[list(columns.CONCLUSIONS)]

    def findings_table(self) -> pd.DataFrame:
        rows = [
            (
                *(each.id, each.title, each.cause, each.evidence, each.statement),
                *(each.n_claims, each.reading),
                *(each.n_mended, each.n_unmended, each.n_spoilt, each.n_readings),
                each.objections,
                " ".join(conclusion.id for conclusion in self.changes[each.id]),
                each.n_predicted,
            )
            for each in self.findings
        ]
        return pd.DataFrame(rows, columns=list(columns.FINDINGS))
