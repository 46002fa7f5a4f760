"""Write docs/errata.md's tables from the findings of the reference. `--check` only compares."""

import sys

from gausscov_io.base.writing import write_text
from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.findings import CAUSES, Finding
from gausscov_study.claims.measurements import Measured
from gausscov_study.report.tables import computed_text, markdown
from gausscov_study.storage.paths import PACKAGES, REFERENCE

PAGE = PACKAGES / "docs" / "errata.md"
MARKER = "<!-- scripts/write_errata.py writes all that follows. -->\n"


def page() -> str:
    run = Assessment(Measured.load(REFERENCE))
    parts = [PAGE.read_text("utf-8").partition(MARKER)[0] + MARKER]
    for cause, meaning in CAUSES.items():
        if findings := [finding for finding in run.findings if finding.cause == cause]:
            parts += [f"## `{cause}`: {meaning}\n", *(_section(each, run) for each in findings)]
    return "\n".join(parts)


def _section(finding: Finding, run: Assessment) -> str:
    facts = [finding.text, f"Size: {finding.size}."]
    if finding.readings:
        facts.append(f"Readings tried: {finding.readings}.")
    facts += [f"It changes a conclusion: {each.text}" for each in run.changes[finding.id]]
    rows = [["Claim", "Printed", "Ours", finding.reading]]
    rows += [
        [
            ours.cell.id,
            ours.cell.printed,
            computed_text(ours),
            computed_text(other) if other else "",
        ]
        for ours, other in finding.evidence
        if ours.disagrees
    ]
    table = markdown([row if finding.reading else row[:3] for row in rows])
    return f"### {finding.title}\n\n{' '.join(facts)}\n\n{table}"


if __name__ == "__main__":
    if "--check" not in sys.argv:
        write_text(PAGE, page())
    elif page() != PAGE.read_text("utf-8"):
        sys.exit("docs/errata.md is out of date: run scripts/write_errata.py")
