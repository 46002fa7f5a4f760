"""Each table as a LaTeX float in its printed shape, and the supplement that gathers them all."""

from itertools import groupby
from typing import Any

from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.catalogue import Table
from gausscov_study.claims.choices import BASES, load_audit
from gausscov_study.claims.conclusions import RULE, Conclusion
from gausscov_study.claims.findings import Finding
from gausscov_study.claims.verdicts import Outcome
from gausscov_study.report.tables import warnings_of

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
        "σ": r"$\sigma$",
        "τ": r"$\tau$",
        "π": r"$\pi$",
        "₀": "$_0$",
        "₁": "$_1$",
    }
)
_MARKS = {"differs": r"$^\times$", "erratum": r"$^\dagger$", "inconclusive": "$^?$"}
_MOST_FAILURES = 12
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


def supplement(run: Assessment, figures: list[str], provenance: dict[str, Any]) -> str:
    profile, commit = provenance["config"]["profile"], provenance["commit"] or "unknown"
    parts = [
        r"\begin{center}\LARGE Gaussian covariates: supplement to the replication\end{center}",
        "The article is "
        r"\texttt{article.tex}. "
        + escaped(f"Profile {profile}, seed {provenance['seeds']['root']}, commit {commit[:12]}."),
        r"\section{Conclusions}",
        escaped(RULE),
    ]
    if run.filled is not run:
        parts.append(
            "Where the reference has more runs than this one, they decide the conclusions."
        )
    parts += map(_conclusion, run.conclusions)
    parts += [r"\section{Findings}", *(_finding(finding, run) for finding in run.findings)]
    slips = [f"{slip['place']}: {slip['text']}" for slip in run.formulas]
    parts.append(r"\section{Slips in formulas and settings}" + _items(slips))
    parts.append(r"\section{Choices that the text leaves}")
    for basis, meaning in BASES.items():
        texts = [choice.text for choice in load_audit().choices if choice.basis == basis]
        parts.append(rf"\textbf{{{escaped(meaning)}.}}" + _items(texts))
    for paper, tables in groupby(run.tables, lambda each: (each.paper, each.paper_title)):
        parts.append(rf"\clearpage\section{{{escaped(': '.join(paper))}}}")
        for each in tables:
            parts.append(rf"\input{{tables/{each.id}.tex}}")
            for warning in warnings_of(each, provenance["experiments"]):
                parts.append(rf"{{\small {escaped(f'{each.place}, {each.title}. {warning}')}}}")
            if each.id in figures:
                parts.append(
                    r"\begin{figure}[!htbp]\centering"
                    rf"\includegraphics[width=\linewidth]{{figures/{each.id}.pdf}}"
                    rf"\caption{{{escaped(f'{each.place}: {each.title}.')}}}\end{{figure}}"
                )
    return _PREAMBLE + "\n\n".join(parts) + "\n\n\\end{document}\n"


def _conclusion(conclusion: Conclusion) -> str:
    title = rf"\subsection{{{escaped(conclusion.text)} ({conclusion.mark})}}"
    checks = []
    for check in conclusion.checks:
        failures = [f"{c.label} ({c.ours} against {c.bound})" for c in check.failures]
        if len(failures) > _MOST_FAILURES:
            failures[_MOST_FAILURES:] = [f"and {len(failures) - _MOST_FAILURES} more"]
        listed = f" It fails in: {'; '.join(failures)}." if failures else ""
        checks.append(f"{check.text}: {check.tally}.{listed}")
    return f"{title}\n{escaped(f'{conclusion.scope} {conclusion.remark}')}{_items(checks)}"


def _finding(finding: Finding, run: Assessment) -> str:
    sentences = [finding.size, finding.text, finding.statement, finding.support]
    if finding.objections:
        sentences.append(f"Against it: {finding.objections}")
    sentences += [f"It changes a conclusion: {each.text}" for each in run.changes[finding.id]]
    rows = [
        _row(
            rf"\texttt{{\footnotesize {escaped(ours.cell.id)}}}".replace(".", r".\allowbreak{}"),
            *_values(ours),
            _values(other)[1] if other else "",
        )
        for ours, other, _ in finding.shown_pairs
    ]
    header = ["Claim", "Printed", "Computed", escaped(finding.reading)]
    listing = _long_table(_paragraphs(0.46, 0.12, 0.15, 0.16), header, rows)
    return (
        rf"\subsection{{{escaped(finding.title)}}}" + f"\n{escaped(' '.join(sentences))}\n{listing}"
    )


def _items(texts: list[str]) -> str:
    items = "".join(f"\\item {escaped(text)}\n" for text in texts)
    return f"\n\\begin{{itemize}}\n{items}\\end{{itemize}}"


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
    texts = [outcome.computed_text.partition(" ± ") for outcome in outcomes]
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
        for text in (outcome.cell.printed, outcome.computed_text)
    )
    return printed, ours


def _paragraphs(*shares: float) -> str:
    return "".join(rf"p{{{share}\linewidth}}" for share in shares)


def _row(*cells: str) -> str:
    return " & ".join(cells) + r" \\"
