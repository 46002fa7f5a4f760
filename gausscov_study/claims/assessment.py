"""All that follows from a run's measurements: verdicts, findings and conclusions."""

from functools import cached_property
from pathlib import Path

import pandas as pd

from gausscov_study.claims.catalogue import claims_of, first_printings, load_tables
from gausscov_study.claims.conclusions import Conclusion, changed_by, conclusions_of, is_decided
from gausscov_study.claims.findings import CAUSES, Finding, findings_of
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.rules import MIN_RUNS_TO_DIFFER
from gausscov_study.claims.verdicts import Outcome, as_text, judge


class Assessment:
    def __init__(self, measured: Measured, reference: Path | None = None) -> None:
        """What this run leaves undecided is taken from `reference` for the conclusions alone."""
        self.measured, self.tables, self._reference = measured, load_tables(), reference
        self.outcomes = {c.id: judge(c, measured) for table in self.tables for c in table.cells}
        self.claims = [outcome for outcome in self.outcomes.values() if outcome.verdict]
        self.repeats = first_printings(claims_of(self.tables))
        self._findings = findings_of(self.claims, measured)
        self.finding_of = {o.cell.id: f for f in self._findings for o in f.disagreements}

    @cached_property
    def borrowed(self) -> dict[str, Outcome]:
        """The reference's outcomes, for the cells that it decides and this run does not."""
        if self._reference is None or not (self._reference / "provenance.json").is_file():
            return {}
        theirs, found = Measured.load(self._reference), {}
        for name, ours in self.outcomes.items():
            counts = [
                len(each.values.get(ours.cell.measure, [])) for each in (self.measured, theirs)
            ]
            is_thin = not ours.verdict and counts[0] < MIN_RUNS_TO_DIFFER <= counts[1]
            if (is_thin or not is_decided(ours)) and is_decided(other := judge(ours.cell, theirs)):
                found[name] = other
        return found

    @cached_property
    def conclusions(self) -> list[Conclusion]:
        return conclusions_of(self.outcomes | self.borrowed)

    @cached_property
    def changes(self) -> dict[str, list[Conclusion]]:
        """By finding, the conclusions that it changes."""
        return {f.id: changed_by(f, self.outcomes | self.borrowed) for f in self._findings}

    @cached_property
    def findings(self) -> list[Finding]:
        """Worst first: those that change a conclusion, then by cause, then by their claims."""
        return sorted(
            self._findings,
            key=lambda f: (
                not self.changes[f.id],
                list(CAUSES).index(f.cause),
                -len(f.disagreements),
            ),
        )

    def claims_table(self) -> pd.DataFrame:
        described, rows = ("id", "paper", "locator", "description", "kind", "printed"), []
        for outcome in self.claims:
            finding = self.finding_of.get(outcome.cell.id)
            rows.append(
                {key: getattr(outcome.cell, key) for key in described}
                | {
                    "computed": as_text(outcome.computed),
                    "standard_error": as_text(outcome.standard_error, digits=4),
                    "verdict": outcome.verdict,
                    "note": f"{outcome.note} {finding.title}.".strip() if finding else outcome.note,
                    "finding": finding.id if finding else "",
                    "cause": finding.cause if finding else "",
                    "repeats": self.repeats.get(outcome.cell.id, ""),
                }
            )
        return pd.DataFrame(rows)
