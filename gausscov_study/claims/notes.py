"""Values as text, and the note that tells an outsider why a claim has its verdict."""

import re

from gausscov_study.claims.catalogue import Cell
from gausscov_study.claims.rules import Ruling, parse


def as_text(value: str | float | None, digits: int = 10) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return str(int(value)) if value.is_integer() and abs(value) < 1e12 else f"{value:.{digits}g}"


def counted(count: int, noun: str) -> str:
    """Return such as `1 claim` or `2 mismatches`."""
    plural = noun + ("es" if noun.endswith("ch") else "s")
    return f"{count} {noun if count == 1 else plural}"


def value_text(cell: Cell, value: str | float | None, error: float | None) -> str:
    """Return our value with one digit more than the paper prints, or with its standard error."""
    if not isinstance(value, float):
        return as_text(value)
    unit = ""
    if cell.printed.endswith("%"):
        value, error, unit = 100 * value, error and 100 * error, "%"
    elif cell.measure.endswith(("/seconds", ".seconds")):
        return f"{value:.3g} s"
    if error:
        return f"{value:.{max(3, len(str(int(abs(value)))))}g} ± {float(f'{error:.2g}'):g}{unit}"
    digits = len(re.sub(r"\D", "", cell.printed.lower().partition("e")[0]).lstrip("0"))
    return as_text(value, max(digits + 1, 4) if parse(cell.printed) else 6) + unit


def range_text(cell: Cell, ends: tuple[float, float]) -> str:
    scale, unit = (100, "%") if cell.printed.endswith("%") else (1, "")
    lower, upper = (float(f"{scale * end:.{4 if abs(end) >= 100 else 3}g}") for end in ends)
    return f"{lower:g} to {upper:g}{unit}"


def note_for(cell: Cell, ours: str, n_runs: int, ruling: Ruling) -> str:
    """Return both values in a sentence, and then what else decided the verdict."""
    sentences = [_both_values(cell, ours, n_runs, ruling)]
    if ruling.accepted:
        accepted = range_text(cell, ruling.accepted)
        if cell.kind == "mean":
            sentences.append(f"A mean from {accepted} would agree within simulation error.")
        else:
            level = 1 - ruling.miss_rate
            sentences.append(f"We expect {level:.0%} of single runs to give {accepted}.")
    if cell.out_of:
        sentences.append(
            f"The total varies from run to run, so we count those left out, and take them from "
            f"the paper's total of {cell.out_of}."
        )
    return " ".join(filter(None, [*sentences, ruling.reason]))


def _both_values(cell: Cell, ours: str, n_runs: int, ruling: Ruling) -> str:
    if cell.kind == "timing":
        return f"The paper reports {cell.printed}, and we measure {ours}. It is not judged."
    if cell.kind == "quoted":
        return f"The paper gives {cell.printed}, and we get {ours}. This value is not judged."
    if ruling.verdict == "not_checkable":
        return f"The paper prints {cell.printed}, and our nearest value is {ours}."
    if cell.kind == "exact":
        conjunction = "but" if ruling.verdict in ("differs", "erratum") else "and"
        return f"The paper prints {cell.printed}, {conjunction} we get {ours}."
    theirs = "as a mean" if cell.kind == "mean" else "from a single run"
    if n_runs == 1:
        return f"The paper prints {cell.printed} {theirs}, and our one run gives {ours}."
    runs = "resampled sets" if cell.is_resampled else "runs"
    return f"The paper prints {cell.printed} {theirs}, and our {n_runs} {runs} average {ours}."
