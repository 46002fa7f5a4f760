"""The replication's experiments, as the config lists them."""

from dataclasses import replace
from typing import Any

from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.plan import Experiment
from gausscov_study.storage.settings import check_names, read_yaml

EXPERIMENTS = "gausscov_study.experiments"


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
        experiment = Experiment(**spec | {"function": f"{EXPERIMENTS}.{spec['function']}"})
        names = {method: f"{name}_{method}" for method in baselines}
        for method, function in baselines.items():
            fitting = f"{EXPERIMENTS}.baselines.{function}"
            replicates = fewer.get(method, experiment.replicates)
            experiments[names[method]] = replace(
                experiment, function=fitting, parent=name, replicates=replicates
            )
        if baselines:  # the chunks are for them: what is left to do is little
            experiment = replace(experiment, baselines=names, chunk=experiment.replicates)
        experiments[name] = experiment
    return experiments
