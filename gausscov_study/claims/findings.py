"""Group the claims that disagree by their cause, and set a second reading's values beside them."""

from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from statistics import median
from typing import Any, NamedTuple

from gausscov_study.claims import rules
from gausscov_study.claims.catalogue import Cell
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.verdicts import Outcome, quoting, summarise
from gausscov_study.errors import InputError
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.settings import read_yaml

# From the worst.
CAUSES = {
    "open": "we have found no cause",
    "program": "the authors' code departs from their text",
    "ambiguous": "the text leaves a choice, or is at odds with itself",
    "misprint": "a slip in the paper",
    "chance": "a true random claim misses now and then",
}
_UNLISTED: dict[str, Any] = {
    "id": "unexplained",
    "title": "Differences that the reference does not have",
    "cause": "open",
    "text": "No finding covers these. With other seeds or sizes, a few claims miss by chance.",
    "claims": {"*": None},
}


class Evidence(NamedTuple):
    """A claim that a finding is about, and the second reading's value for it, if there is one."""

    outcome: Outcome
    other: Outcome | None


@dataclass(frozen=True)
class Finding:
    """`evidence` also has the claims that agree, because a second reading may spoil them."""

    id: str
    title: str
    cause: str
    text: str
    reading: str = ""
    readings: int | None = None
    evidence: list[Evidence] = field(default_factory=list)

    @property
    def disagreements(self) -> list[Outcome]:
        return [outcome for outcome, _ in self.evidence if outcome.disagrees]

    @property
    def size(self) -> str:
        """How far the printed values are from ours."""
        ratios = [_ratio(outcome) for outcome in self.disagreements]
        numbers = sorted(ratio for ratio in ratios if ratio is not None)
        parts = [_as_gap(numbers[-1])] if numbers else []
        if len(numbers) > 2:
            parts = [f"typically {_as_gap(median(numbers))}, at most {parts[0]}"]
        elif len(numbers) == 2 and _as_gap(numbers[0]) != parts[0]:
            parts = [f"{_as_gap(numbers[0])} and {parts[0]}"]
        if others := [
            o for o, ratio in zip(self.disagreements, ratios, strict=True) if ratio is None
        ]:
            parts.append(
                "other covariates" if _names_columns(others[0].cell) else "one side has none"
            )
        return "; ".join(parts)


def findings_of(outcomes: list[Outcome], measured: Measured) -> list[Finding]:
    """Those with a claim that disagrees in this run. A claim belongs to the first that names it."""
    left, findings = [outcome for outcome in outcomes if outcome.verdict], []
    for entry in [*read_yaml(CONFIG / "findings.yaml"), _UNLISTED]:
        if entry["cause"] not in CAUSES:
            raise InputError(f"finding {entry['id']}: cause must be one of {', '.join(CAUSES)}")
        evidence = [
            Evidence(outcome, _under_reading(outcome.cell, address, measured))
            for outcome in left
            for pattern, address in entry["claims"].items()
            if fnmatchcase(outcome.cell.id, pattern)
            and (entry is not _UNLISTED or outcome.disagrees)
        ]
        taken = {outcome.cell.id for outcome, _ in evidence}
        left = [outcome for outcome in left if outcome.cell.id not in taken]
        described = {key: value for key, value in entry.items() if key != "claims"}
        described["text"] = quoting(entry["text"], measured)
        finding = Finding(**described, evidence=evidence)
        if finding.disagreements:
            findings.append(finding)
    return findings


def _under_reading(cell: Cell, pattern: str | None, measured: Measured) -> Outcome | None:
    address = (pattern or "").format(*cell.column.split("-"), row=cell.row, column=cell.column)
    return (
        Outcome(cell, "", *summarise(measured.values[address]))
        if address in measured.values
        else None
    )


def _names_columns(cell: Cell) -> bool:
    return cell.row.startswith("column") or " " in cell.printed


def _ratio(outcome: Outcome) -> float | None:
    """The larger of the printed and the computed value over the smaller."""
    printed = rules.parse(outcome.cell.printed)
    if _names_columns(outcome.cell) or not printed or not isinstance(outcome.computed, float):
        return None
    smaller, larger = sorted([abs(printed.value), abs(outcome.computed)])
    return larger / smaller if smaller else None


def _as_gap(ratio: float) -> str:
    if ratio >= 1.95:
        return f"a factor of {float(f'{ratio:.2g}'):g}"
    return f"{float(f'{100 * (ratio - 1):.2g}'):g}%"
