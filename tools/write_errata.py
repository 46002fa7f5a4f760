"""Write what the README and docs/errata.md say of the reference. `--check` only compares.

Each page keeps its own text, except between the two markers.
"""

import sys
from collections import Counter

from gausscov_io.base.writing import write_text
from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.findings import CAUSES, Finding
from gausscov_study.claims.measurements import Measured
from gausscov_study.report import scoreboard
from gausscov_study.report.tables import markdown
from gausscov_study.storage.paths import PACKAGES, REFERENCE

START, END = "<!-- tools/write_errata.py writes from here. -->\n", "<!-- To here. -->\n"


def readme(run: Assessment) -> list[str]:
    marks = [["Paper", "Conclusion, in our words", "On its own designs", "Pass, undecided, fail"]]
    for each in run.conclusions:
        text = f"An example: {each.text}" if each.is_example else each.text
        cases = ", ".join(str(each.count(passes)) for passes in (True, None, False))
        marks.append([each.paper, text, each.mark, cases])
    counts = scoreboard.count_claims(run)["distinct"]
    verdicts = [
        [scoreboard.label(grade), str(counts[grade]), meaning]
        for grade, meaning in scoreboard.GRADES.items()
        if counts[grade]
    ]
    evidence = Counter(run.evidence.get(outcome.cell.id) for outcome in run.distinct)
    return [
        markdown(marks),
        "![Each printed number as a square, by paper, table and verdict](docs/claims.png)\n",
        markdown([["Verdict", "Numbers", "Meaning"], *verdicts]),
        "A number that is printed twice counts once. Of those that disagree, "
        f"[the errata](docs/errata.md) establish the cause of {evidence['shown']},\n"
        f"explain {evidence['explained']} by a reading that predicts, infer one for "
        f"{evidence['inferred']}, and have none for {evidence['none']}.\n",
    ]


def errata(run: Assessment) -> list[str]:
    slips = "".join(f"- **{slip['place']}.** {slip['text']}\n" for slip in run.formulas)
    parts = ["## Formulas and settings\n", slips]
    for cause, meaning in CAUSES.items():
        if findings := [finding for finding in run.findings if finding.cause == cause]:
            parts += [f"## `{cause}`: {meaning}\n", *(_section(each, run) for each in findings)]
    return parts


def _section(finding: Finding, run: Assessment) -> str:
    sentences = [finding.size, finding.text, finding.statement, finding.support]
    sentences += [
        f"It changes a conclusion, which now {each.mark}: {each.text}"
        for each in run.changes[finding.id]
    ]
    paragraphs = [f"### {finding.title}", " ".join(filter(None, sentences))]
    if finding.objections:
        paragraphs.append(f"Against it: {finding.objections}")
    rows = [["Claim", "Printed", "Ours", finding.reading]]
    for ours, other, _ in finding.shown_pairs:
        if ours.disagrees or (other and other.disagrees):
            reread = other.computed_text + " (agrees)" * other.agrees if other else ""
            rows.append([ours.cell.id, ours.cell.printed, ours.computed_text, reread])
    table = markdown([row if finding.reading else row[:3] for row in rows])
    return "\n\n".join([*paragraphs, table])


def main() -> None:
    run = Assessment(Measured.load(REFERENCE))
    for name, parts in (("README.md", readme(run)), ("docs/errata.md", errata(run))):
        text = (PACKAGES / name).read_text("utf-8")
        before, after = text.partition(START)[0], text.partition(END)[2]
        current = before + "\n".join([START, *parts, END]) + after
        if "--check" not in sys.argv:
            write_text(PACKAGES / name, current)
        elif current != text:
            sys.exit(f"{name} is out of date: run tools/write_errata.py")


if __name__ == "__main__":
    main()
