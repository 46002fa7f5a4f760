"""The paper's table with the user's methods in it: the printed rows, ours, and theirs."""

import re
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from gausscov_io.base.writing import rows_as_csv, write_text
from gausscov_study.claims.catalogue import Cell, Table, load_table
from gausscov_study.compare.manuscript import as_latex, runs_of, with_error
from gausscov_study.compare.metrics import measures_of
from gausscov_study.report import latex
from gausscov_study.report.layout import layout_of
from gausscov_study.report.tables import markdown


class Shown(NamedTuple):
    """The first row has the headings, and the first two columns the labels."""

    caption: str
    rows: list[list[str]]


class _Place(NamedTuple):
    """What fills a cell. `how` is `mean`, `min` or `max`, or the number of one replicate."""

    design: str
    method: str
    measure: str
    how: str


def departure(study: dict[str, Any]) -> str:
    """Return the sentence that says so, if the study has changed its paper's design."""
    if not (varied := study.get("paper", {}).get("varied")):
        return ""
    return f"This is no longer the paper's design: the study changes {' and '.join(varied)}."


def paper_table(study: dict[str, Any], results: pd.DataFrame, summary: pd.DataFrame) -> Shown:
    table, values = load_table(study["paper"]["table"]), _Values(results, summary)
    if remark := departure(study):
        return Shown(f"After {table.place}. {remark}", _by_design(study, values))
    caption = f"{table.place}: {table.title}. Means ± their standard errors, on the same draws."
    if results.reused.any() and "seconds" in study["measures"]:
        caption += " Our stored rows are timed on the first draw alone."
    return Shown(caption, _as_printed(table, study, values))


def write_paper_table(shown: Shown, folder: Path) -> None:
    write_text(folder / "table.csv", rows_as_csv(shown.rows))
    write_text(folder / "table.md", f"{shown.caption}\n\n{markdown(shown.rows)}")
    head, *lines = (latex.table_row(*map(latex.escaped, row)) for row in shown.rows)
    columns = "ll" + "r" * (len(shown.rows[0]) - 2)
    text = as_latex(columns, [head, r"\hline"], lines, shown.caption, "table")
    write_text(folder / "table.tex", text)


class _Values:
    def __init__(self, results: pd.DataFrame, summary: pd.DataFrame) -> None:
        self._runs = dict(iter(results.groupby(["design", "method"])))
        self._means = summary.set_index(["design", "method", "metric"]).to_dict("index")

    def text(self, place: _Place | None) -> str:
        if place is None or (runs := self._runs.get((place.design, place.method))) is None:
            return ""
        if not (runs.status == "ok").any():
            return {"timeout": "timed out"}.get(status := runs.status.iloc[0], status).replace(
                "_", " "
            )
        if place.how.isdigit():
            runs = runs[runs.replicate == int(place.how)]
        values = runs[place.measure].dropna() if place.measure in runs else pd.Series()
        if values.empty:
            return ""
        if place.measure == "columns":
            return str(values.iloc[0]) or "none"
        if place.how != "mean":
            return f"{values.max() if place.how == 'max' else values.min():g}"
        row = self._means.get(place[:3])
        return with_error(row["mean"], row["standard_error"]) if row else ""

    def runs(self, places: list[_Place | None]) -> str:
        """Return the numbers of runs behind these cells. The times may have fewer."""
        rows = [self._means.get(p[:3]) for p in places if p and p.measure != "seconds"]
        return ", ".join(dict.fromkeys(runs_of(row) for row in rows if row))


def _by_design(study: dict[str, Any], values: _Values) -> list[list[str]]:
    """The printed numbers say nothing about another design, so they are left out."""
    measures = measures_of(study)
    rows = [["Design", "Method", *(measure.title for measure in measures.values()), "Runs"]]
    for cell in study["cells"]:
        for method in study["methods"]:
            labels = cell["label"], method["label"]
            places: list[_Place | None] = [_Place(*labels, name, "mean") for name in measures]
            if any(texts := [values.text(place) for place in places]):
                rows.append([*labels, *texts, values.runs(places)])
    return rows


def _as_printed(table: Table, study: dict[str, Any], values: _Values) -> list[list[str]]:
    layout, paper = layout_of(table), study["paper"]
    own = [each["label"] for each in study["methods"] if each["label"] not in paper["rows"]]
    filled = [[_place_of(cell, paper) for cell in cells] for _, cells in layout.rows]
    # Where a row has several methods, each has a column, and so does each of the user's.
    has_columns = any(len({place.method for place in row if place}) > 1 for row in filled)
    rows = [["", "", *layout.headings, *(own if has_columns else []), "Runs"]]
    # The first printed row of each kind is the model for the user's.
    models: dict[str, tuple[str, list[_Place | None]]] = {}
    for (label, cells), places in zip(layout.rows, filled, strict=True):
        first = next(filter(None, places), None)
        if has_columns:
            places = places + [first and first._replace(method=method) for method in own]
        printed = [cell.printed if cell else "" for cell in cells]
        if any(printed):
            rows.append([label, "printed", *printed, *[""] * (len(places) - len(cells)), ""])
        if first:
            kind = "computed" if has_columns else "ours"
            rows.append(_row("" if any(printed) else label, kind, places, values))
            models.setdefault(str([p and (p.design, p.measure) for p in places]), (label, places))
    for method in () if has_columns else own:
        for label, places in models.values():
            theirs = [place and place._replace(method=method) for place in places]
            rows.append(_row(_relabelled(label, places, method), "yours", theirs, values))
    return rows


def _place_of(cell: Cell | None, paper: dict[str, Any]) -> _Place | None:
    if cell is None or cell.id not in paper["cells"]:
        return None
    place = _Place(*paper["cells"][cell.id])
    # A printed list has a column for each application.
    return place._replace(how=str(int(cell.column) - 1)) if cell.listed else place


def _row(label: str, kind: str, places: list[_Place | None], values: _Values) -> list[str]:
    return [label, kind, *map(values.text, places), values.runs(places)]


def _relabelled(label: str, places: list[_Place | None], method: str) -> str:
    """Return a printed row's label, with the user's method in the place of its own."""
    printed = next(filter(None, places)).method
    changed, count = re.subn(re.escape(printed), lambda _: method, label, count=1, flags=re.I)
    return changed if count else f"{label}, {method}"
