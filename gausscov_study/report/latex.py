"""Each table as a LaTeX float in its printed shape, and a document that gathers them all."""

from itertools import groupby
from typing import Any

from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.catalogue import Table
from gausscov_study.claims.conclusions import RULE
from gausscov_study.claims.findings import Finding
from gausscov_study.claims.verdicts import Outcome
from gausscov_study.report.tables import computed_text

_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {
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
)
_MARKS = {"differs": r"$^\times$", "erratum": r"$^\dagger$", "inconclusive": "$^?$"}
_KEY = (
    r"Ours are in italics below the printed values, with standard errors in brackets. "
    r"$\times$ differs, $\dagger$ erratum, ? inconclusive, -- not computed."
)
_PREAMBLE = r"""% Compile it in this folder: pdflatex replication.tex
\documentclass[a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,graphicx,longtable}
\usepackage[margin=2cm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\sloppy
\begin{document}
"""


def escaped(text: str) -> str:
    return " ".join(text.split()).translate(_ESCAPES)


def table(table: Table, outcomes: dict[str, Outcome]) -> str:
    rows = [(escaped(label), [outcomes[cell.id] for cell in cells]) for label, cells in table.rows]
    caption = escaped(f"{table.place}: {table.title}. {table.remark}")
    if table.columns == [""]:
        columns = _paragraphs(0.43, 0.16, 0.18, 0.12)
        lines = [_row("", "Printed", "Computed", "Verdict"), r"\hline"]
        lines += [
            _row(label, *_values(outcome), escaped(outcome.verdict)) for label, (outcome,) in rows
        ]
    else:
        columns, lines = "l" + "r" * len(table.columns), [*_header(table.columns), r"\hline"]
        lines += [line for row in rows for line in _stacked(*row)]
        if any(cell.printed for cell in table.cells):
            caption += " " + _KEY
    return "\n".join(
        [
            r"\begin{table}[!htbp]\centering\small",
            rf"\caption{{{caption}}}\label{{{table.id}}}\smallskip",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            rf"\begin{{tabular}}{{{columns}}}\hline",
            *lines,
            r"\hline\end{tabular}}",
            "\\end{table}\n",
        ]
    )


def document(run: Assessment, figures: list[str], provenance: dict[str, Any]) -> str:
    profile, commit = provenance["config"]["profile"], provenance["commit"] or "unknown"
    parts = [
        r"\begin{center}\LARGE Gaussian covariates: do the printed numbers hold?\end{center}",
        escaped(f"Profile {profile}, seed {provenance['seeds']['root']}, commit {commit[:12]}."),
        r"\section{Conclusions}",
        escaped(RULE),
    ]
    if run.borrowed:
        parts.append("What this run leaves undecided is taken from the reference.")
    marks = [_row(c.paper, escaped(c.text), rf"\textbf{{{c.mark}}}") for c in run.conclusions]
    parts += [_long_table(_paragraphs(0.12, 0.64, 0.15), ["Paper", "Conclusion", "Mark"], marks)]
    parts += [r"\section{Findings}", *(_finding(finding, run) for finding in run.findings)]
    for paper, tables in groupby(run.tables, lambda each: (each.paper, each.paper_title)):
        parts.append(rf"\clearpage\section{{{escaped(': '.join(paper))}}}")
        for each in tables:
            parts.append(rf"\input{{tables/{each.id}.tex}}")
            if each.id in figures:
                parts.append(
                    r"\begin{figure}[!htbp]\centering"
                    rf"\includegraphics[width=\linewidth]{{figures/{each.id}.pdf}}"
                    rf"\caption{{{escaped(f'{each.place}: {each.title}.')}}}\end{{figure}}"
                )
    return _PREAMBLE + "\n\n".join(parts) + "\n\n\\end{document}\n"


def _finding(finding: Finding, run: Assessment) -> str:
    changed = " ".join(conclusion.text for conclusion in run.changes[finding.id])
    facts = f"Cause: {finding.cause}. Size: {finding.size}. "
    facts += f"Readings tried: {finding.readings}. " if finding.readings else ""
    facts += f"It changes a conclusion: {changed}" if changed else "It changes no conclusion."
    rows = [
        _row(
            rf"\texttt{{\footnotesize {escaped(ours.cell.id)}}}",
            *_values(ours),
            _values(other)[1] if other else "",
        )
        for ours, other in finding.evidence
        if ours.disagrees or other
    ]
    header = ["Claim", "Printed", "Computed", escaped(finding.reading)]
    listing = _long_table(_paragraphs(0.46, 0.12, 0.15, 0.16), header, rows)
    return (
        rf"\subsection{{{escaped(finding.title)}}}"
        + f"\n{escaped(finding.text)} {escaped(facts)}\n{listing}"
    )


def _long_table(columns: str, header: list[str], rows: list[str]) -> str:
    head = rf"{{\small\begin{{longtable}}{{{columns}}}\hline {_row(*header)}\hline\endhead"
    return "\n".join([head, *rows, r"\hline\end{longtable}}"])


def _header(columns: list[str]) -> list[str]:
    """Titles such as `Tutorial 1: false` become two lines, of which the first spans its columns."""
    if not all(": " in column for column in columns):
        return [_row("", *map(escaped, columns))]
    groups, titles = zip(*(column.split(": ") for column in columns), strict=True)
    spans = [
        rf"\multicolumn{{{len(list(same))}}}{{c}}{{{escaped(group)}}}"
        for group, same in groupby(groups)
    ]
    return [_row("", *spans), _row("", *map(escaped, titles))]


def _stacked(label: str, outcomes: list[Outcome]) -> list[str]:
    texts = [computed_text(outcome).partition(" ± ") for outcome in outcomes]
    printed = [escaped(outcome.cell.printed) for outcome in outcomes]
    ours = [
        _MARKS.get(outcome.verdict, "") + rf"\textit{{{escaped(value) or '--'}}}"
        for outcome, (value, _, _) in zip(outcomes, texts, strict=True)
    ]
    errors = [rf"{{\scriptsize({escaped(error)})}}" if error else "" for _, _, error in texts]
    lines = [line for line in (printed, ours, errors) if any(line)]
    return [
        _row("" if k else label, *line) + ("[0.5ex]" if line is lines[-1] else "")
        for k, line in enumerate(lines)
    ]


def _values(outcome: Outcome) -> tuple[str, str]:
    """A product of covariates may be broken after each factor."""
    printed, ours = (
        escaped(text).replace("*", r"*\allowbreak{}")
        for text in (outcome.cell.printed, computed_text(outcome))
    )
    return printed, ours


def _paragraphs(*shares: float) -> str:
    return "".join(rf"p{{{share}\linewidth}}" for share in shares)


def _row(*cells: str) -> str:
    return " & ".join(cells) + r" \\"
