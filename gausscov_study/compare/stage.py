"""The last job of a study: its tables and its report."""

from pathlib import Path
from typing import Any

import pandas as pd

from gausscov_io.base.writing import csv_text, write_text
from gausscov_study.compare.curves import curves
from gausscov_study.compare.metrics import METRICS
from gausscov_study.compare.summary import INTERNAL, summary_table, tidy_results
from gausscov_study.compare.winners import winners_map
from gausscov_study.report import provenance
from gausscov_study.report.page import save_figure, write_page
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import write_record


def write_results(plan: Plan) -> None:
    results = tidy_results(plan)
    summary = summary_table(results, plan.study.get("measures") or METRICS)
    record = provenance.collect(plan) | {"study": _without_paths(plan.study)}
    write_record(plan.results / "provenance.json", record, indent=1)
    rows = results.drop(columns=INTERNAL)
    write_text(plan.results / "results.csv", csv_text(rows, float_format="%.8g"))
    write_text(plan.results / "summary.csv", csv_text(summary, float_format="%.5g"))
    _write_failures(results[results.status == "failed"], plan.results / "failures.txt")
    _write_report(plan, results, summary, record)


def _without_paths(study: dict[str, Any]) -> dict[str, Any]:
    shown = {key: value for key, value in study.items() if key != "folder"}
    for kind in ("methods", "cells"):
        shown[kind] = [{k: v for k, v in entry.items() if k != "files"} for entry in study[kind]]
    return shown


def _write_failures(failed: pd.DataFrame, path: Path) -> None:
    """Each distinct traceback once, with the replicates that gave it."""
    if failed.empty:
        path.unlink(missing_ok=True)
        return
    told = failed.assign(told=failed.traceback.fillna(failed.message))
    replicates = told.groupby(["design", "method", "told"], sort=False).replicate.agg(
        lambda numbers: ", ".join(f"{number:.0f}" for number in numbers)
    )
    parts = [
        f"{method} on {design}, replicates {listed}:\n{text.strip()}\n"
        for (design, method, text), listed in replicates.to_dict().items()
    ]
    write_text(path, "\n".join(parts))


def _write_report(
    plan: Plan, results: pd.DataFrame, summary: pd.DataFrame, record: dict[str, Any]
) -> None:
    designs, methods = ([each["label"] for each in plan.study[key]] for key in ("cells", "methods"))
    figure = winners_map(summary, designs, methods)
    folder = plan.results / "figures"
    for path in [*folder.glob("map.*"), *folder.glob("curves*.*")]:
        path.unlink()  # an earlier run's figure must not pass for this one's
    troubled = results[results.message.fillna("") != ""]
    troubles = troubled.groupby(["status", "design", "method"], sort=False).message
    measures = plan.study.get("measures") or METRICS
    write_page(
        "study.html",
        plan.results / "report.html",
        study=plan.study,
        designs=designs,
        methods=methods,
        metrics={key: METRICS[key] for key in measures if (summary.metric == key).any()},
        method_entries=_entries(plan.study["methods"]),
        design_entries=_entries(plan.study["cells"]),
        curves=[
            (each.title, save_figure(each.figure, folder / f"curves{number}"))
            for number, each in enumerate(curves(summary, plan.study), 1)
        ],
        entries=summary.set_index(["metric", "design", "method"]).to_dict("index"),
        troubles=troubles.agg(["size", "first"]).reset_index().to_dict("records"),
        image=figure and save_figure(figure, folder / "map"),
        provenance=record,
    )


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
    for entry in entries.values():
        values = entry.pop("values")
        entry["settings"] = "; ".join(f"{key} = {', '.join(values[key])}" for key in values)
    return list(entries.values())
