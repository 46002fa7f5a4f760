"""Tables and figures as LaTeX floats."""

import re
from typing import TYPE_CHECKING

from gausscov_study.claims.catalogue import Cell, Table
from gausscov_study.claims.verdicts import Outcome
from gausscov_study.report.layout import SIGNS, key_to, layout_of

if TYPE_CHECKING:
    from gausscov_study.report.captions import Caption

_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"$\sim$",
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
        "×": r"$\times$",
        "σ": r"$\sigma$",
        "τ": r"$\tau$",
        "π": r"$\pi$",
        "₀": "$_0$",
        "₁": "$_1$",
    }
)


def escaped(text: str) -> str:
    plain = " ".join(text.split()).translate(_ESCAPES)
    return re.sub(r'"([^"]*)"', r"``\1''", plain)


def table(table: Table, outcomes: dict[str, Outcome]) -> str:
    caption = f"{table.place}: {table.title}. {table.remark}"
    if table.columns == [""]:
        columns = paragraph_columns(0.42, 0.15, 0.18, 0.14)
        lines = [table_row("", "Printed", "Ours", "Verdict"), r"\hline"]
        for label, (cell,) in table.rows:
            grade = escaped(outcomes[cell.id].grade.replace("_", " "))
            lines.append(table_row(escaped(label), *both_values(outcomes[cell.id]), grade))
    else:
        groups, titles, rows = layout_of(table)
        spans = [rf"\multicolumn{{{width}}}{{c}}{{{escaped(group)}}}" for group, width in groups]
        columns, lines = "ll" + "r" * len(titles), [table_row("", "", *spans)] if spans else []
        lines += [table_row("", "", *map(escaped, titles)), r"\hline"]
        lines += [line for label, cells in rows for line in _stacked(label, cells, outcomes)]
        caption += " " + key_to({outcomes[cell.id].grade for cell in table.cells})
    return tabular(columns, lines, caption, table.id)


def tabular(columns: str, lines: list[str], caption: str, label: str) -> str:
    """Return a float that shrinks to the width of the page."""
    return "\n".join(
        [
            r"\begin{table}[!htbp]\centering\small",
            rf"\caption{{{escaped(caption)}}}\label{{{label}}}\smallskip",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            rf"\begin{{tabular}}{{{columns}}}\hline",
            *lines,
            r"\hline\end{tabular}}",
            "\\end{table}\n",
        ]
    )


def figure(name: str, caption: "Caption") -> str:
    code = rf"Code: \texttt{{{escaped(caption.place)}}}.".replace("/", r"/\allowbreak{}")
    return "\n".join(
        [
            r"\begin{figure}[!htbp]\centering",
            rf"\includegraphics[width=\linewidth,height=0.5\textheight,keepaspectratio]{{figures/{name}.pdf}}",
            rf"\caption{{{escaped(f'{caption.title}. {caption.text}')} {code}}}",
            rf"\label{{figure:{name}}}\end{{figure}}",
        ]
    )


def _stacked(label: str, cells: list[Cell | None], outcomes: dict[str, Outcome]) -> list[str]:
    """Return a line of printed values, one of ours, and one of our standard errors."""
    lines: dict[str, list[str]] = {"printed": [], "ours": [], "s.e.": []}
    for cell in cells:
        outcome = outcomes[cell.id] if cell else None
        value, _, error = (outcome.computed_text if outcome else "").partition(" ± ")
        sign = escaped(SIGNS.get(outcome.grade, "")) if outcome else ""
        lines["printed"].append(escaped(cell.printed) if cell else "")
        lines["ours"].append(
            rf"\textit{{{escaped(value)}}}" * bool(value)
            + (sign and rf"\rlap{{\textsuperscript{{{sign}}}}}")
        )
        lines["s.e."].append(error and rf"{{\scriptsize {escaped(error)}}}")
    filled = [(kind, line) for kind, line in lines.items() if any(line)] or [("", lines["ours"])]
    texts = [
        table_row("" if k else escaped(label), rf"{{\scriptsize {kind}}}", *line)
        for k, (kind, line) in enumerate(filled)
    ]
    return [*texts[:-1], texts[-1] + "[0.5ex]"]


def both_values(outcome: Outcome) -> tuple[str, str]:
    """A product of covariates may be broken after each factor."""
    printed, ours = (
        escaped(text).replace("*", r"*\allowbreak{}")
        for text in (outcome.cell.printed, outcome.computed_text)
    )
    return printed, ours


def paragraph_columns(*shares: float) -> str:
    return "".join(rf"p{{{share}\linewidth}}" for share in shares)


def table_row(*cells: str) -> str:
    return " & ".join(cells) + r" \\"
