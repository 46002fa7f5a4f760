"""The last job of a study: its tables and its report."""

from pathlib import Path
from typing import Any

import pandas as pd

from gausscov_study.compare.summary import METRICS, summary_table, tidy_results
from gausscov_study.compare.winners import winners_map
from gausscov_study.report.page import save_figure, write_page
from gausscov_study.workflow import provenance
from gausscov_study.workflow.plan import Plan
from gausscov_study.workflow.storage import csv_text, write_record, write_text


def write_results(plan: Plan) -> None:
    results = tidy_results(plan)
    folded = [cell["label"] for cell in plan.study["cells"] if "class" not in cell]
    summary = summary_table(results, dict.fromkeys(folded, plan.study["folds"]))
    record = provenance.collect(plan) | {"study": _without_paths(plan.study)}
    write_record(plan.results / "provenance.json", record, indent=1)
    rows = results.drop(columns="traceback")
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
    if figure is None:  # an earlier run's map must not pass for this one's
        for path in plan.results.glob("figures/map.*"):
            path.unlink()
    troubled = results[results.message.fillna("") != ""]
    troubles = troubled.groupby(["status", "design", "method"], sort=False).message
    write_page(
        "study.html",
        plan.results / "report.html",
        study=plan.study,
        designs=designs,
        methods=methods,
        metrics={key: title for key, title in METRICS.items() if (summary.metric == key).any()},
        entries=summary.set_index(["metric", "design", "method"]).to_dict("index"),
        troubles=troubles.agg(["size", "first"]).reset_index().to_dict("records"),
        image=figure and save_figure(figure, plan.results / "figures" / "map"),
        provenance=record,
    )
