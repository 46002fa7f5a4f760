"""A table of outcomes as text, CSV and Markdown."""

import re

import pandas as pd

from gausscov_study.claims.catalogue import Table
from gausscov_study.claims.rules import parse
from gausscov_study.claims.verdicts import Outcome, as_text


def computed_text(outcome: Outcome) -> str:
    """One digit more than the paper prints, and the standard error of a mean."""
    value, error, printed = outcome.computed, outcome.standard_error, outcome.cell.printed
    if not isinstance(value, float):
        return as_text(value)
    unit = ""
    if printed.endswith("%"):
        value, error, unit = 100 * value, error and 100 * error, "%"
    elif outcome.cell.measure.endswith(("/seconds", ".seconds")):
        return f"{value:.3g} s"
    if error:
        return f"{value:.{max(3, len(str(int(abs(value)))))}g} ± {float(f'{error:.2g}'):g}{unit}"
    digits = len(re.sub(r"\D", "", printed.lower().partition("e")[0]).lstrip("0"))
    return as_text(value, max(digits + 1, 4) if parse(printed) else 6) + unit


def accepted_text(outcome: Outcome) -> str:
    if outcome.accepted is None:
        return ""
    scale, unit = (100, "%") if outcome.cell.printed.endswith("%") else (1, "")
    lower, upper = (
        float(f"{scale * end:.{4 if abs(end) >= 100 else 3}g}") for end in outcome.accepted
    )
    return f"{lower:g} to {upper:g}{unit}"


def side_by_side(table: Table, outcomes: dict[str, Outcome]) -> pd.DataFrame:
    header = [""]
    for column in table.columns:
        header += [f"{column} {part}".strip() for part in ("printed", "computed", "verdict")]
    rows = []
    for label, cells in table.rows:
        row = [label]
        for cell in cells:
            row += [cell.printed, computed_text(outcomes[cell.id]), outcomes[cell.id].verdict]
        rows.append(row)
    frame = pd.DataFrame(rows, columns=header)
    return frame.loc[:, (frame != "").any()]


def markdown_table(table: Table, outcomes: dict[str, Outcome]) -> str:
    """In its printed shape. Each cell has the printed value, ours and the verdict."""
    rows = [["", *(column or "Printed → computed" for column in table.columns)]]
    for label, cells in table.rows:
        row = [label]
        for cell in cells:
            outcome = outcomes[cell.id]
            values = " → ".join(filter(None, [cell.printed, computed_text(outcome)]))
            row.append(f"{values} ({outcome.verdict})" if outcome.verdict else values)
        rows.append(row)
    return f"**{table.place}: {table.title}**\n\n{markdown(rows)}"


def markdown(rows: list[list[str]]) -> str:
    escaped = [[re.sub(r"([\\|*_`<>\[\]&])", r"\\\1", cell) for cell in row] for row in rows]
    escaped.insert(1, ["---"] * len(rows[0]))
    return "".join(f"| {' | '.join(' '.join(c.split()) for c in row)} |\n" for row in escaped)
