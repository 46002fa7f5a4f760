"""Turn the config into a plan, with a fingerprint for each result. Nothing is written."""

import math
import os
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from gausscov_study.storage.fingerprints import code_of, digest, file_sha256
from gausscov_study.storage.paths import CONFIG, PACKAGES, REFERENCE
from gausscov_study.storage.plan import PATH_SETTINGS, Experiment, Plan
from gausscov_study.storage.records import read_record
from gausscov_study.storage.settings import check_names, complete_config, read_yaml

_EXPERIMENTS = "gausscov_study.experiments"
_REPORTED = ("supplement", "findings", "conclusions", "choices", "formulas")
_REPORTING = ("report.stage", "compare.stage")
_STUDY_CHUNK = 25
# A job takes seconds to start, so the cells of a large grid share one.
_MAX_STUDY_EXPERIMENTS = 32


def make_plan(overrides: dict[str, Any], study: dict[str, Any] | None = None) -> Plan:
    config = complete_config(overrides)
    config["data_cache"] = config["data_cache"] and os.path.abspath(config["data_cache"])
    if study is None and config["study"]:
        study = read_record(Path(config["study"]))
        del study["format_version"]
    if study:
        experiments = study_experiments(study)
    else:
        experiments = replication_experiments(config["profile"], config["sizes"])
    check_names(config["only"], [n for n, spec in experiments.items() if not spec.parent], "only")
    chosen = {
        name: spec
        for name, spec in experiments.items()
        if not config["only"] or (spec.parent or name) in config["only"]
    }
    needed = sorted({name for spec in chosen.values() for name in spec.datasets})
    plan = Plan(config, chosen, dataset_fingerprints(needed), study or {})
    for name, spec in chosen.items():  # baselines come before their parent
        identity, fingerprint = experiment_fingerprints(plan, name)
        chosen[name] = replace(spec, identity=identity, fingerprint=fingerprint)
    return replace(plan, fingerprint=report_fingerprint(plan))


def replication_experiments(profile: str, sizes: dict[str, Any]) -> dict[str, Experiment]:
    """Return those of `config/experiments.yaml` at the size of `profile`, then of `sizes`."""
    catalogue = read_yaml(CONFIG / "experiments.yaml")
    profile_sizes = read_yaml(CONFIG / "sizes" / f"{profile}.yaml")
    check_names(sizes, catalogue, "sizes")
    experiments = {}
    for name, entry in catalogue.items():
        spec = {"draws": name} | entry | profile_sizes.get(name, {})
        spec |= {key: int(value) for key, value in sizes.get(name, {}).items()}
        fewer = spec.pop("baseline_replicates", {})
        if "replicates" in sizes.get(name, {}):  # the user's number holds for all parts
            fewer, spec["limits"] = {}, {}
        shared, baselines = spec.pop("settings", {}), spec.pop("baselines", {})
        cases = spec.get("cases", {"all": {}})
        spec["cases"] = {case: settings | shared for case, settings in cases.items()}
        experiment = Experiment(**spec | {"function": f"{_EXPERIMENTS}.{spec['function']}"})
        names = {method: f"{name}_{method}" for method in baselines}
        for method, function in baselines.items():
            fitting = f"{_EXPERIMENTS}.baselines.{function}"
            replicates = fewer.get(method, experiment.replicates)
            experiments[names[method]] = replace(
                experiment, function=fitting, parent=name, replicates=replicates
            )
        if baselines:  # the chunks are for them: what is left to do is little
            experiment = replace(experiment, baselines=names, chunk=experiment.replicates)
        experiments[name] = experiment
    return experiments


def study_experiments(study: dict[str, Any]) -> dict[str, Experiment]:
    """Return a study as experiments: one for each design or dataset, or for several."""
    shared = {key: study[key] for key in ("methods", "folds", "timeout", "folder")}
    shared["code"] = code_of("gausscov_study.compare.scores").fingerprint()
    cells, experiments = study["cells"], {}
    size = math.ceil(len(cells) / _MAX_STUDY_EXPERIMENTS)
    for start in range(0, len(cells), size):
        cases = {}
        for cell in cells[start : start + size]:
            dataset = {"dataset": cell["dataset"]} if "dataset" in cell else {}
            cases[cell["label"]] = shared | {"cell": cell} | dataset
        experiments[f"cell_{digest(*cases)}"] = Experiment(
            function="gausscov_study.compare.evaluation:evaluate",
            cases=cases,
            draws="study",
            replicates=study["replicates"],
            chunk=_STUDY_CHUNK,
            memory_mb=2000,
            minutes=120,
        )
    return experiments


def dataset_fingerprints(names: list[str]) -> dict[str, str]:
    catalogue = read_yaml(CONFIG / "datasets.yaml")["datasets"]
    readers = code_of("gausscov_study.datasets.readers").fingerprint()
    return {name: digest(catalogue[name], readers) for name in names}


def experiment_fingerprints(plan: Plan, name: str) -> tuple[str, str]:
    """Return its identity and its fingerprint, from the code as it is now."""
    spec = plan.experiments[name]
    baselines = [plan.experiments[baseline] for baseline in spec.baselines.values()]
    identity = digest(
        code_of(spec.module, f"{_EXPERIMENTS}.runner").fingerprint(),
        [spec.function, spec.cases, spec.draws, plan.config["seed"]],
        [plan.dataset_fingerprints[dataset] for dataset in spec.datasets],
        [baseline.identity for baseline in baselines],
    )
    return identity, digest(identity, spec.limits, [baseline.replicates for baseline in baselines])


def report_fingerprint(plan: Plan) -> str:
    templates = PACKAGES / "gausscov_study" / "report" / "templates"
    tables = [*CONFIG.glob("claims/*.yaml"), *(CONFIG / f"{name}.yaml" for name in _REPORTED)]
    shown = [
        *templates.glob("*.*"),
        *REFERENCE.glob("claims.csv"),
        *REFERENCE.glob("conclusions.csv"),
        *REFERENCE.glob("*/summary.csv*"),
    ]
    return digest(
        code_of(*(f"gausscov_study.{stage}" for stage in _REPORTING)).fingerprint(),
        [read_yaml(path, as_text=True) for path in sorted(tables)],
        [file_sha256(path) for path in sorted(shown)],
        {key: value for key, value in plan.config.items() if key not in PATH_SETTINGS},
        {name: asdict(spec) for name, spec in plan.experiments.items()},
        plan.study,
    )
