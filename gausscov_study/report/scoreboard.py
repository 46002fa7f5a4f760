"""How a run ends in the terminal: the count of verdicts by paper, or what went wrong."""

import csv
from collections import Counter, defaultdict
from collections.abc import Iterable

from gausscov_study.workflow.plan import Plan

VERDICTS = {
    "reproduced": "agrees to the printed digits",
    "consistent": "agrees within simulation error",
    "erratum": "a misprint, and the corrected value holds",
    "differs": "does not agree",
    "inconclusive": "too few runs to tell",
    "not_run": "data or experiment missing",
    "shown": "a time or a quotation, not judged",
}


def count(verdicts: Iterable[tuple[str, str]]) -> dict[str, Counter[str]]:
    """From pairs of paper and verdict."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for paper, verdict in verdicts:
        counts[paper][verdict] += 1
    return {**counts, "all": sum(counts.values(), Counter())}


def closing_lines(plan: Plan) -> str:
    claims, report = plan.results / "claims.csv", plan.results / "report.html"
    lines = []
    if claims.is_file() and not plan.study:
        with claims.open(encoding="utf-8", newline="") as file:
            counts = count((row["paper"], row["verdict"]) for row in csv.DictReader(file))
        lines = ["", " " * 13 + "".join(f"{paper:>12}" for paper in counts)]
        for verdict in VERDICTS:
            lines.append(f"{verdict:13}" + "".join(f"{c[verdict]:12}" for c in counts.values()))
    if report.is_file():
        lines += ["", f"Report: {report.resolve()}"]
    return "\n".join(lines)


def failure_lines(plan: Plan, since: float) -> str:
    """The end of each log of this run. A job that succeeds leaves its log empty."""
    lines = []
    for log in sorted((plan.work / "logs").glob("*.log")):
        if log.stat().st_mtime >= since and (text := log.read_text(errors="replace").strip()):
            lines += ["", f"{log.resolve()}:", *text.splitlines()[-15:]]
    return "\n".join(lines)
