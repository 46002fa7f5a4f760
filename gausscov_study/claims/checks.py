"""One check of a conclusion: its cases, whether each lies in the scope, and whether it passes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import filter as matching
from typing import Any, NamedTuple

from scipy import special

from gausscov_study.claims import rules
from gausscov_study.claims.choices import load_audit
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.studies import GENE_DATASETS, Estimate, Facts, study_designs
from gausscov_study.claims.verdicts import Outcome

# The chance that a check of true cases fails any of them.
FALSE_ALARM_RATE = 0.05
PASSES, IN_PART, FAILS, UNDECIDED = "passes", "passes in part", "fails", "is undecided"
Entry = dict[str, Any]


@dataclass(frozen=True)
class Case:
    """Our value in one design beside its bound, or one claim beside its printed value."""

    label: str
    ours: str
    bound: str
    passes: bool | None
    is_inside: bool
    is_borrowed: bool = False
    is_claim: bool = False
    # Our mean, its standard error and the bound, where it is a comparison.
    numbers: tuple[float, float, float] | None = None


@dataclass(frozen=True)
class Check:
    text: str
    cases: list[Case]

    @property
    def inside(self) -> list[Case]:
        return [case for case in self.cases if case.is_inside]

    @property
    def outside(self) -> list[Case]:
        return [case for case in self.cases if not case.is_inside]

    @property
    def failures(self) -> list[Case]:
        return [case for case in self.inside if case.passes is False]

    @property
    def result(self) -> str:
        if self.failures:
            return FAILS if 2 * len(self.failures) >= len(self.inside) else IN_PART
        return PASSES if self.inside and all(case.passes for case in self.inside) else UNDECIDED

    @property
    def tally(self) -> str:
        """Such as `in 4 of 9 cases, and in 2 of 12 outside the scope`."""
        inside, outside = (
            sum(bool(c.passes) for c in each) for each in (self.inside, self.outside)
        )
        text = f"in {inside} of {len(self.inside)} {'case' if len(self.inside) == 1 else 'cases'}"
        if self.outside:
            text += f", and in {outside} of {len(self.outside)} outside the scope"
        return text


class _Comparison(NamedTuple):
    """`sign` is 1 if ours should be at most the bound, and -1 if at least."""

    label: str
    ours: Estimate
    bound: Estimate
    sign: int
    facts: Facts
    is_borrowed: bool = False


def check_of(entry: Entry, designs: Any, outcomes: dict[str, Outcome], measured: Measured) -> Check:
    """Return the check. `designs` is its scope's rule, unless it has one of its own."""
    if "claims" in entry:
        return Check(entry["text"], list(_claim_cases(entry, outcomes, measured)))
    found = [each for table in entry.get("tables", []) for each in _in_tables(table, measured)]
    found += _in_studies(entry["studies"], measured) if "studies" in entry else []
    are_inside = [is_picked(each.facts, entry.get("designs", designs)) for each in found]
    level = FALSE_ALARM_RATE / max(sum(are_inside), 1)
    cases = [
        _compared(comparison, entry.get("times", 1), level, is_inside)
        for comparison, is_inside in zip(found, are_inside, strict=True)
    ]
    return Check(entry["text"], cases)


def is_picked(facts: Facts, rule: Any) -> bool:
    """Return whether a design meets all conditions of a rule, or of any rule in a list."""
    if isinstance(rule, list):
        return any(is_picked(facts, each) for each in rule)
    return all(key in facts and _meets(facts[key], wanted) for key, wanted in (rule or {}).items())


def _meets(value: Any, wanted: Any) -> bool:
    if isinstance(wanted, dict):
        return wanted.get("at_least", -math.inf) <= value <= wanted.get("at_most", math.inf)
    return value in wanted if isinstance(wanted, list) else value == wanted


def _compared(comparison: _Comparison, times: float, level: float, is_inside: bool) -> Case:
    """It fails if ours is on the wrong side by more than a one-sided t-test at `level` allows."""
    label, ours, bound, sign, _, is_borrowed = comparison
    if ours.runs is not None and bound.runs is not None and ours.n_runs == bound.n_runs:
        error = Estimate.of(ours.runs - times * bound.runs).error
    else:
        error = math.hypot(ours.error, times * bound.error)
    counts = [each.n_runs for each in (ours, bound) if each.n_runs > 1]
    allowance = error * special.stdtrit(min(counts) - 1, 1 - level) if counts else 0.0
    limit = times * bound.mean
    passes = bool(sign * (ours.mean - limit) <= allowance)
    texts = _mean_text(ours.mean), _mean_text(limit)
    return Case(
        label, *texts, passes, is_inside, is_borrowed, numbers=(ours.mean, ours.error, limit)
    )


def _mean_text(mean: float) -> str:
    return f"{mean:.0f}" if abs(mean) >= 1000 else f"{mean:.3g}"


def _bound_of(entry: Entry) -> tuple[Any, int]:
    return (entry["at_most"], 1) if "at_most" in entry else (entry["at_least"], -1)


def _in_tables(table: Entry, measured: Measured) -> Iterator[_Comparison]:
    """Yield a comparison for each case that has both sides. A fitted reading is no evidence."""
    bound, sign = _bound_of(table)
    for found in matching(measured.values, _summands(table["ours"])[0]):
        case = found.split("/")[1]
        addresses = [
            each.replace("*", case) for each in (table["ours"], bound) if isinstance(each, str)
        ]
        parts = [part for address in addresses for part in _summands(address)]
        if all(part in measured.values and not load_audit().is_fitted(part) for part in parts):
            sides = [_estimate(address, measured) for address in addresses]
            yield _Comparison(
                f"{table['name']}, {case}" if "*" in table["ours"] else table["name"],
                sides[0],
                sides[1] if isinstance(bound, str) else Estimate(bound),
                sign,
                {"has_genes": case in GENE_DATASETS} | table.get("facts", {}),
                is_borrowed=not measured.borrowed.isdisjoint(parts),
            )


def _summands(address: str) -> list[str]:
    """Return the addresses that one such as `tutorials/t1/nu10.fp+fn` adds up."""
    first, *others = address.split("+")
    stem = first[: max(first.rfind("."), first.rfind("/")) + 1]
    return [first, *(stem + other for other in others)]


def _estimate(address: str, measured: Measured) -> Estimate:
    first, *others = (measured.numbers(part) for part in _summands(address))
    return Estimate.of(sum(others, first))


def _in_studies(entry: Entry, measured: Measured) -> Iterator[_Comparison]:
    """The bound is a number, the address of a measurement, or the names of a rival."""
    wanted, sign = _bound_of(entry)
    for design in study_designs():
        ours = design.score_of(entry["ours"], entry["score"])
        if isinstance(wanted, list):
            bound = design.score_of(wanted, entry["score"])
        elif isinstance(wanted, str):
            bound = _estimate(wanted, measured) if wanted in measured.values else None
        else:
            bound = Estimate(wanted)
        if ours and bound and is_picked(design.facts, entry.get("among")):
            yield _Comparison(
                f"{design.study} study, {design.label}", ours, bound, sign, design.facts
            )


def _claim_cases(entry: Entry, outcomes: dict[str, Outcome], measured: Measured) -> Iterator[Case]:
    inside, beside = (
        [name for pattern in entry.get(key, []) for name in matching(outcomes, pattern)]
        for key in ("claims", "outside")
    )
    for name in dict.fromkeys(inside + beside):
        outcome = outcomes[name]
        if outcome.cell.printed:
            yield Case(
                name,
                outcome.computed_text,
                outcome.cell.printed,
                _supports(outcome, entry),
                is_inside=name in inside,
                is_borrowed=outcome.cell.measure in measured.borrowed,
                is_claim=True,
            )


def _supports(outcome: Outcome, entry: Entry) -> bool | None:
    """Return whether our value agrees with the printed one, or is better for the conclusion."""
    if not outcome.is_decided:
        return None
    if outcome.verdict != "differs":
        return True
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
