"""Set each printed value beside what was measured."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from gausscov_study.claims import rules
from gausscov_study.claims.catalogue import Cell
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.notes import as_text, note_for, value_text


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
    # It agrees, but would also with an error of 25% in the printed value.
    is_loose: bool = False
    # It passes, though none of our few runs went as far.
    is_beyond_runs: bool = False

    @property
    def agrees(self) -> bool:
        return self.verdict in ("reproduced", "consistent")

    @property
    def disagrees(self) -> bool:
        return self.verdict in ("differs", "erratum")

    @property
    def is_decided(self) -> bool:
        return self.computed is not None and self.verdict not in ("inconclusive", "not_checkable")

    @property
    def grade(self) -> str:
        """The verdict, with the loose agreements apart. Each grade has its colour."""
        return "loose" if self.is_loose else self.verdict

    @property
    def computed_text(self) -> str:
        return value_text(self.cell, self.computed, self.standard_error)


def judge(cell: Cell, measured: Measured) -> Outcome:
    if cell.measure not in measured.values:
        return _without_measurement(cell, measured)
    runs = _runs_of(cell, measured)
    computed, error = summarise(runs)
    if not cell.printed:
        return Outcome(cell, "", computed, error)
    ruling = _ruling(cell, computed, measured)
    note = note_for(cell, value_text(cell, computed, error), len(runs), ruling)
    is_loose = ruling.verdict == "consistent" and _is_loose(cell, measured)
    if is_loose:
        note += " This agreement is loose: an error of 25% in print could pass too."
    return Outcome(
        cell,
        ruling.verdict,
        computed,
        error,
        f"{note} {quoting(cell.caveat, measured)}".strip(),
        ruling.accepted,
        ruling.miss_rate,
        is_loose=is_loose,
        is_beyond_runs=ruling.verdict == "consistent" and ruling.is_beyond_runs,
    )


def quoting(text: str, measured: Measured) -> str:
    """Replace each {experiment/case/key} by what was measured."""
    return re.sub(r"\{([^{}]+)\}", lambda match: _quote(measured, match[1]), text)


def summarise(values: list[str] | list[float]) -> tuple[str | float, float | None]:
    """Return a text, a single number, or a mean with its standard error."""
    if len(set(values)) == 1 and (len(values) == 1 or isinstance(values[0], str)):
        return values[0], None
    runs = np.array(values, dtype=float)
    if runs.min() == runs.max():
        return float(runs[0]), 0.0
    return float(runs.mean()), float(runs.std(ddof=1) / np.sqrt(len(runs)))


def _without_measurement(cell: Cell, measured: Measured) -> Outcome:
    if not cell.printed:
        return Outcome(cell, "")
    if not cell.measure:
        note = f"The paper quotes {cell.printed} from other work, and we do not recompute it."
        return Outcome(cell, "shown", note=note)
    why = measured.why_absent(cell.measure)
    note = f"The paper prints {cell.printed}, and we have no value. {why} {cell.caveat}"
    return Outcome(cell, "not_run", note=quoting(note, measured).strip())


def _runs_of(cell: Cell, measured: Measured) -> list[Any]:
    values = measured.values[cell.measure]
    return [cell.out_of - left_out for left_out in values] if cell.out_of else values


def _ruling(cell: Cell, computed: str | float, measured: Measured) -> rules.Ruling:
    reduced = measured.reduced.get(cell.experiment)
    shortfall = f"This run has a reduced design: {reduced}." if reduced else ""
    if not cell.is_judged:
        return rules.Ruling("shown", shortfall)
    if cell.not_checkable:
        return rules.Ruling("not_checkable", quoting(cell.not_checkable, measured))
    if reduced:
        return rules.Ruling("inconclusive", shortfall)
    ruling = _rule(cell, cell.printed, computed, measured)
    if ruling.verdict == "differs" and cell.corrected:
        if _rule(cell, cell.corrected, computed, measured).verdict in ("reproduced", "consistent"):
            reason = f"It should read {cell.corrected}, because {cell.because}."
            return ruling._replace(verdict="erratum", reason=reason)
    return ruling


def _rule(cell: Cell, text: str, computed: str | float, measured: Measured) -> rules.Ruling:
    printed = rules.parse(text)
    if cell.kind == "exact" or printed is None:
        return rules.exact(text, computed)
    ruling = _random_rule(cell, printed, measured)
    if ruling.verdict != "consistent" or not (cell.listed or cell.frequencies):
        return ruling
    chance = _chance_of_row(cell, measured)
    fits = chance >= 1 - rules.PREDICTION_LEVEL
    reason = f"Taken as a whole, the printed row {'fits' if fits else 'does not fit'} our runs"
    return ruling._replace(
        verdict="consistent" if fits else "differs",
        reason=f"{ruling.reason} {reason} (P = {chance:.2g}).".strip(),
    )


def _chance_of_row(cell: Cell, measured: Measured) -> float:
    if cell.listed:
        runs = tuple(measured.values[cell.measure])
        return rules.chance_of_list(tuple(map(float, cell.listed)), runs)
    # The last class takes all larger counts too, since the printed frequencies add up to 1.
    theirs = tuple(round(float(share) * cell.replications) for share in cell.frequencies)
    counts = measured.numbers(f"{cell.measure.rpartition('/')[0]}/count").astype(int)
    ours = np.bincount(np.minimum(counts, len(theirs) - 1), minlength=len(theirs))
    return rules.chance_of_frequencies(theirs, tuple(ours.tolist()))


def _random_rule(cell: Cell, printed: rules.Printed, measured: Measured) -> rules.Ruling:
    runs = np.array(_runs_of(cell, measured), dtype=float)
    if cell.kind == "mean":
        return rules.mean(printed, runs, cell.replications)
    if not cell.is_resampled:
        return rules.draw(printed, runs)
    stem = cell.measure.rpartition(".")[0]
    pool, size = (int(measured.values[f"{stem}.{key}"][0]) for key in ("pool", "size"))
    return rules.draw(printed, runs, (pool, size))


def _is_loose(cell: Cell, measured: Measured) -> bool:
    printed = rules.parse(cell.printed)
    if not printed:
        return False
    # A printed 0 has no error of 25%, so it is tried against the next value that could be printed.
    error = rules.TELLING_ERROR * printed.value
    values = (printed.value - error, printed.value + error) if error else (printed.unit,)
    others = (printed._replace(value=value) for value in values)
    return any(_random_rule(cell, other, measured).verdict == "consistent" for other in others)


def _quote(measured: Measured, address: str) -> str:
    if address not in measured.values:
        return "(not run)"
    return as_text(summarise(measured.values[address])[0], digits=4)
