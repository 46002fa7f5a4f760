"""How a run ends in the terminal: the scoreboard, what is missing, and where the report is."""

import csv
from collections import Counter

from gausscov_io.base.writing import printable
from gausscov_study.errors import InputError
from gausscov_study.report import scoreboard
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import read_record


def say_what_was_found(plan: Plan) -> None:
    print(*map(printable, closing_lines(plan)), sep="\n")


def say_what_the_witnesses_found(plan: Plan) -> bool:
    """Return whether they recomputed any claim, and all agree."""
    from gausscov_study.claims.witnesses import Witnessed  # slow to import, and seldom needed

    witnessed = Witnessed.load(plan.results)
    assert witnessed is not None
    files = f"Witnesses: {(plan.results / 'witnesses.csv').resolve()}"
    print("", *map(printable, witnessed.lines()), "", printable(files), sep="\n")
    return bool(witnessed.recomputed) and not witnessed.disagreements


def closing_lines(plan: Plan) -> list[str]:
    summary = _study_lines(plan) if plan.study else _scoreboard_lines(plan)
    report = f"Report: {(plan.results / 'report.html').resolve()}"
    table = plan.results / "table.md"
    shown = table.read_text(encoding="utf-8").splitlines() if "paper" in plan.study else []
    parts = [shown, summary, _missing_lines(plan), [report]]
    return [line for part in parts if part for line in ["", *part]]


def why_the_report_is_left(plan: Plan) -> str:
    first, *others = sorted(plan.outdated)
    names = f"{first} and {len(others)} more" if others else first
    return (
        f"claims.csv, the article and the report in {plan.results.resolve()} stay as they are, "
        f"and will not show this run. They are of a larger one, whose results for {names} are "
        "out of date. Run all experiments to renew them, or choose another folder."
    )


def check_that_there_were_data(plan: Plan) -> None:
    """One failed draw leaves a study standing. A design that fails on all of them is at fault."""
    rows = _rows(plan, "results.csv") if plan.study else []
    drawn = {row["design"] for row in rows if row["status"] != "no_draw"}
    if failed := next((row for row in rows if row["design"] not in drawn), None):
        raise InputError(f"{failed['message']}. None of its draws succeeded")


def has_a_result(plan: Plan) -> bool:
    return not plan.study or any(row["status"] == "ok" for row in _rows(plan, "results.csv"))


def _scoreboard_lines(plan: Plan) -> list[str]:
    counts = scoreboard.count_rows(_rows(plan, "claims.csv"))
    lines = [" " * 15 + "".join(f"{paper:>12}" for paper in counts)]
    for grade in scoreboard.GRADES:
        label = scoreboard.label(grade)
        lines.append(f"{label:15}" + "".join(f"{c[grade]:12}" for c in counts.values()))
    return lines


def _study_lines(plan: Plan) -> list[str]:
    rows = _rows(plan, "results.csv")
    counts = Counter(row["status"] for row in rows)
    lines = [
        f"{len(rows)} rows: {counts['ok']} ok, {counts['failed']} failed, "
        f"{counts['timeout']} timed out, {counts['not_run']} not run."
    ]
    lines += read_record(plan.results / "provenance.json").get("notes", [])
    troubled = [row for row in rows if row["status"] in ("failed", "timeout")]
    first_messages = {row["method"]: row["message"] for row in reversed(troubled)}
    for method, count in Counter(row["method"] for row in troubled).items():
        lines.append(f"  {method}: {count} without a result. {first_messages[method]}")
    if counts["failed"] or counts["no_draw"]:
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
