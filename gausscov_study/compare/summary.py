"""From a study's scores to means, paired standard errors and winners."""

from typing import Any

import numpy as np
import pandas as pd

from gausscov_study.compare.cells import experiment_name
from gausscov_study.workflow.plan import Plan
from gausscov_study.workflow.storage import read_sealed

METRICS = {
    "mistakes": "False plus missed selections",
    "false": "False selections",
    "missed": "Missed selections",
    "fdr": "False discovery rate",
    "fwer": "Family-wise error rate",
    "power": "Power",
    "test_error": "Held-out mean squared error",
    "stability": "Stability: Jaccard overlap of two replicates' selections",
    "selected": "Covariates selected",
    "seconds": "Seconds",
    "set_coverage": "Share of the stand-in sets that hold a true column",
    "set_size": "Size of the stand-in sets",
}
HIGHER_IS_BETTER = ("power", "stability", "set_coverage")
# Later releases add columns at the end.
_COLUMNS = [*list(METRICS)[:10], "columns", "message", *list(METRICS)[10:]]
_KEYS = ["design", "method", "replicate"]


def tidy_results(plan: Plan) -> pd.DataFrame:
    """One row for each design, method and replicate."""
    rows: list[dict[str, Any]] = []
    labels = [method["label"] for method in plan.study["methods"]]
    for cell in plan.study["cells"]:
        for path in plan.chunk_files(experiment_name(cell)):
            record = read_sealed(path)
            for design, replicate, measured in record["results"]:
                scores: dict[str, dict[str, Any]] = {label: {} for label in labels}
                for key, value in measured.items():
                    metric, _, method = key.partition(" ")
                    scores[method][metric] = value
                place = {"design": design, "replicate": replicate}
                rows += [place | {"method": method} | found for method, found in scores.items()]
            for design, reason in record["not_run"].items():
                absent = {"design": design, "status": "not_run", "message": reason}
                rows += [absent | {"method": method} for method in labels]
    table = pd.DataFrame(rows, columns=[*_KEYS, "status", *_COLUMNS, "traceback"])
    table = table.drop_duplicates(_KEYS)
    return table.assign(stability=_stability(table))


def _stability(table: pd.DataFrame) -> pd.Series:
    """Replicates 0 and 1, 2 and 3, and so on. Two empty selections say nothing about it."""
    overlaps = pd.Series(np.nan, index=table.index)
    done = table[table.status == "ok"]
    for _, pair in done.groupby(["design", "method", done.replicate // 2]):
        selections = [set(columns.split()) for columns in pair["columns"]]
        if len(selections) == 2 and (either := set.union(*selections)):
            overlaps[pair.index[1]] = len(set.intersection(*selections)) / len(either)
    return overlaps


def summary_table(results: pd.DataFrame, fold_counts: dict[str, int]) -> pd.DataFrame:
    """Means, and each method's paired difference from the best one in its design.

    `fold_counts` names the designs that are cross-validated. Their folds overlap, so the standard
    error of the held-out error has the correction of Nadeau and Bengio (2003).
    """
    rows = []
    for design, part in results[results.status == "ok"].groupby("design", sort=False):
        for metric in METRICS:
            values = part.pivot(index="replicate", columns="method", values=metric)
            values = values[list(part.method.unique())].dropna(axis=1, how="all").astype(float)
            if values.empty:
                continue
            is_overlapping = design in fold_counts and metric == "test_error"
            overlap = 1 / (fold_counts[str(design)] - 1) if is_overlapping else 0
            # A method that failed in some replicates may have been spared the hard ones.
            complete = values.columns[values.count() == values.count().max()]
            means = values[complete if metric != "stability" else values.columns].mean()
            best = means.idxmax() if metric in HIGHER_IS_BETTER else means.idxmin()
            for method, own in values.items():
                differences = own - values[best]
                rows.append(
                    {
                        "design": design,
                        "method": method,
                        "metric": metric,
                        "runs": own.count(),
                        "mean": own.mean(),
                        "standard_error": _standard_error(own, overlap),
                        "best": best,
                        "difference": differences.mean(),
                        "paired_standard_error": _standard_error(differences, overlap),
                    }
                )
    columns = "design method metric runs mean standard_error best difference paired_standard_error"
    table = pd.DataFrame(rows, columns=columns.split())
    return table.assign(ties_best=table.difference.abs() <= 2 * table.paired_standard_error)


def _standard_error(values: pd.Series, overlap: float) -> float:
    count = values.count()
    return float(values.std() * np.sqrt(1 / count + overlap)) if count > 1 else np.nan
