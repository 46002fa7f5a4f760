"""Run a range of replicates of one experiment."""

import pkgutil
import time
import warnings
from dataclasses import fields
from typing import Any

import numpy as np

from gausscov_study.datasets import prepared
from gausscov_study.designs import papers
from gausscov_study.errors import Unavailable, why_missing
from gausscov_study.experiments.trial import Trial
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import read_sealed

Record = dict[str, Any]


def run_replicates(plan: Plan, name: str, replicates: range) -> Record:
    spec = plan.experiments[name]
    baselines = {
        method: read_sealed(plan.result_file(baseline))
        for method, baseline in spec.baselines.items()
    }
    not_run = {case: why for each in baselines.values() for case, why in each["not_run"].items()}
    try:
        function = pkgutil.resolve_name(spec.function)
    except ImportError as error:
        if not (why := why_missing(error)):
            raise
        return {
            "results": [],
            "not_run": dict.fromkeys(spec.cases, why),
            "warnings": [],
            "seconds": 0,
        }
    start, results, notes = time.perf_counter(), [], set()
    for case, settings in spec.cases.items():
        arguments = arguments_of(spec.design, settings)
        if "dataset" in settings:
            try:
                arguments["dataset"] = prepared.load(plan.dataset_file(settings["dataset"]))
            except Unavailable as reason:
                not_run[case] = str(reason)
                continue
        fitted = {
            method: [found for own, _, found in record["results"] if own == case]
            for method, record in baselines.items()
        }
        for replicate in range(
            replicates.start, min(replicates.stop, spec.limits.get(case, replicates.stop))
        ):
            trial = Trial(
                plan.config["seed"], spec.draws, case, replicate, plan.work / "scratch", fitted
            )
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", RuntimeWarning)
                measured = function(trial, **arguments)
            notes |= {(case, replicate, str(warning.message)) for warning in caught}
            results.append([case, replicate, {key: _plain(v) for key, v in measured.items()}])
    seconds = time.perf_counter() - start
    return {"results": results, "not_run": not_run, "warnings": sorted(notes), "seconds": seconds}


def arguments_of(design: str | None, settings: dict[str, Any]) -> dict[str, Any]:
    """Return a case's settings. Those of the design are gathered in the argument `design`."""
    if design is None:
        return dict(settings)
    kind = getattr(papers, design)
    own = {field.name for field in fields(kind)}
    others = {key: value for key, value in settings.items() if key not in own}
    return others | {"design": kind(**{key: settings[key] for key in own & settings.keys()})}


def joined(parts: list[Record]) -> Record:
    """Return the record of all the replicates that these parts ran."""
    return {
        "results": [result for part in parts for result in part["results"]],
        "not_run": {case: why for part in parts for case, why in part["not_run"].items()},
        "warnings": sorted(warning for part in parts for warning in part["warnings"]),
        "seconds": sum(part["seconds"] for part in parts),
    }


def _plain(value: Any) -> Any:
    """Text stays text. Everything else becomes a float or a list of floats."""
    return value if isinstance(value, str) else np.asarray(value, dtype=float).tolist()
