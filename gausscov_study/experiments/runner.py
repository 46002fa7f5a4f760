"""Run a range of replicates of one experiment, and store what they measured."""

import pkgutil
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np

import gausscov_core as gc
from gausscov_study.datasets import prepared
from gausscov_study.experiments.trial import Trial
from gausscov_study.workflow.plan import Plan
from gausscov_study.workflow.storage import write_record


def run_chunk(plan: Plan, name: str, replicates: range, output: Path) -> None:
    start = time.perf_counter()
    spec = plan.experiments[name]
    function = pkgutil.resolve_name(spec.function)
    # Load the compiled kernels now, so that no measured time includes that.
    gc.stepwise(np.eye(4), np.arange(4))
    results, not_run, notes = [], {}, set()
    for case, settings in spec.cases.items():
        arguments = dict(settings)
        if "dataset" in settings:
            try:
                arguments["dataset"] = prepared.load(plan.dataset_file(settings["dataset"]))
            except prepared.Unavailable as reason:
                not_run[case] = str(reason)
                continue
        for replicate in replicates:
            trial = Trial(plan.config["seed"], spec.draws, case, replicate, plan.work / "scratch")
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", gc.FitWarning)
                measured = function(trial, **arguments)
            notes |= {(case, replicate, str(warning.message)) for warning in caught}
            results.append([case, replicate, {key: _plain(v) for key, v in measured.items()}])
    seconds = time.perf_counter() - start
    record = {"results": results, "not_run": not_run, "warnings": sorted(notes), "seconds": seconds}
    write_record(output, record)


def _plain(value: Any) -> Any:
    """Text stays text. Everything else becomes a float or a list of floats."""
    return value if isinstance(value, str) else np.asarray(value, dtype=float).tolist()
