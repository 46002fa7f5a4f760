"""Turn the config into a plan, with a fingerprint for each result. Nothing is written."""

import math
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from gausscov_study.errors import InputError
from gausscov_study.storage.catalogue import EXPERIMENTS, replication_experiments
from gausscov_study.storage.fingerprints import code_of, digest, source_digest
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.plan import Experiment, Plan, methods_on
from gausscov_study.storage.records import read_record
from gausscov_study.storage.settings import check_names, complete_config, read_yaml
from gausscov_study.workflow.products import products_of
from gausscov_study.workflow.staleness import is_finished
from gausscov_study.workflow.witness_plan import hearings_of

_STUDY_CHUNK, _MAX_STUDY_CHUNKS = 25, 8
# A job takes seconds to start, so the cells of a large grid share one.
_MAX_STUDY_EXPERIMENTS = 32


def make_plan(
    overrides: dict[str, Any], study: dict[str, Any] | None = None, environment: str | None = None
) -> Plan:
    plan = _with_fingerprints(replace(outline(overrides, study), environment=environment))
    if plan.config["only"]:
        plan = _narrowed(plan)
    if not plan.study:
        plan = replace(plan, hearings=hearings_of(plan))
    return replace(plan, products=products_of(plan))


def outline(overrides: dict[str, Any], study: dict[str, Any] | None = None) -> Plan:
    """Return a plan with checked settings and all experiments, but no fingerprints yet."""
    config = complete_config(overrides)
    config["data_cache"] = config["data_cache"] and os.path.abspath(config["data_cache"])
    if not study and config["study"]:
        study = read_record(Path(config["study"]))
        del study["format_version"]
    if study:
        experiments = study_experiments(study)
    else:
        experiments = replication_experiments(config["profile"], config["sizes"])
    check_names(config["only"], [n for n, spec in experiments.items() if not spec.parent], "only")
    return Plan(config, experiments, {}, study or {})


def study_experiments(study: dict[str, Any]) -> dict[str, Experiment]:
    """Return a study as experiments: one for each design or dataset, or for several."""
    shared = {key: study[key] for key in ("folds", "timeout", "folder")}
    shared["own_measures"] = study.get("own_measures", [])
    shared["code"] = code_of("gausscov_study.compare.fitting").fingerprint()
    cells, experiments = study["cells"], {}
    size = math.ceil(len(cells) / _MAX_STUDY_EXPERIMENTS)
    for start in range(0, len(cells), size):
        cases = {}
        for cell in cells[start : start + size]:
            dataset = {"dataset": cell["dataset"]} if "dataset" in cell else {}
            cases[cell["label"]] = (
                shared | {"cell": cell, "methods": methods_on(cell, study)} | dataset
            )
        experiments[f"cell_{digest(*cases)}"] = Experiment(
            function="gausscov_study.compare.evaluation:evaluate",
            cases=cases,
            draws="study",
            replicates=study["replicates"],
            chunk=max(_STUDY_CHUNK, math.ceil(study["replicates"] / _MAX_STUDY_CHUNKS)),
            memory_mb=2000,
            minutes=120,
        )
    return experiments


def _with_fingerprints(plan: Plan) -> Plan:
    catalogue = read_yaml(CONFIG / "datasets.yaml")["datasets"]
    readers = code_of("gausscov_study.datasets.readers").fingerprint(plan.environment)
    datasets = {name: digest(catalogue[name], readers) for name in _datasets_of(plan.experiments)}
    modules = {spec.module for spec in plan.experiments.values()}
    runner = f"{EXPERIMENTS}.runner"
    code = {module: code_of(module, runner) for module in modules}
    experiments: dict[str, Experiment] = {}
    for name, spec in plan.experiments.items():  # baselines come before their parent
        baselines = [experiments[baseline] for baseline in spec.baselines.values()]
        own = digest(
            source_digest(code[spec.module].files),
            [spec.function, spec.design, spec.cases, spec.draws],
            [baseline.code for baseline in baselines],
        )
        identity = digest(
            [own, code[spec.module].libraries(plan.environment), plan.config["seed"]],
            [datasets[dataset] for dataset in spec.datasets],
            [baseline.identity for baseline in baselines],
        )
        fingerprint = digest(identity, spec.limits, [each.replicates for each in baselines])
        experiments[name] = replace(spec, code=own, identity=identity, fingerprint=fingerprint)
    return replace(plan, experiments=experiments, dataset_fingerprints=datasets)


def _narrowed(plan: Plan) -> Plan:
    """Run the experiments of `only`. Keep those that the folder has, so that no run shrinks it."""
    experiments, kept = {}, set()
    for name, spec in plan.experiments.items():
        if (spec.parent or name) in plan.config["only"]:
            experiments[name] = spec
        elif is_finished(plan, spec.parent or name):
            experiments[name] = spec
            kept.add(name)
    reported = _reported_experiments(plan.results)
    return replace(
        plan,
        experiments=experiments,
        dataset_fingerprints={n: plan.dataset_fingerprints[n] for n in _datasets_of(experiments)},
        kept=frozenset(kept),
        outdated=frozenset(reported & plan.experiments.keys() - experiments.keys()),
    )


def _reported_experiments(results: Path) -> set[str]:
    try:
        return set(read_record(results / "provenance.json").get("experiments", ()))
    except InputError:  # the folder has no report, or one that must be made again
        return set()


def _datasets_of(experiments: dict[str, Experiment]) -> list[str]:
    return sorted({name for spec in experiments.values() for name in spec.datasets})
