"""What a reader of a study must be told: failures, warnings, and settings that changed nothing."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from gausscov_io.base.writing import write_text

_LONGEST_MESSAGE = 300
_HINT = "Declare the files that it reads under `files`. It then runs in the study file's folder."


def grouped(results: pd.DataFrame) -> list[dict[str, Any]]:
    """Return a line for each kind of message. Those that begin with the same words are one kind."""
    told = results[results.message.fillna("") != ""]
    kinds = [" ".join(re.findall(r"[^\W\d]+", text)[:6]) for text in told.message]
    return [
        {
            "status": status,
            "message": rows.message.iloc[0][:_LONGEST_MESSAGE],
            "count": len(rows),
            "methods": list(rows.method.unique()),
            "designs": list(rows.design.unique()),
        }
        for (status, _), rows in told.assign(kind=kinds).groupby(["status", "kind"], sort=False)
    ]


def notes(results: pd.DataFrame, study: dict[str, Any]) -> list[str]:
    """Return the sentences for the terminal and the top of the report."""
    found, messages = [], results.message.fillna("").astype(str)
    for _, rows in results[results.status == "no_draw"].groupby("design", sort=False):
        count, first = rows.replicate.nunique(), rows.message.iloc[0][:_LONGEST_MESSAGE]
        found.append(f"Draws that failed, and are left out for all methods: {count} of {first}")
    if messages.str.contains("FileNotFoundError|cannot open the connection").any():
        found.append(f"A method or design did not find a file. {_HINT}")
    done = results[results.status == "ok"]
    for name in study.get("measures", []):
        if (
            failed := messages[messages.str.contains(f"the measure {name} failed", regex=False)]
        ).any():
            found.append(f"In {len(failed)} rows, {failed.iloc[0][:_LONGEST_MESSAGE]}")
        elif len(done) and done[name].isna().all():
            found.append(f"No method has a value of {name}.")
    if "active_cover" in study.get("measures", []):
        lacking = done.active_cover.isna().groupby(done.method, sort=False).all()
        found += [f"{m} returns no intervals, as lower and upper." for m in lacking.index[lacking]]
    return found + list(_alike(done, study))


def _alike(done: pd.DataFrame, study: dict[str, Any]) -> Iterator[str]:
    """Whether a user's class or a library's heeds a parameter shows only in what it selects."""
    grids: dict[str, list[str]] = {}
    for method in study["methods"]:
        if method.get("varied"):
            grids.setdefault(method["name"], []).append(method["label"])
    for name, labels in grids.items():
        rows = done[done.method.isin(labels)]
        selections = rows.groupby(["design", "replicate"])["columns"].nunique()
        if rows.method.nunique() > 1 and (selections == 1).all():
            yield f"The grid of {name} changed no selection on any draw."


def write_failures(results: pd.DataFrame, path: Path) -> None:
    """Each distinct traceback once, with the replicates that gave it."""
    failed = results[results.status.isin(["failed", "no_draw"])]
    if failed.empty:
        path.unlink(missing_ok=True)
        return
    told = failed.assign(
        told=failed.traceback.fillna(failed.message),
        method=failed.method.where(failed.status == "failed", "The draw"),
    )
    replicates = told.groupby(["design", "method", "told"], sort=False).replicate.agg(
        lambda numbers: ", ".join(f"{number:.0f}" for number in numbers.unique())
    )
    parts = [
        f"{method} on {design}, replicates {listed}:\n{text.strip()}\n"
        for (design, method, text), listed in replicates.to_dict().items()
    ]
    write_text(path, "\n".join(parts))
