"""How a run ends in the terminal: the scoreboard and what is missing, or what went wrong."""

import csv
from collections import Counter
from pathlib import Path

from gausscov_study.report import scoreboard
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import read_record
from gausscov_study.workflow.jobs import NOTE
from gausscov_study.workflow.schedule import Schedule

_LOG_LINES = 15


def closing_lines(plan: Plan) -> list[str]:
    if not plan.receipt.is_file():  # Snakemake was asked for some other target
        return []
    logs = sorted((plan.work / "logs").glob("*.log"))
    notes = {line: None for log in logs for line in _lines(log) if line.startswith(NOTE)}
    summary = _study_lines(plan) if plan.study else _scoreboard_lines(plan)
    report = f"Report: {(plan.results / 'report.html').resolve()}"
    parts = [list(notes), summary, _missing_lines(plan), [report]]
    return [line for part in parts if part for line in ["", *part]]


def has_a_result(plan: Plan) -> bool:
    return not plan.study or any(row["status"] == "ok" for row in _rows(plan, "results.csv"))


def failure_lines(plan: Plan) -> list[str]:
    """The end of the log of each job that started and left no output."""
    lines = []
    for job in Schedule(plan).jobs():
        log = plan.log_of(job.output)
        if log.is_file() and not job.output.exists():
            told = _lines(log) or ["It ended without a message. It may have run out of memory."]
            lines += ["", f"Failed: {job.title}. From {log.resolve()}:", *told[-_LOG_LINES:]]
    return lines


def _scoreboard_lines(plan: Plan) -> list[str]:
    rows = _rows(plan, "claims.csv")
    counts = scoreboard.count((row["paper"], row["verdict"], bool(row["repeats"])) for row in rows)
    lines = [" " * 13 + "".join(f"{paper:>12}" for paper in counts)]
    for verdict in scoreboard.VERDICTS:
        lines.append(f"{verdict:13}" + "".join(f"{c[verdict]:12}" for c in counts.values()))
    return lines


def _study_lines(plan: Plan) -> list[str]:
    rows = _rows(plan, "results.csv")
    counts = Counter(row["status"] for row in rows)
    lines = [
        f"{len(rows)} rows: {counts['ok']} ok, {counts['failed']} failed, "
        f"{counts['timeout']} timed out, {counts['not_run']} not run."
    ]
    troubled = [row for row in rows if row["status"] in ("failed", "timeout")]
    first_messages = {row["method"]: row["message"] for row in reversed(troubled)}
    for method, count in Counter(row["method"] for row in troubled).items():
        lines.append(f"  {method}: {count} without a result. {first_messages[method]}")
    if counts["failed"]:
        tracebacks = (plan.results / "failures.txt").resolve()
        lines.append(f"The next run tries the failures again. Tracebacks: {tracebacks}")
    if counts["timeout"]:
        lines.append("Time-outs are tried again when `timeout` is raised or the method changes.")
    return lines


def _missing_lines(plan: Plan) -> list[str]:
    provenance = read_record(plan.results / "provenance.json")
    datasets = {name: d["missing"] for name, d in provenance["datasets"].items() if "missing" in d}
    reasons = [why for run in provenance["experiments"].values() for why in run["not_run"].values()]
    reasons += [method.get("unavailable") for method in plan.study.get("methods", [])]
    others = [why for why in dict.fromkeys(reasons) if why and why not in datasets.values()]
    lines = [f"Missing dataset {name}: {why}." for name, why in datasets.items()]
    return lines + [f"Not run: {why}." for why in others]


def _rows(plan: Plan, name: str) -> list[dict[str, str]]:
    with (plan.results / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _lines(log: Path) -> list[str]:
    return log.read_text(errors="replace").strip().splitlines()
