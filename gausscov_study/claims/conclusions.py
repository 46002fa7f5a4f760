"""Mark the papers' main conclusions, from the claims and the neutral study."""

import csv
import math
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cache
from typing import Any

from gausscov_study.claims.findings import Finding
from gausscov_study.claims.verdicts import Outcome
from gausscov_study.storage.paths import CONFIG, REFERENCE
from gausscov_study.storage.settings import read_yaml

RULE = (
    "A check on claims passes if nine in ten of them agree, errata included. A comparison passes "
    "unless it fails by more than two standard errors, and one in our study must pass in nine in "
    "ten of its designs. A conclusion holds if all its checks pass, and holds in part if at least "
    "half do. One that is claimed for all respects does not hold once a check fails."
)
_SHARE, _STANDARD_ERRORS = 0.9, 2
Outcomes = dict[str, Outcome]


@dataclass(frozen=True)
class Check:
    """`passes` is None if it cannot be decided. `rows` are the study's: design and two means."""

    text: str
    passes: bool | None
    detail: str
    cells: list[str] = field(default_factory=list)
    rows: list[tuple[str, float, float, bool]] = field(default_factory=list)
    methods: tuple[str, str] = ("", "")


@dataclass(frozen=True)
class Conclusion:
    id: str
    paper: str
    text: str
    checks: list[Check]
    is_universal: bool = False

    @property
    def mark(self) -> str:
        decided = [check.passes for check in self.checks if check.passes is not None]
        if all(decided):
            return "holds" if len(decided) == len(self.checks) else "not decided"
        is_partial = 2 * sum(decided) >= len(decided) and not self.is_universal
        return "holds in part" if is_partial else "does not hold"


def conclusions_of(outcomes: Outcomes) -> list[Conclusion]:
    return [
        Conclusion(
            **entry | {"paper": paper, "checks": [_check(c, outcomes) for c in entry["checks"]]}
        )
        for paper, entries in _catalogue().items()
        for entry in entries
    ]


def changed_by(finding: Finding, outcomes: Outcomes) -> list[Conclusion]:
    """The conclusions whose mark would be another if the finding's claims agreed."""
    mended = {o.cell.id: replace(o, verdict="reproduced") for o in finding.disagreements}
    pairs = zip(conclusions_of(outcomes), conclusions_of(outcomes | mended), strict=True)
    return [now for now, otherwise in pairs if now.mark != otherwise.mark]


def is_decided(outcome: Outcome) -> bool:
    return outcome.computed is not None and outcome.verdict != "inconclusive"


def _check(entry: dict[str, Any], outcomes: Outcomes) -> Check:
    if "study" in entry:
        return _study_check(**entry)
    if "cells" in entry:
        return _comparison(entry, outcomes)
    named = [outcomes[claim] for claim in _matching(tuple(entry["claims"]), tuple(outcomes))]
    judged = [outcome for outcome in named if outcome.agrees or outcome.disagrees]
    agreeing = sum(outcome.verdict != "differs" for outcome in judged)
    is_open = not judged or any(outcome.verdict == "inconclusive" for outcome in named)
    passes = None if is_open else agreeing >= _SHARE * len(judged)
    return Check(
        entry["text"], passes, f"{agreeing} of {len(judged)} agree", [o.cell.id for o in judged]
    )


def _comparison(entry: dict[str, Any], outcomes: Outcomes) -> Check:
    sign, limit = (1, entry["at_most"]) if "at_most" in entry else (-1, entry["at_least"])
    others = limit if isinstance(limit, list) else []
    cells = [*entry["cells"], *others]
    if not all(is_decided(outcomes[cell]) for cell in cells):
        return Check(entry["text"], None, "too few runs", cells)
    value, bound = (
        sum(float(outcomes[c].computed or 0) for c in each) for each in (entry["cells"], others)
    )
    bound = bound if others else limit
    error = math.hypot(*(outcomes[cell].standard_error or 0 for cell in cells))
    passes = sign * (value - bound) <= _STANDARD_ERRORS * error
    return Check(entry["text"], passes, f"{value:.4g} against {bound:.4g}", cells)


def _study_check(text: str, study: str, method: str, against: str, designs: str = "*") -> Check:
    summary, rows = _study_summary(), []
    for (metric, design, own), (mean, error) in summary.items():
        if (metric, own) == (study, method) and fnmatchcase(design, designs):
            other, other_error = summary[metric, design, against]
            rows.append(
                (
                    design,
                    mean,
                    other,
                    mean - other <= _STANDARD_ERRORS * math.hypot(error, other_error),
                )
            )
    passing = sum(row[3] for row in rows)
    passes = passing >= _SHARE * len(rows) if rows else None
    return Check(
        text, passes, f"in {passing} of {len(rows)} designs", rows=rows, methods=(method, against)
    )


@cache
def _matching(patterns: tuple[str, ...], names: tuple[str, ...]) -> list[str]:
    return [name for name in names if any(fnmatchcase(name, pattern) for pattern in patterns)]


@cache
def _catalogue() -> dict[str, Any]:
    return read_yaml(CONFIG / "conclusions.yaml")


@cache
def _study_summary() -> dict[tuple[str, str, str], tuple[float, float]]:
    path = REFERENCE / "neutral" / "summary.csv"
    if not path.is_file():
        return {}
    with path.open(encoding="utf-8", newline="") as file:
        return {
            (row["metric"], row["design"], row["method"]): (
                float(row["mean"]),
                float(row["standard_error"] or 0),
            )
            for row in csv.DictReader(file)
        }
