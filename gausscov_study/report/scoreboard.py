"""The verdicts, and their count by paper."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gausscov_study.claims.assessment import Assessment

# The verdicts, and after `consistent` the part of it that is loose.
GRADES = {
    "reproduced": "agrees to the printed digits",
    "consistent": "agrees within simulation error",
    "loose": "consistent, but an error of 25% could have passed too",
    "erratum": "a misprint, and the value that the papers imply holds",
    "differs": "does not agree",
    "inconclusive": "too few runs to tell",
    "not_checkable": "its set-up is not stated well enough",
    "not_run": "data or experiment missing",
    "shown": "a time or a quotation, not judged",
}
COLOURS = {
    "reproduced": "#0b62a4",
    "consistent": "#58a6dc",
    "loose": "#c5e0f3",
    "erratum": "#f0b400",
    "differs": "#c4321f",
    "inconclusive": "#a9a9a9",
    "not_checkable": "#b79bd1",
    "not_run": "white",
    "shown": "#e4e4e4",
}
Counts = dict[str, Counter[str]]


def label(grade: str) -> str:
    """Return the name of a row of the scoreboard."""
    return "of these, loose" if grade == "loose" else grade


def count(claims: Iterable[tuple[str, str, bool]]) -> Counts:
    """From paper, grade and whether the claim repeats another: by paper, in all, and distinct."""
    counts: Counts = defaultdict(Counter)
    distinct: Counter[str] = Counter()
    for paper, grade, is_repeat in claims:
        rows = ["consistent", "loose"] if grade == "loose" else [grade]
        counts[paper].update(rows)
        distinct.update([] if is_repeat else rows)
    return {**counts, "all": sum(counts.values(), Counter()), "distinct": distinct}


def count_claims(run: "Assessment") -> Counts:
    return count((each.cell.paper, each.grade, each.cell.id in run.repeats) for each in run.claims)


def count_rows(rows: Iterable[Mapping[str, str]]) -> Counts:
    """Return the counts of the rows of a `claims.csv`."""
    return count(
        (row["paper"], "loose" if row["loose"] == "true" else row["verdict"], bool(row["repeats"]))
        for row in rows
    )
