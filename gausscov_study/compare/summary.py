"""From a study's scores to means, paired standard errors and winners."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from gausscov_study.compare.metrics import METRICS, Measure, measures_of
from gausscov_study.storage.plan import Plan, methods_on
from gausscov_study.storage.records import read_sealed

# Later releases add columns at the end.
RESULT_COLUMNS = {
    "design": "The design or dataset",
    "method": "The method",
    "replicate": "The number of the draw or fold, from 0",
    "status": "`ok`, or why there are no scores: `failed`, `timeout`, `not_run` or `no_draw`",
    **dict(list(METRICS.items())[:10]),
    "columns": "The selected columns, from 1",
    "message": "A warning or an error of the method",
    **dict(list(METRICS.items())[10:]),
    "draw": "The checksum of the data. Only rows that share it are paired",
    "reused": "1 if the scores are those that the replication has stored",
}
SUMMARY_COLUMNS = {
    "design": "The design or dataset",
    "method": "The method",
    "metric": "The score",
    "runs": "The number of replicates that have it",
    "mean": "Its mean",
    "standard_error": "That of the mean",
    "best": "The best method on this design and score, among those that are ranked",
    "difference": "The mean difference from that method, on the same draws",
    "paired_standard_error": "That of the difference",
    "ties_best": "Whether it is ranked, and the difference is within two standard errors",
    "failures": "The number of draws on which the method gave no result",
    "is_ranked": "False after a failure, and for a score of which neither more nor less is better",
    "reference": "The method that the study file names as its `reference`",
    "pairs": "The number of draws on which both have the score",
    "minus_reference": "The mean difference from the reference on those draws",
    "lower": "The lower end of its 95% interval, by Student's t",
    "upper": "The upper end",
}
# Used for the summary and failures.txt, and not written to results.csv.
INTERNAL = ["traceback", "rows", "row_errors"]
RESERVED = {*RESULT_COLUMNS, *SUMMARY_COLUMNS, *INTERNAL, "design_name", "method_name"}
# A replicate that selects nothing has none of the first three, and a reused one no time.
_PARTIAL = ("stability", "set_coverage", "set_size", "seconds")
_KEYS = ["design", "method", "replicate"]


def tidy_results(plan: Plan) -> pd.DataFrame:
    """One row for each design, method and replicate."""
    rows: list[dict[str, Any]] = []
    cells = {cell["label"]: cell for cell in plan.study["cells"]}
    for record in map(read_sealed, map(plan.result_file, plan.experiments)):
        for design, replicate, measured in record["results"]:
            scores: dict[str, dict[str, Any]] = {}
            for key, value in measured.items():
                metric, _, method = key.partition(" ")
                scores.setdefault(method, {})[metric] = value
            place = {"design": design, "replicate": replicate}
            rows += [place | {"method": method} | found for method, found in scores.items()]
        for design, reason in record["not_run"].items():
            absent = {"design": design, "status": "not_run", "message": reason}
            rows += [absent | {"method": m["label"]} for m in methods_on(cells[design], plan.study)]
    order = {label: position for position, label in enumerate(cells)}
    rows.sort(key=lambda row: order[row["design"]])
    own = [measure["name"] for measure in plan.study.get("own_measures", [])]
    table = pd.DataFrame(rows, columns=[*RESULT_COLUMNS, *own, *INTERNAL])
    table = table.drop_duplicates(_KEYS)
    return table.assign(stability=_stability(table))


def _stability(table: pd.DataFrame) -> pd.Series:
    """Replicates 0 and 1, 2 and 3, and so on. Two empty selections say nothing about it."""
    done, firsts, overlaps = table[table["columns"].notna()], {}, {}
    for index, design, method, replicate, columns in done[[*_KEYS, "columns"]].itertuples():
        own, pair = set(columns.split()), (design, method, replicate // 2)
        if pair not in firsts:
            firsts[pair] = own
        elif either := own | firsts[pair]:
            overlaps[index] = len(own & firsts[pair]) / len(either)
    return pd.Series(overlaps, table.index, float)


def summary_table(
    results: pd.DataFrame,
    metrics: Iterable[str] | dict[str, Measure] = tuple(METRICS),
    reference: str | None = None,
) -> pd.DataFrame:
    """Means, and each method's paired differences from the best one and from the reference."""
    measures = metrics if isinstance(metrics, dict) else measures_of({"measures": list(metrics)})
    scored = [name for name in measures if results[name].notna().any()] or list(measures)[:1]
    rows = []
    for design, part in results.groupby("design", sort=False):
        # Where nothing ran, the methods still keep their rows.
        names = [name for name in scored if part[name].notna().any()] or scored[:1]
        for row in _rows_of(part, {name: measures[name] for name in names}, reference):
            rows.append({"design": design} | row)
    return pd.DataFrame(rows, columns=list(SUMMARY_COLUMNS))


def _rows_of(
    part: pd.DataFrame, measures: dict[str, Measure], reference: str | None
) -> Iterator[dict[str, Any]]:
    """Yield the summary of one design."""
    methods, done = list(part.method.unique()), part[part.status == "ok"]
    n_done = done.method.value_counts().reindex(methods, fill_value=0)
    failures = part.status.isin(["failed", "timeout"]).groupby(part.method).sum()
    draws = ["replicate", "draw"] if "draw" in part else ["replicate"]
    for metric, measure in measures.items():
        values = done.pivot(index=draws, columns="method", values=metric).astype(float)
        values = values.reindex(columns=methods)
        is_folded = metric == "test_error" and "rows" in done and done["rows"].notna().all()
        units = _by_sample(done).reindex(columns=methods) if is_folded and len(done) else values
        counts, means, errors = values.count(), values.mean(), units.sem()
        # A method that lacks some draws may have been spared the hard ones.
        is_ranked = (counts > 0) & (failures == 0) & ((counts == n_done) | (metric in _PARTIAL))
        sign = -1 if measure.better == "higher" else 1
        has_best = is_ranked.any() and (measure.better or metric == "selected")
        best = (sign * means[is_ranked]).idxmin() if has_best else None
        from_best, from_reference = (_paired(values, units, each) for each in (best, reference))
        for method in methods:
            if not counts[method] and n_done[method]:  # it ran, and has no such score
                continue
            row = {"method": method, "metric": metric, "runs": counts[method]}
            row |= {"mean": means[method], "standard_error": errors[method], "best": best}
            row |= {"failures": failures[method], "reference": reference}
            row["is_ranked"] = bool(is_ranked[method] and measure.better)
            row["ties_best"] = False
            if method in from_best:
                _, gap, error, _ = from_best[method]
                row |= {"difference": gap, "paired_standard_error": error}
                row["ties_best"] = bool(is_ranked[method] and abs(gap) <= 2 * error)
            if method in from_reference and method != reference:
                pairs, gap, _, half = from_reference[method]
                row |= {"pairs": pairs, "minus_reference": gap}
                row |= {"lower": gap - half, "upper": gap + half}
            yield row


def _paired(
    values: pd.DataFrame, units: pd.DataFrame, other: Any
) -> dict[Any, tuple[int, float, float, float]]:
    """By method: the pairs, the mean difference, its standard error, and half its interval."""
    if other not in values:
        return {}
    gaps, unit_gaps = values.sub(values[other], axis=0), units.sub(units[other], axis=0)
    errors = unit_gaps.sem()
    halves = errors * stdtrit(np.maximum(unit_gaps.count() - 1, 1), 0.975)
    parts = zip(gaps.count(), gaps.mean(), errors, halves, strict=True)
    return dict(zip(values.columns, parts, strict=True))


def _by_sample(folds: pd.DataFrame) -> pd.DataFrame:
    """Each sample's held-out error, averaged over the repetitions, for each method.

    Folds overlap, so their spread gives no standard error. Samples are the independent units
    (Bayle, Bayle, Janson and Mackey, 2020), and repeating averages out the luck of the splits.
    """
    held = folds[["method", "rows", "row_errors"]].explode(["rows", "row_errors"])
    return held.astype({"row_errors": float}).pivot_table("row_errors", "rows", "method")


def grid_columns(study: dict[str, Any]) -> dict[str, pd.DataFrame]:
    """Return for `design` and for `method` each label's name, and its values of the grids.

    A parameter whose name is taken, by a column or by the other kind, gets its kind before it.
    """
    listed = {"design": study["cells"], "method": study["methods"]}
    varied = {
        kind: list(dict.fromkeys(name for each in entries for name in each.get("varied", ())))
        for kind, entries in listed.items()
    }
    taken = {*RESERVED, *measures_of(study), *set(varied["design"]).intersection(varied["method"])}
    tables = {}
    for kind, entries in listed.items():
        columns = {f"{kind}_name": [each.get("name", each["label"]) for each in entries]}
        for name in varied[kind]:
            values = [each.get("parameters", {}).get(name, "") for each in entries]
            columns[f"{kind}_{name}" if name in taken else name] = list(map(str, values))
        tables[kind] = pd.DataFrame(columns, [each["label"] for each in entries])
    return tables


def with_grid_columns(table: pd.DataFrame, study: dict[str, Any]) -> pd.DataFrame:
    for kind, columns in grid_columns(study).items():
        table = table.join(columns, on=kind)
    return table
