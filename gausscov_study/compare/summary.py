"""From a study's scores to means, paired standard errors and winners."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from gausscov_study.compare.metrics import HIGHER_IS_BETTER, METRICS
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import read_sealed

# Later releases add columns at the end.
RESULT_COLUMNS = {
    "design": "The design or dataset",
    "method": "The method",
    "replicate": "The number of the draw or fold, from 0",
    "status": "`ok`, or why there are no scores",
    **dict(list(METRICS.items())[:10]),
    "columns": "The selected columns, from 1",
    "message": "A warning or an error of the method",
    **dict(list(METRICS.items())[10:]),
}
SUMMARY_COLUMNS = {
    "design": "The design or dataset",
    "method": "The method",
    "metric": "The score",
    "runs": "The number of replicates that have it",
    "mean": "Its mean",
    "standard_error": "That of the mean",
    "best": "The best method on this design and score",
    "difference": "The mean difference from that method, on the same draws",
    "paired_standard_error": "That of the difference",
    "ties_best": "Whether the difference is within two standard errors",
}
# Used for the summary and failures.txt, and not written to results.csv.
INTERNAL = ["traceback", "rows", "row_errors"]
# These have no value in a replicate that selects nothing.
_PARTIAL = ("stability", "set_coverage", "set_size")
_KEYS = ["design", "method", "replicate"]


def tidy_results(plan: Plan) -> pd.DataFrame:
    """One row for each design, method and replicate."""
    rows: list[dict[str, Any]] = []
    labels = [method["label"] for method in plan.study["methods"]]
    for record in map(read_sealed, map(plan.result_file, plan.experiments)):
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
    order = {cell["label"]: position for position, cell in enumerate(plan.study["cells"])}
    rows.sort(key=lambda row: order[row["design"]])
    table = pd.DataFrame(rows, columns=[*RESULT_COLUMNS, *INTERNAL])
    table = table.drop_duplicates(_KEYS)
    return table.assign(stability=_stability(table))


def _stability(table: pd.DataFrame) -> pd.Series:
    """Replicates 0 and 1, 2 and 3, and so on. Two empty selections say nothing about it."""
    done, firsts, overlaps = table[table.status == "ok"], {}, {}
    for index, design, method, replicate, columns in done[[*_KEYS, "columns"]].itertuples():
        own, pair = set(columns.split()), (design, method, replicate // 2)
        if pair not in firsts:
            firsts[pair] = own
        elif either := own | firsts[pair]:
            overlaps[index] = len(own & firsts[pair]) / len(either)
    return pd.Series(overlaps, table.index, float)


def summary_table(results: pd.DataFrame, metrics: Iterable[str] = METRICS) -> pd.DataFrame:
    """Means, and each method's paired difference from the best one in its design."""
    rows, metrics = [], list(metrics)
    for design, part in results[results.status == "ok"].groupby("design", sort=False):
        wide = part.pivot(index="replicate", columns="method", values=metrics).astype(float)
        for metric in metrics:
            values = wide[metric][list(part.method.unique())].dropna(axis=1, how="all")
            if values.empty:
                continue
            counts, means = values.count(), values.mean()
            # A method that failed in some replicates may have been spared the hard ones.
            is_spared = (counts < counts.max()) & (metric not in _PARTIAL)
            sign = -1 if metric in HIGHER_IS_BETTER else 1
            best = (sign * means[~is_spared]).idxmin()
            is_folded = metric == "test_error" and "rows" in part and part["rows"].notna().all()
            units = _by_sample(part) if is_folded else values
            differences = values.sub(values[best], axis=0).mean()
            own, paired = units.sem(), units.sub(units[best], axis=0).sem()
            rows += [
                (design, m, metric, counts[m], means[m], own[m], best, differences[m], paired[m])
                for m in values.columns
            ]
    table = pd.DataFrame(rows, columns=list(SUMMARY_COLUMNS)[:-1])
    return table.assign(ties_best=table.difference.abs() <= 2 * table.paired_standard_error)


def _by_sample(folds: pd.DataFrame) -> pd.DataFrame:
    """Each sample's held-out error, averaged over the repetitions, for each method.

    Folds overlap, so their spread gives no standard error. Samples are the independent units
    (Bayle, Bayle, Janson and Mackey, 2020), and repeating averages out the luck of the splits.
    """
    held = folds[["method", "rows", "row_errors"]].explode(["rows", "row_errors"])
    return held.astype({"row_errors": float}).pivot_table("row_errors", "rows", "method")
