"""Each table as a LaTeX float in its printed shape."""

from itertools import groupby

from gausscov_study.claims.catalogue import Table
from gausscov_study.claims.verdicts import Outcome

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
_KEY = (
    r"Ours are in italics below the printed values, with standard errors in brackets. "
    r"$\times$ differs, $\dagger$ erratum, ? inconclusive, -- not computed."
)


def escaped(text: str) -> str:
    return " ".join(text.split()).translate(_ESCAPES)


def table(table: Table, outcomes: dict[str, Outcome]) -> str:
    rows = [(escaped(label), [outcomes[cell.id] for cell in cells]) for label, cells in table.rows]
    caption = escaped(f"{table.place}: {table.title}. {table.remark}")
    if table.columns == [""]:
        columns = paragraph_columns(0.43, 0.16, 0.18, 0.12)
        lines = [table_row("", "Printed", "Computed", "Verdict"), r"\hline"]
        lines += [
            table_row(label, *both_values(outcome), escaped(outcome.verdict))
            for label, (outcome,) in rows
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


def _header(columns: list[str]) -> list[str]:
    """Titles such as `Tutorial 1: false` become two lines, of which the first spans its columns."""
    if not all(": " in column for column in columns):
        return [table_row("", *map(escaped, columns))]
    groups, titles = zip(*(column.split(": ") for column in columns), strict=True)
    spans = [
        rf"\multicolumn{{{len(list(same))}}}{{c}}{{{escaped(group)}}}"
        for group, same in groupby(groups)
    ]
    return [table_row("", *spans), table_row("", *map(escaped, titles))]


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
        table_row("" if k else label, *line) + ("[0.5ex]" if line is lines[-1] else "")
        for k, line in enumerate(lines)
    ]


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
