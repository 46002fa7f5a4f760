"""Set each printed value beside what was measured."""

import re
from dataclasses import dataclass

import numpy as np

from gausscov_study.claims import rules
from gausscov_study.claims.catalogue import Cell
from gausscov_study.claims.measurements import Measured


@dataclass(frozen=True)
class Outcome:
    """The verdict is empty for a cell in which nothing is printed."""

    cell: Cell
    verdict: str
    computed: str | float | None = None
    standard_error: float | None = None
    note: str = ""
    accepted: tuple[float, float] | None = None
    miss_rate: float = 0.0
    # It would also pass at half or at twice the printed value.
    is_loose: bool = False

    @property
    def agrees(self) -> bool:
        return self.verdict in ("reproduced", "consistent")

    @property
    def disagrees(self) -> bool:
        return self.verdict in ("differs", "erratum")


def judge(cell: Cell, measured: Measured) -> Outcome:
    if not cell.measure:
        return Outcome(cell, "shown" if cell.printed else "", note="Quoted, and not recomputed.")
    if cell.measure not in measured.values:
        return Outcome(
            cell, "not_run" if cell.printed else "", note=measured.why_absent(cell.measure)
        )
    computed, error = summarise(measured.values[cell.measure])
    reduced = measured.reduced.get(cell.experiment)
    if not cell.printed or cell.kind in ("timing", "quoted"):
        ruling = rules.Ruling("shown" if cell.printed else "")
    elif reduced:
        ruling = rules.Ruling("inconclusive")
    else:
        ruling = _rule(cell, cell.printed, computed, measured)
    if ruling.verdict == "differs" and cell.corrected:
        if _rule(cell, cell.corrected, computed, measured).verdict in ("reproduced", "consistent"):
            ruling = ruling._replace(verdict="erratum", reason=f"Read {cell.corrected}.")
    parts = [ruling.reason, f"Reduced: {reduced}." if reduced else "", cell.caveat]
    if ruling.accepted:
        parts.insert(0, "Accepted: {:.4g} to {:.4g}.".format(*ruling.accepted))
    note = quoting(" ".join(filter(None, parts)), measured)
    is_loose = ruling.verdict == "consistent" and _is_loose(cell, measured)
    return Outcome(
        cell, ruling.verdict, computed, error, note, ruling.accepted, ruling.miss_rate, is_loose
    )


def quoting(text: str, measured: Measured) -> str:
    """Replace each {experiment/case/key} by what was measured."""
    return re.sub(r"\{([^{}]+)\}", lambda match: _quote(measured, match[1]), text)


def summarise(values: list[str] | list[float]) -> tuple[str | float, float | None]:
    """A text, a single number, or a mean with its standard error."""
    if len(set(values)) == 1 and (len(values) == 1 or isinstance(values[0], str)):
        return values[0], None
    runs = np.array(values, dtype=float)
    if runs.min() == runs.max():
        return float(runs[0]), 0.0
    return float(runs.mean()), float(runs.std(ddof=1) / np.sqrt(len(runs)))


def _rule(cell: Cell, text: str, computed: str | float, measured: Measured) -> rules.Ruling:
    printed = rules.parse(text)
    if cell.kind == "exact" or printed is None:
        return rules.exact(text, computed)
    ruling = _random_rule(cell, printed, measured)
    if cell.listed and ruling.verdict == "consistent":
        runs = tuple(measured.values[cell.measure])
        chance = rules.chance_of_list(tuple(map(float, cell.listed)), runs)
        verdict = "differs" if chance < 1 - rules.PREDICTION_LEVEL else "consistent"
        reason = f"{ruling.reason} The list as a whole has P = {chance:.2g}."
        return ruling._replace(verdict=verdict, reason=reason)
    return ruling


def _random_rule(cell: Cell, printed: rules.Printed, measured: Measured) -> rules.Ruling:
    runs = measured.numbers(cell.measure)
    if cell.kind == "mean":
        return rules.mean(printed, runs, cell.replications)
    if not cell.is_resampled:
        return rules.draw(printed, runs)
    stem = cell.measure.rpartition(".")[0]
    pool, size = (int(measured.values[f"{stem}.{key}"][0]) for key in ("pool", "size"))
    return rules.draw(printed, runs, (pool, size))


def _is_loose(cell: Cell, measured: Measured) -> bool:
    printed = rules.parse(cell.printed)
    if not printed or not printed.value:
        return False
    others = (printed._replace(value=factor * printed.value) for factor in (0.5, 2))
    return any(_random_rule(cell, other, measured).verdict == "consistent" for other in others)


def _quote(measured: Measured, address: str) -> str:
    if address not in measured.values:
        return "(not run)"
    return as_text(summarise(measured.values[address])[0], digits=5)


def as_text(value: str | float | None, digits: int = 10) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return str(int(value)) if value.is_integer() and abs(value) < 1e12 else f"{value:.{digits}g}"
