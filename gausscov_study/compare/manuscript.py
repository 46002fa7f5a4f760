"""A study's summary as LaTeX tables, one for each score."""

import math
from typing import Any

import pandas as pd

from gausscov_study.compare.metrics import measures_of
from gausscov_study.compare.summary import grid_columns, with_grid_columns
from gausscov_study.report import latex

_HEAD = "% For \\input. It needs \\usepackage{graphicx,longtable}.\n"
_ROWS_ON_A_PAGE = 40
# A smaller share of a mean is no standard error: all its runs are equal.
_ROUNDING = 1e-9


def with_error(mean: float, error: float) -> str:
    """Return a mean to the second digit of its standard error."""
    if math.isnan(mean):
        return ""
    if not _ROUNDING * abs(mean) < error < math.inf:
        return f"{mean:.4g}"
    return f"{_rounded(mean, error)} ± {_rounded(error, error)}"


def from_reference(row: dict[Any, Any]) -> str:
    """Return the difference from the reference method, and its interval in brackets."""
    gap, lower, upper = row["minus_reference"], row["lower"], row["upper"]
    if math.isnan(gap):
        return ""
    if not _ROUNDING * abs(gap) < upper - gap < math.inf:
        return f"{gap:.4g}"
    return "{} [{}, {}]".format(*(_rounded(each, upper - gap) for each in (gap, lower, upper)))


def _rounded(value: float, error: float) -> str:
    return f"{value:.{max(0, 1 - math.floor(math.log10(error)))}f}"


def runs_of(row: dict[Any, Any]) -> str:
    failures = row["failures"]
    return f"{row['runs']} of {row['runs'] + failures}" if failures else str(row["runs"])


def summary_latex(summary: pd.DataFrame, study: dict[str, Any], remark: str) -> str:
    """`remark` is added to each caption."""
    keys = [name for columns in grid_columns(study).values() for name in columns]
    titles = [{"design_name": "Design", "method_name": "Method"}.get(key, key) for key in keys]
    titles += ["Runs", "Mean ± s.e."]
    if reference := study.get("reference"):
        titles.append(f"Minus {reference} [95% interval]")
    summary, tables = with_grid_columns(summary, study), [_HEAD]
    for metric, measure in measures_of(study).items():
        lines = []
        for row in summary[summary.metric == metric].to_dict("records"):
            numbers = [runs_of(row), with_error(row["mean"], row["standard_error"])]
            numbers += [from_reference(row)] if reference else []
            cells = [row[key] for key in keys] + [each.replace("-", "−") for each in numbers]
            lines.append(latex.table_row(*map(latex.escaped, cells)))
        if lines:
            columns = "l" * len(keys) + "r" * (len(titles) - len(keys))
            head = [latex.table_row(*map(latex.escaped, titles)), r"\hline"]
            tables.append(as_latex(columns, head, lines, f"{measure.title}. {remark}", metric))
    return "\n".join(tables)


def as_latex(columns: str, head: list[str], lines: list[str], caption: str, label: str) -> str:
    """Return a float, or a table that runs over pages if it is long."""
    if len(lines) <= _ROWS_ON_A_PAGE:
        return latex.tabular(columns, head + lines, caption, f"study:{label}")
    return "\n".join(
        [
            rf"{{\footnotesize\begin{{longtable}}{{{columns}}}",
            rf"\caption{{{latex.escaped(caption)}}}\label{{study:{label}}}\\ \hline",
            *head,
            r"\endfirsthead\hline",
            *head,
            r"\endhead",
            *lines,
            "\\hline\\end{longtable}}\n",
        ]
    )
