"""The last job of a study: its tables and its report."""

from typing import Any

import pandas as pd

from gausscov_io.base.writing import csv_text, write_text
from gausscov_study.compare import manuscript, troubles, winners
from gausscov_study.compare.curves import curves
from gausscov_study.compare.metrics import measures_of
from gausscov_study.compare.paper_table import Shown, departure, paper_table, write_paper_table
from gausscov_study.compare.summary import INTERNAL, summary_table, tidy_results, with_grid_columns
from gausscov_study.report import provenance
from gausscov_study.report.page import save_figure, write_page
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import write_record

# Paths of this machine, and numbers that the reference has.
_UNRECORDED = ("folder", "files", "declared", "home", "stored")
_SOMETIMES_WRITTEN = (
    *("table.csv", "table.md", "table.tex"),
    *("figures/map.*", "figures/*-over-*", "figures/curves*.*"),
)


def write_results(plan: Plan) -> None:
    study, folder, results = plan.study, plan.results, tidy_results(plan)
    summary = summary_table(results, measures_of(study), study.get("reference"))
    notes = list(filter(None, [departure(study), *troubles.notes(results, study)]))
    record = provenance.collect(plan) | {"study": _recorded(study), "notes": notes}
    write_record(folder / "provenance.json", record, indent=1)
    rows = with_grid_columns(results.drop(columns=INTERNAL), study)
    write_text(folder / "results.csv", csv_text(rows, float_format="%.8g"))
    means = with_grid_columns(summary, study)
    write_text(folder / "summary.csv", csv_text(means, float_format="%.5g"))
    write_text(folder / "summary.tex", manuscript.summary_latex(summary, study, departure(study)))
    troubles.write_failures(results, folder / "failures.txt")
    # An earlier run's table or figure must not pass for this one's.
    for path in {path for pattern in _SOMETIMES_WRITTEN for path in folder.glob(pattern)}:
        path.unlink()
    table = paper_table(study, results, summary) if "paper" in study else None
    if table:
        write_paper_table(table, folder)
    _write_report(plan, results, summary, record, table)


def _recorded(part: Any) -> Any:
    if isinstance(part, list):
        return [_recorded(each) for each in part]
    if not isinstance(part, dict):
        return part
    kept = {key: value for key, value in part.items() if key not in _UNRECORDED}
    return {key: value if key == "parameters" else _recorded(value) for key, value in kept.items()}


def _write_report(
    plan: Plan,
    results: pd.DataFrame,
    summary: pd.DataFrame,
    record: dict[str, Any],
    table: Shown | None,
) -> None:
    study, folder = plan.study, plan.results / "figures"
    designs, methods = ([each["label"] for each in study[key]] for key in ("cells", "methods"))
    figure = winners.winners_map(summary, designs, methods)
    measures = {k: v for k, v in measures_of(study).items() if (summary.metric == k).any()}
    caveats = {each["label"]: each["caveat"] for each in study["methods"] if "caveat" in each}
    write_page(
        "study.html",
        plan.results / "report.html",
        study=study,
        designs=designs,
        methods=methods,
        measures=measures,
        table=table,
        caveats=caveats,
        standings=_standings(results, summary, caveats),
        method_entries=_entries(study["methods"]),
        design_entries=_entries(study["cells"]),
        curves=[(c.title, save_figure(c.figure, folder / c.name)) for c in curves(summary, study)],
        entries=summary.set_index(["metric", "design", "method"]).to_dict("index"),
        troubles=troubles.grouped(results),
        image=figure and save_figure(figure, folder / "map"),
        provenance=record,
        manuscript=manuscript,
    )


def _standings(
    results: pd.DataFrame, summary: pd.DataFrame, caveats: dict[str, str]
) -> list[dict[str, Any]]:
    """For each mapped score, who wins where: among the methods without a caveat, and among all."""
    standings = []
    for metric in (each for each in winners.MAPPED if (summary.metric == each).any()):
        plain = (
            summary_table(results[~results.method.isin(caveats)], [metric]) if caveats else summary
        )
        among_all = winners.records(summary, metric)
        standings.append(
            {
                "metric": metric,
                "n_designs": summary.design[summary.metric == metric].nunique(),
                "records": winners.records(plain, metric),
                "with_caveats": [each for each in among_all if each.method in caveats],
            }
        )
    return standings


def _entries(components: list[dict[str, Any]]) -> list[dict[str, str]]:
    """As the study file lists them, each with its whole grid."""
    entries: dict[Any, dict[str, Any]] = {}
    for each in components:
        name, varied = each.get("name", each["label"]), each.get("varied", {})
        fixed = {k: v for k, v in each.get("parameters", {}).items() if k not in varied}
        entry = entries.setdefault(
            (name, *varied, str(fixed)),
            {"name": name, "about": each.get("about", ""), "values": {}},
        )
        for key, value in (fixed | varied).items():
            entry["values"].setdefault(key, {})[str(value)] = None
        for design, special in (each.get("by_design") or {}).items():
            for key, value in (special or {}).get("parameters", {}).items():
                if value != each["parameters"].get(key):
                    entry["values"].setdefault(f"on {design}, {key}", {})[str(value)] = None
    for entry in entries.values():
        values = entry.pop("values")
        entry["settings"] = "; ".join(f"{key} = {', '.join(values[key])}" for key in values)
    return list(entries.values())
