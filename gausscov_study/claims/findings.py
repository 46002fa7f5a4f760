"""Group the claims that disagree by their cause, and weigh the evidence for that cause."""

from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from statistics import median
from typing import Any, NamedTuple

from gausscov_study.claims import rules
from gausscov_study.claims.catalogue import Cell
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.notes import counted
from gausscov_study.claims.verdicts import Outcome, judge, quoting
from gausscov_study.errors import InputError
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.settings import read_yaml

# From the worst. Each is a kind of cause, and `EVIDENCE` says how sure we are of it.
CAUSES = {
    "open": "no cause found",
    "program": "a computation other than the one described",
    "ambiguous": "a choice that the text leaves open",
    "misprint": "a slip in print",
    "chance": "the chance that a true random claim misses",
}
# The evidence is graded for each claim. A finding declares `shown`, `inferred` or `none`.
EVIDENCE = {
    "shown": "the cause is in the authors' code, or follows from the papers' own numbers",
    "explained": "one switch gives it, and two or more numbers besides the one that suggested it",
    "inferred": "a second reading gives it, but nothing shows that the authors did so",
    "none": "we have no reading that gives it",
}
# Of the numbers that a reading gives, one is taken to have suggested it.
_PREDICTIONS_NEEDED = 2

_UNLISTED: dict[str, Any] = {
    "id": "unexplained",
    "title": "Differences that the reference does not have",
    "cause": "open",
    "evidence": "none",
    "text": "No finding covers these. With other seeds or sizes, a few claims miss by chance.",
    "claims": {"*": None},
}


def evidence_word(evidence: str) -> str:
    """Return its name in prose. There `shown` is a verdict, and must not mean a second thing."""
    return "established" if evidence == "shown" else evidence


class Pair(NamedTuple):
    """A claim under the text's reading, and under the finding's second reading if it has one."""

    ours: Outcome
    other: Outcome | None
    # False for a claim that only tests the second reading.
    belongs: bool = True


@dataclass(frozen=True)
class Finding:
    """docs/contributing.md explains the fields. `pairs` also has claims that agree."""

    id: str
    title: str
    cause: str
    declared_evidence: str
    text: str = ""
    explanation: str = ""
    against: str = ""
    reading: str = ""
    tried: dict[str, int] = field(default_factory=dict)
    switches: int = 1
    pairs: list[Pair] = field(default_factory=list)

    @property
    def disagreements(self) -> list[Outcome]:
        return [pair.ours for pair in self.pairs if pair.belongs and pair.ours.disagrees]

    @property
    def n_claims(self) -> int:
        return len(self.disagreements)

    @property
    def shown_pairs(self) -> list[Pair]:
        return [pair for pair in self.pairs if pair.ours.disagrees or pair.other]

    @property
    def evidence(self) -> str:
        """A cause that brings no claim into agreement is only a guess."""
        is_guess = self.declared_evidence == "inferred" and not self.n_mended
        return "none" if is_guess else self.declared_evidence

    @property
    def n_predicted(self) -> int:
        """How many printed numbers its reading gives that were not used to find it.

        A reading that was picked from several, or has several switches, used them all.
        """
        if self.evidence != "inferred" or self.n_readings > 1 or self.switches > 1:
            return 0
        return (
            len(
                {
                    (each.cell.measure, each.cell.listed or each.cell.printed)
                    for each in self._mended
                }
            )
            - 1
        )

    def evidence_for(self, claim: str) -> str:
        if self.evidence != "inferred":
            return self.evidence
        if claim not in [each.cell.id for each in self._mended]:
            return "none"
        is_explained = self.n_predicted >= _PREDICTIONS_NEEDED and self.n_mended > self.n_spoilt
        return "explained" if is_explained else "inferred"

    def statement_for(self, claim: str) -> str:
        evidence = self.evidence_for(claim)
        if evidence == "none" and self.evidence != "none":
            return "We have found no cause: the reading of its finding does not give it."
        if evidence == "explained":
            return f"It agrees under a second reading, {self.explanation}. {self._credit}"
        return self.statement

    @property
    def statement(self) -> str:
        """The cause, in words as strong as its evidence."""
        if self.evidence == "shown":
            return f"The cause is {self.explanation}."
        if self.evidence == "none":
            guess = (
                f" It may be {self.explanation}, but that is a guess." if self.explanation else ""
            )
            return f"We have found no cause.{guess}"
        grade = self._credit or "That is our inference."
        return f"The difference is consistent with {self.explanation}. {grade}"

    @property
    def _credit(self) -> str:
        if all(self.evidence_for(each.cell.id) != "explained" for each in self._mended):
            return ""
        count = self.n_predicted + 1
        return f"That one switch gives {count} printed numbers, so we count them as explained."

    @property
    def _mended(self) -> list[Outcome]:
        return [other for other in self._disagreements_reread if other.agrees]

    @property
    def n_mended(self) -> int:
        """How many of its disagreements agree under the second reading."""
        return len(self._mended)

    @property
    def n_unmended(self) -> int:
        return self.n_claims - self.n_mended

    @property
    def n_spoilt(self) -> int:
        """How many claims agree under the text's reading, and do not under the second."""
        return sum(bool(p.ours.agrees and p.other and p.other.disagrees) for p in self.pairs)

    @property
    def n_readings(self) -> int:
        return sum(self.tried.values()) or int(bool(self.reading))

    @property
    def achievement(self) -> str:
        """What the second reading achieves."""
        if not self.reading:
            return ""
        text = (
            f"The second reading brings {self.n_mended} of {counted(self.n_claims, 'claim')} into "
            f"agreement, and leaves {self.n_unmended or 'none'}."
        )
        gaps = [_ratios(each) for each in (self.disagreements, self._disagreements_reread)]
        if self.n_unmended and all(gaps):
            before, after = (_as_gap(median(each)) for each in gaps)
            text += f" It takes the typical gap from {before} to {after}."
        return text

    @property
    def support(self) -> str:
        """What the second reading achieves, and how many were tried."""
        kinds = ", ".join(f"{count} {what}" for what, count in self.tried.items())
        listed = f" ({kinds})" if len(self.tried) > 1 else ""
        tried = f"Readings tried: at least {self.n_readings}{listed}." if self.n_readings else ""
        return f"{self.achievement} {tried}".strip()

    @property
    def objections(self) -> str:
        """What speaks against the cause: first what the run counts, then what we know."""
        others = [pair for pair in self.pairs if not pair.belongs and pair.ours.disagrees]
        missed = sum(bool(pair.other and not pair.other.agrees) for pair in others)
        sentences = []
        if self.reading and self.n_unmended:
            sentences.append(
                f"It does not account for {counted(self.n_unmended, 'claim')} of its own."
            )
        if self.n_spoilt:
            sentences.append(
                f"It spoils {counted(self.n_spoilt, 'claim')} that the text's reading gives."
            )
        if missed:
            sentences.append(f"It also misses {counted(missed, 'claim')} to which it should apply.")
        return " ".join([*sentences, self.against]).strip()

    @property
    def size(self) -> str:
        """How far the printed values are from ours, as a sentence."""
        first, *others = self.disagreements
        if not others:
            return f"The paper prints {first.cell.printed}, and we get {first.computed_text}."
        ratios = _ratios(self.disagreements)
        if len(ratios) < 2:
            return f"We differ from the paper in {counted(self.n_claims, 'claim')}."
        typical, largest = _as_gap(median(ratios)), _as_gap(max(ratios))
        if typical == largest:
            return f"The printed values and ours differ by {largest}."
        return (
            f"The printed values and ours typically differ by {typical}, and at most by {largest}."
        )

    @property
    def _disagreements_reread(self) -> list[Outcome]:
        return [p.other for p in self.pairs if p.belongs and p.ours.disagrees and p.other]


def findings_of(outcomes: list[Outcome], measured: Measured) -> list[Finding]:
    """Return those with a claim that disagrees. A claim belongs to the first that names it."""
    left, findings = list(outcomes), []
    for entry in [*read_yaml(CONFIG / "findings.yaml"), _UNLISTED]:
        _check_entry(entry)
        pool = [each for each in left if each.disagrees] if entry is _UNLISTED else left
        pairs = _pairs(entry["claims"], pool, measured, belongs=True)
        taken = {pair.ours.cell.id for pair in pairs}
        left = [outcome for outcome in left if outcome.cell.id not in taken]
        pairs += _pairs(entry.get("also", {}), outcomes, measured, belongs=False)
        described = {key: value for key, value in entry.items() if key not in ("claims", "also")}
        for key in described.keys() & {"text", "against"}:
            described[key] = quoting(described[key], measured)
        finding = Finding(declared_evidence=described.pop("evidence"), **described, pairs=pairs)
        if finding.disagreements:
            findings.append(finding)
    return findings


def _check_entry(entry: dict[str, Any]) -> None:
    name = f"finding {entry['id']}"
    for key, allowed in (("cause", CAUSES), ("evidence", ("shown", "inferred", "none"))):
        if entry.get(key) not in allowed:
            raise InputError(f"{name}: {key} must be one of {', '.join(allowed)}")
    has_cause = entry["cause"] != "open"
    if has_cause != (entry["evidence"] != "none") or has_cause != ("explanation" in entry):
        raise InputError(f"{name}: a cause needs evidence and an explanation, and `open` has none")
    if entry["evidence"] == "inferred" and "against" not in entry:
        raise InputError(f"{name}: say in `against` what speaks against the inferred cause")


def _pairs(
    readings: dict[str, str | None], outcomes: list[Outcome], measured: Measured, belongs: bool
) -> list[Pair]:
    """`readings` has the address of the second reading for each pattern of claims."""
    return [
        Pair(outcome, _under_reading(outcome.cell, address, measured), belongs)
        for outcome in outcomes
        for pattern, address in readings.items()
        if fnmatchcase(outcome.cell.id, pattern) and not outcome.cell.not_checkable
    ]


def _under_reading(cell: Cell, pattern: str | None, measured: Measured) -> Outcome | None:
    address = (pattern or "").format(*cell.column.split("-"), row=cell.row, column=cell.column)
    if address not in measured.values:
        return None
    # A formula of the second reading may be random where the text's is not.
    is_random = cell.kind == "exact" and len(set(measured.values[address])) > 1
    kind = "draw" if is_random else cell.kind
    return judge(replace(cell, measure=address, kind=kind, corrected="", caveat=""), measured)


def _ratios(outcomes: list[Outcome]) -> list[float]:
    """Return the larger of printed and computed over the smaller, where both are quantities."""
    ratios = []
    for outcome in outcomes:
        printed = rules.parse(outcome.cell.printed)
        is_gene = outcome.cell.row.startswith("column")
        if printed and printed.value and isinstance(outcome.computed, float) and not is_gene:
            smaller, larger = sorted([abs(printed.value), abs(outcome.computed)])
            ratios += [larger / smaller] if smaller else []
    return ratios


def _as_gap(ratio: float) -> str:
    if ratio >= 1.95:
        return f"a factor of {float(f'{ratio:.2g}'):g}"
    return f"{float(f'{100 * (ratio - 1):.2g}'):g}%"
