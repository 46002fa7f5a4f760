"""One check of a conclusion: its cases, and whether each passes, fails or is undecided."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import filter as matching
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from gausscov_study.claims import rules
from gausscov_study.claims.choices import load_audit
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.notes import counted
from gausscov_study.claims.studies import Estimate, Facts, study_designs
from gausscov_study.claims.verdicts import Outcome

# By how much of its bound ours may be worse, unless the check has a margin of its own.
MARGIN = 0.25
LEVEL = 0.95
PASSES, IN_PART, FAILS, UNDECIDED = "passes", "passes in part", "fails", "is undecided"
Entry = dict[str, Any]


class Effect(NamedTuple):
    """Our mean and its bound, with the interval for ours minus the bound.

    `sign` is 1 if ours should be at most the bound, and -1 if at least.
    """

    ours: float
    bound: float
    lower: float
    upper: float
    sign: int

    @property
    def shortfall(self) -> tuple[float, float]:
        """How far ours is on the wrong side: as a share of the larger value, and as it is."""
        worse = self.sign * (self.ours - self.bound)
        return worse / (max(abs(self.ours), abs(self.bound)) or 1), worse

    @property
    def difference(self) -> str:
        text = _number(self.ours - self.bound)
        is_random = self.lower < self.upper
        return f"{text} ({_number(self.lower)} to {_number(self.upper)})" if is_random else text

    def passes(self, margin: float) -> bool | None:
        """Return None if the interval reaches to both sides of the margin."""
        best, worst = sorted([self.sign * self.lower, self.sign * self.upper])
        allowed = margin * abs(self.bound)
        return True if worst <= allowed else False if best > allowed else None


@dataclass(frozen=True)
class Case:
    """Our value in one design beside its bound, or one claim beside its printed value."""

    label: str
    ours: str
    bound: str
    passes: bool | None
    is_borrowed: bool = False
    # It is None for a claim.
    effect: Effect | None = None

    def __str__(self) -> str:
        difference = f", a difference of {self.effect.difference}" if self.effect else ""
        return f"{self.ours} against {self.bound}{difference} [{self.label}]"


@dataclass(frozen=True)
class Check:
    text: str
    cases: list[Case]
    margin: float = MARGIN

    def those(self, passes: bool | None) -> list[Case]:
        return [case for case in self.cases if case.passes is passes]

    @property
    def n_worse(self) -> int:
        """In how many cases our mean is on the wrong side of the bound, by however little."""
        return sum(case.effect.shortfall[1] > 0 for case in self.cases if case.effect)

    @property
    def result(self) -> str:
        if failures := self.those(False):
            return FAILS if 2 * len(failures) >= len(self.cases) else IN_PART
        return PASSES if 2 * len(self.those(True)) > len(self.cases) else UNDECIDED

    @property
    def tally(self) -> str:
        """Such as `passes in 4 of 9 cases, fails in 2, is undecided in 3`."""
        text = f"passes in {len(self.those(True))} of {counted(len(self.cases), 'case')}"
        for word, cases in ((FAILS, self.those(False)), (UNDECIDED, self.those(None))):
            text += f", {word} in {len(cases)}" if cases else ""
        return text

    @property
    def effects(self) -> str:
        """The tally in a sentence, and then how large the differences are."""
        shortfalls = {case: case.effect.shortfall for case in self.cases if case.effect}
        ranked = sorted(shortfalls, key=shortfalls.__getitem__)
        sentences = [f"{self.text}: {self.tally}."]
        if len(ranked) > 2:
            sentences.append(f"The mean is on the wrong side in {self.n_worse}.")
            sentences.append(f"The middle case has {ranked[len(ranked) // 2]}.")
        if ranked:
            sentences.append(f"{'The worst' if ranked[1:] else 'It'} has {ranked[-1]}.")
        return " ".join(sentences)


class _Comparison(NamedTuple):
    label: str
    ours: Estimate
    bound: Estimate
    sign: int
    is_borrowed: bool = False


def check_of(entry: Entry, outcomes: dict[str, Outcome], measured: Measured) -> Check:
    if "claims" in entry:
        return Check(entry["text"], list(_claim_cases(entry, outcomes, measured)))
    found = [each for table in entry.get("tables", []) for each in _in_tables(table, measured)]
    found += _in_studies(entry["studies"], measured) if "studies" in entry else []
    margin = entry.get("margin", MARGIN)
    cases = [_compared(comparison, entry.get("times", 1), margin) for comparison in found]
    return Check(entry["text"], cases, margin)


def is_picked(facts: Facts, rule: Any) -> bool:
    """Return whether a design meets all conditions of a rule, or of any rule in a list."""
    if isinstance(rule, list):
        return any(is_picked(facts, each) for each in rule)
    return all(key in facts and _meets(facts[key], wanted) for key, wanted in (rule or {}).items())


def _meets(value: Any, wanted: Any) -> bool:
    if isinstance(wanted, dict):
        return wanted.get("at_least", -math.inf) <= value <= wanted.get("at_most", math.inf)
    return value in wanted if isinstance(wanted, list) else value == wanted


def _compared(comparison: _Comparison, times: float, margin: float) -> Case:
    """The interval is Student's. Runs on the same draws are paired."""
    label, ours, bound, sign, is_borrowed = comparison
    if ours.runs is not None and bound.runs is not None and ours.n_runs == bound.n_runs:
        error = Estimate.of(ours.runs - times * bound.runs).error
    else:
        error = math.hypot(ours.error, times * bound.error)
    counts, reach = [each.n_runs for each in (ours, bound) if each.n_runs > 1], 0.0
    if counts:
        # Runs that never varied do not rule out a rare jump of 1: the rule of three.
        reach = error * special.stdtrit(min(counts) - 1, (1 + LEVEL) / 2) or 3 / min(counts)
    limit = times * bound.mean
    effect = Effect(ours.mean, limit, ours.mean - limit - reach, ours.mean - limit + reach, sign)
    passes = effect.passes(margin if counts else 0.0)
    return Case(label, _number(ours.mean), _number(limit), passes, is_borrowed, effect)


def _number(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.3g}"


def _bound_of(entry: Entry) -> tuple[Any, int]:
    return (entry["at_most"], 1) if "at_most" in entry else (entry["at_least"], -1)


def _in_tables(table: Entry, measured: Measured) -> Iterator[_Comparison]:
    """Yield a comparison for each case that has both sides. A fitted reading is no evidence."""
    bound, sign = _bound_of(table)
    patterns = [each for each in (table["ours"], bound) if isinstance(each, str)]
    cases = [found.split("/")[1] for found in matching(measured.values, _summands(patterns[0])[0])]

    def parts_of(case: str) -> list[str]:
        return [part for each in patterns for part in _summands(each.replace("*", case))]

    cases = [
        case
        for case in cases
        if case in table.get("cases", cases)
        and all(p in measured.values and not load_audit().is_fitted(p) for p in parts_of(case))
    ]
    is_single = table.get("pooled") or "*" not in table["ours"]
    for group in [cases] if is_single and cases else [[case] for case in cases]:
        sides = [
            Estimate.of(np.hstack([_runs(each.replace("*", case), measured) for case in group]))
            for each in patterns
        ]
        yield _Comparison(
            table["name"] if is_single else f"{table['name']}, {group[0]}",
            sides[0],
            sides[1] if isinstance(bound, str) else Estimate(bound),
            sign,
            is_borrowed=any(not measured.borrowed.isdisjoint(parts_of(case)) for case in group),
        )


def _summands(address: str) -> list[str]:
    """Return the addresses that one such as `tutorials/t1/nu10.fp+fn` adds up."""
    first, *others = address.split("+")
    stem = first[: max(first.rfind("."), first.rfind("/")) + 1]
    return [first, *(stem + other for other in others)]


def _runs(address: str, measured: Measured) -> np.ndarray:
    return np.sum([measured.numbers(part) for part in _summands(address)], axis=0)


def _in_studies(entry: Entry, measured: Measured) -> Iterator[_Comparison]:
    """The bound is a number, the address of a measurement, or the names of a rival."""
    wanted, sign = _bound_of(entry)
    for design in study_designs():
        ours = design.score_of(entry["ours"], entry["score"])
        if isinstance(wanted, list):
            bound = design.score_of(wanted, entry["score"])
        elif isinstance(wanted, str):
            bound = Estimate.of(_runs(wanted, measured)) if wanted in measured.values else None
        else:
            bound = Estimate(wanted)
        is_wanted = is_picked(design.facts, entry.get("among"))
        if ours and bound and is_wanted and not is_picked(design.facts, entry.get("except", [])):
            yield _Comparison(f"{design.study} study, {design.label}", ours, bound, sign)


def _claim_cases(entry: Entry, outcomes: dict[str, Outcome], measured: Measured) -> Iterator[Case]:
    names = [name for pattern in entry["claims"] for name in matching(outcomes, pattern)]
    for outcome in map(outcomes.__getitem__, dict.fromkeys(names)):
        cell = outcome.cell
        if cell.printed and not cell.not_checkable:
            passes, is_borrowed = _supports(outcome, entry), cell.measure in measured.borrowed
            yield Case(cell.id, outcome.computed_text, cell.printed, passes, is_borrowed)


def _supports(outcome: Outcome, entry: Entry) -> bool | None:
    """Return whether our value agrees with the printed one, or is better for the conclusion.

    A loose agreement says little, so it leaves the case undecided unless ours is the better.
    """
    if not outcome.is_decided:
        return None
    if outcome.verdict != "differs" and not outcome.is_loose:
        return True
    return _is_better(outcome, entry) or (None if outcome.is_loose else False)


def _is_better(outcome: Outcome, entry: Entry) -> bool:
    printed, ours = rules.parse(outcome.cell.printed), outcome.computed
    if printed is None or not isinstance(ours, float):
        return False
    match entry["direction"]:
        case "lower":
            return ours <= printed.value
        case "higher":
            return ours >= printed.value
        case "same_side":
            return (ours < entry["level"]) == (printed.value < entry["level"])
    return False
