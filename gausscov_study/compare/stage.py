"""The last two stages of the workflow, for a study."""

import pandas as pd

from gausscov_study.compare.summary import METRICS, summary_table, tidy_results
from gausscov_study.compare.winners import winners_map
from gausscov_study.report.page import save_figure, write_page
from gausscov_study.workflow import provenance
from gausscov_study.workflow.plan import Plan
from gausscov_study.workflow.storage import csv_text, read_record, write_record, write_text


def summarise(plan: Plan) -> None:
    results, summary = _tables(plan)
    study = {key: value for key, value in plan.study.items() if key != "folder"}
    record = provenance.collect(plan) | {"study": study}
    write_record(plan.results / "provenance.json", record, indent=1)
    write_text(plan.results / "results.csv", csv_text(results, float_format="%.8g"))
    write_text(plan.results / "summary.csv", csv_text(summary, float_format="%.5g"))


def write_report(plan: Plan) -> None:
    results, summary = _tables(plan)
    designs, methods = ([each["label"] for each in plan.study[key]] for key in ("cells", "methods"))
    figure = winners_map(summary, designs, methods)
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
        provenance=read_record(plan.results / "provenance.json"),
    )


def _tables(plan: Plan) -> tuple[pd.DataFrame, pd.DataFrame]:
    results = tidy_results(plan)
    folded = [cell["label"] for cell in plan.study["cells"] if "class" not in cell]
    return results, summary_table(results, dict.fromkeys(folded, plan.study["folds"]))
