"""The article's supplement: the checks of each conclusion, the findings, all tables and figures."""

from itertools import groupby
from typing import Any

from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.choices import BASES, load_audit
from gausscov_study.claims.conclusions import RULE, Conclusion
from gausscov_study.claims.findings import Finding
from gausscov_study.report.captions import caption_of
from gausscov_study.report.latex import both_values, escaped, figure, paragraph_columns, table_row
from gausscov_study.report.tables import warnings_of

_PREAMBLE = r"""% Compile it in this folder, twice: pdflatex replication.tex
\documentclass[a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,graphicx,longtable}
\usepackage[margin=2cm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setcounter{tocdepth}{1}
\sloppy
\begin{document}
"""


def supplement(
    run: Assessment, tables: list[str], figures: list[str], provenance: dict[str, Any]
) -> str:
    """Return the LaTeX. `tables` and `figures` name those that the run has written."""
    profile, commit = provenance["config"]["profile"], provenance["commit"] or "unknown"
    parts = [
        r"\begin{center}\LARGE Gaussian covariates: supplement to the replication\end{center}",
        "The article is "
        r"\texttt{article.tex}. "
        + escaped(f"Profile {profile}, seed {provenance['seeds']['root']}, commit {commit[:12]}."),
        r"\tableofcontents\section{Conclusions}",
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
    # The lists above have no captions, but LaTeX has counted them.
    parts.append(r"\setcounter{table}{0}\section{Choices that the text leaves}")
    for basis, meaning in BASES.items():
        texts = [choice.text for choice in load_audit().choices if choice.basis == basis]
        parts.append(rf"\textbf{{{escaped(meaning)}.}}" + _items(texts))
    written = [each for each in run.tables if each.id in tables]
    for paper, of_paper in groupby(written, lambda each: (each.paper, each.paper_title)):
        parts.append(rf"\clearpage\section{{{escaped(': '.join(paper))}}}")
        for each in of_paper:
            parts.append(rf"\input{{tables/{each.id}.tex}}")
            for warning in warnings_of(each, provenance["experiments"]):
                parts.append(rf"{{\small {escaped(f'{each.place}, {each.title}. {warning}')}}}")
            if each.id in figures:
                parts.append(figure(each.id, caption_of(each.id)))
    return _PREAMBLE + "\n\n".join(parts) + "\n\n\\end{document}\n"


def _conclusion(conclusion: Conclusion) -> str:
    title = rf"\subsection{{{escaped(conclusion.text)} ({conclusion.mark})}}"
    checks = []
    for check in conclusion.checks:
        failures = list(map(str, check.those(False)))
        listed = f" It fails with {'; '.join(failures)}." if failures else ""
        checks.append(f"{check.text}: {check.tally}.{listed}")
    scope = escaped(f"{conclusion.scope} {conclusion.remark}")
    parts = [title, rf"\emph{{Does it replicate?}} {scope}{_items(checks)}"]
    if conclusion.beyond:
        parts.append(r"\emph{Does it generalise?}" + _items([c.effects for c in conclusion.beyond]))
    return "\n".join(parts)


def _finding(finding: Finding, run: Assessment) -> str:
    sentences = [finding.size, finding.text, finding.statement, finding.support]
    if finding.objections:
        sentences.append(f"Against it: {finding.objections}")
    sentences += [f"It changes a conclusion: {each.text}" for each in run.changes[finding.id]]
    rows = [
        table_row(
            rf"\texttt{{\footnotesize {escaped(ours.cell.id)}}}".replace(".", r".\allowbreak{}"),
            *both_values(ours),
            both_values(other)[1] if other else "",
        )
        for ours, other, _ in finding.shown_pairs
    ]
    header = ["Claim", "Printed", "Ours", escaped(finding.reading)]
    listing = _long_table(paragraph_columns(0.46, 0.12, 0.15, 0.16), header, rows)
    return (
        rf"\subsection{{{escaped(finding.title)}}}" + f"\n{escaped(' '.join(sentences))}\n{listing}"
    )


def _items(texts: list[str]) -> str:
    items = "".join(f"\\item {escaped(text)}\n" for text in texts)
    return f"\n\\begin{{itemize}}\n{items}\\end{{itemize}}"


def _long_table(columns: str, header: list[str], rows: list[str]) -> str:
    head = rf"{{\small\begin{{longtable}}{{{columns}}}\hline {table_row(*header)}\hline\endhead"
    return "\n".join([head, *rows, r"\hline\end{longtable}}"])
