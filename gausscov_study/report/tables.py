"""A table of the papers with our values beside the printed ones, as CSV, Markdown and LaTeX."""

import re
from pathlib import Path
from typing import Any

from gausscov_io.base.writing import rows_as_csv, write_text
from gausscov_study.claims.catalogue import Cell, Table
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.verdicts import Outcome, judge
from gausscov_study.report import latex
from gausscov_study.report.layout import SIGNS, key_to, layout_of


def write_table(table: Table, measured: Measured, folder: Path) -> None:
    outcomes = {cell.id: judge(cell, measured) for cell in table.cells}
    write_text(folder / f"{table.id}.csv", rows_as_csv(side_by_side(table, outcomes)))
    write_text(folder / f"{table.id}.md", markdown_table(table, outcomes))
    write_text(folder / f"{table.id}.tex", latex.table(table, outcomes))


def warnings_of(table: Table, experiments: dict[str, Any]) -> list[str]:
    """Return each warning that the fits behind this table gave, with the cases that gave it."""
    used = {cell.measure.rpartition("/")[0] for cell in table.cells}
    cases_by_text: dict[str, list[str]] = {}
    for name, experiment in experiments.items():
        for warning, count in experiment["warnings"].items():
            case, _, text = warning.partition(": ")
            text = text.partition(". Use ")[0]  # a replication cannot take the remedy
            if f"{name}/{case}" in used:
                runs = f" in {count} runs" if count > 1 else ""
                cases_by_text.setdefault(text, []).append(f"{name}/{case}{runs}")
    return [
        f"Our code warned for {', '.join(cases)}: {text}." for text, cases in cases_by_text.items()
    ]


def side_by_side(table: Table, outcomes: dict[str, Outcome]) -> list[list[str]]:
    """Return a header and the rows, without the columns that are empty."""
    header = [""]
    for column in table.columns:
        header += [f"{column} {part}".strip() for part in ("printed", "computed", "verdict")]
    rows = []
    for label, cells in table.rows:
        row = [label]
        for cell in cells:
            row += [cell.printed, outcomes[cell.id].computed_text, outcomes[cell.id].verdict]
        rows.append(row)
    filled = [k for k in range(len(header)) if any(row[k] for row in rows)]
    return [[row[k] for k in filled] for row in [header, *rows]]


def markdown_table(table: Table, outcomes: dict[str, Outcome]) -> str:
    """In its printed shape, with each row of printed values above ours."""
    title = f"**{table.place}: {table.title}**"
    if table.columns == [""]:
        rows = [["", "Printed", "Ours", "Verdict"]]
        for label, (cell,) in table.rows:
            outcome = outcomes[cell.id]
            rows.append([label, cell.printed, outcome.computed_text, outcome.grade])
        return f"{title}\n\n{markdown(rows)}"

    def ours(cell: Cell) -> str:
        return f"{outcomes[cell.id].computed_text} {SIGNS.get(outcomes[cell.id].grade, '')}"

    layout = layout_of(table)
    rows = [["", "", *layout.headings]]
    for label, cells in layout.rows:
        printed = [cell.printed if cell else "" for cell in cells]
        rows += [[label, "printed", *printed]] if any(printed) else []
        computed = [ours(cell).strip() if cell else "" for cell in cells]
        if any(computed) or not any(printed):
            rows.append(["" if any(printed) else label, "ours", *computed])
    key = key_to({outcome.grade for outcome in outcomes.values()})
    return f"{title}\n\n{markdown(rows)}" + (f"\n{key}\n" if key else "")


def markdown(rows: list[list[str]]) -> str:
    escaped = [[re.sub(r"([\\|*_`<>\[\]&])", r"\\\1", cell) for cell in row] for row in rows]
    escaped.insert(1, ["---"] * len(rows[0]))
    return "".join(f"| {' | '.join(' '.join(c.split()) for c in row)} |\n" for row in escaped)
