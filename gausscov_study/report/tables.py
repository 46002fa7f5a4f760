"""A table of outcomes as CSV, Markdown and LaTeX."""

import re
from pathlib import Path

import pandas as pd

from gausscov_study.claims.catalogue import Table
from gausscov_study.claims.rules import parse
from gausscov_study.claims.verdicts import Outcome, as_text
from gausscov_study.workflow.storage import csv_text, write_text

_LATEX = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "α": r"$\alpha$",
    "ν": r"$\nu$",
    "ρ": r"$\rho$",
    "±": r"$\pm$",
    "−": "$-$",
    "₁": "$_1$",
}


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


def write_formats(frame: pd.DataFrame, stem: Path) -> None:
    rows = [[str(cell) for cell in row] for row in [frame.columns, *frame.to_numpy()]]
    write_text(stem.with_name(f"{stem.name}.csv"), csv_text(frame))
    write_text(stem.with_name(f"{stem.name}.md"), markdown(rows))
    write_text(stem.with_name(f"{stem.name}.tex"), latex(rows))


def markdown(rows: list[list[str]]) -> str:
    escaped = [[re.sub(r"([\\|*_`<>\[\]&])", r"\\\1", cell) for cell in row] for row in rows]
    escaped.insert(1, ["---"] * len(rows[0]))
    return "".join(f"| {' | '.join(' '.join(c.split()) for c in row)} |\n" for row in escaped)


def latex(rows: list[list[str]]) -> str:
    table = str.maketrans(_LATEX)
    lines = [" & ".join(" ".join(c.split()).translate(table) for c in row) + r" \\" for row in rows]
    begin = rf"\begin{{tabular}}{{l{'r' * (len(rows[0]) - 1)}}}"
    return "\n".join([begin, lines[0], r"\hline", *lines[1:], r"\end{tabular}", ""])
