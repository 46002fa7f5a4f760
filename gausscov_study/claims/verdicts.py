"""Set each printed value beside what was measured."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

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
            ruling = rules.Ruling("erratum", f"Read {cell.corrected}.")
    explanation = cell.note if ruling.verdict in ("differs", "erratum") else ""
    parts = [ruling.reason, f"Reduced: {reduced}." if reduced else "", explanation, cell.caveat]
    note = re.sub(r"\{([^{}]+)\}", lambda m: _quote(measured, m[1]), " ".join(filter(None, parts)))
    return Outcome(cell, ruling.verdict, computed, error, note)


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
    runs = measured.numbers(cell.measure)
    if cell.kind == "mean":
        return rules.mean(printed, runs, cell.replications)
    return rules.draw(printed, runs)


def _quote(measured: Measured, address: str) -> str:
    if address not in measured.values:
        return "(not run)"
    return as_text(summarise(measured.values[address])[0], digits=5)


def as_text(value: str | float | None, digits: int = 10) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return str(int(value)) if value.is_integer() and abs(value) < 1e12 else f"{value:.{digits}g}"


def claims_table(outcomes: list[Outcome]) -> pd.DataFrame:
    described = ("id", "paper", "locator", "description", "kind", "printed")
    return pd.DataFrame(
        {key: getattr(outcome.cell, key) for key in described}
        | {
            "computed": as_text(outcome.computed),
            "standard_error": as_text(outcome.standard_error, digits=4),
            "verdict": outcome.verdict,
            "note": outcome.note,
        }
        for outcome in outcomes
    )
