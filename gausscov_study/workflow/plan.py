"""Turn the config into the plan of a run: which jobs there are, and where their files go."""

import os
from dataclasses import asdict, dataclass, field, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

from gausscov_study.errors import InputError
from gausscov_study.workflow.fingerprints import code_digest, digest
from gausscov_study.workflow.paths import CONFIG, default_data_cache
from gausscov_study.workflow.settings import check_against, read_yaml
from gausscov_study.workflow.storage import read_record, write_record

NUMERICAL_PACKAGES = ("numpy", "scipy", "numba", "scikit-learn", "python-glmnet", "abess")


@dataclass(frozen=True)
class Experiment:
    """A function run on each of its cases, `replicates` times, in jobs of `chunk` replicates."""

    function: str
    cases: dict[str, dict[str, Any]]
    draws: str
    replicates: int = 1
    chunk: int = 1_000_000
    memory_mb: int = 1000
    minutes: int = 20
    reduced: str | None = None
    fingerprint: str = ""

    @property
    def module(self) -> str:
        return self.function.partition(":")[0]

    @property
    def datasets(self) -> list[str]:
        return sorted({case["dataset"] for case in self.cases.values() if "dataset" in case})

    @property
    def rule(self) -> str:
        return "experiment" if self.replicates == 1 else "simulation"


@dataclass(frozen=True)
class Plan:
    config: dict[str, Any]
    experiments: dict[str, Experiment]
    dataset_fingerprints: dict[str, str]
    study: dict[str, Any] = field(default_factory=dict)

    @property
    def results(self) -> Path:
        return Path(self.config["results"])

    @property
    def work(self) -> Path:
        return self.results / "work"

    @property
    def path(self) -> Path:
        return self.work / "plan.json"

    @property
    def data_cache(self) -> Path:
        return Path(self.config["data_cache"] or default_data_cache())

    def dataset_file(self, name: str) -> Path:
        return self.work / "datasets" / f"{name}.{self.dataset_fingerprints[name]}.npz"

    def dataset_files(self, experiment: str | None = None) -> list[Path]:
        names = self.experiments[experiment].datasets if experiment else self.dataset_fingerprints
        return [self.dataset_file(name) for name in names]

    def chunk_files(self, name: str | None = None) -> list[Path]:
        if name is None:
            return [path for each in self.experiments for path in self.chunk_files(each)]
        spec = self.experiments[name]
        folder = self.work / f"{spec.rule}s" / f"{name}.{spec.fingerprint}"
        starts = range(0, spec.replicates, spec.chunk)
        return [folder / f"{s}-{min(s + spec.chunk, spec.replicates)}.json" for s in starts]

    def save(self) -> None:
        write_record(self.path, asdict(self), indent=1)

    @classmethod
    def load(cls, path: Path) -> "Plan":
        record = read_record(path)
        experiments = {name: Experiment(**spec) for name, spec in record["experiments"].items()}
        return cls(record["config"], experiments, record["dataset_fingerprints"], record["study"])


def complete_config(overrides: dict[str, Any]) -> dict[str, Any]:
    config = read_yaml(CONFIG / "config.yaml") | overrides
    if isinstance(config["only"], str):
        config["only"] = config["only"].split(",")
    # Snakemake's --config hands some values over as text.
    config["strict"] = {"true": True, "false": False}.get(str(config["strict"]), config["strict"])
    if os.environ.get("GAUSSCOV_STRICT") == "1":
        config["strict"] = True
    check_against(config, "config", "config")
    config["results"] = config["results"] or f"results/{config['profile']}"
    return config


def replication_experiments(profile: str, sizes: dict[str, Any]) -> dict[str, Experiment]:
    """The experiments of `config/experiments.yaml` at the size of `profile`, then of `sizes`."""
    catalogue = read_yaml(CONFIG / "experiments.yaml")
    profile_sizes = read_yaml(CONFIG / "sizes" / f"{profile}.yaml")
    check_names(sizes, catalogue, "sizes")
    experiments = {}
    for name, entry in catalogue.items():
        spec = {"draws": name} | entry | profile_sizes.get(name, {})
        spec |= {key: int(value) for key, value in sizes.get(name, {}).items()}
        shared = spec.pop("settings", {})
        cases = spec.get("cases", {"all": {}})
        spec["cases"] = {case: settings | shared for case, settings in cases.items()}
        spec["function"] = f"gausscov_study.experiments.{spec['function']}"
        experiments[name] = Experiment(**spec)
    return experiments


def check_names(wanted: Any, known: Any, key: str) -> None:
    if unknown := [name for name in wanted if name not in known]:
        raise InputError(f"{key}: there is no {unknown[0]!r}. Choose from {', '.join(known)}")


def make_plan(
    config: dict[str, Any], experiments: dict[str, Experiment], study: dict[str, Any] | None = None
) -> Plan:
    check_names(config["only"], experiments, "only")
    chosen = {name: experiments[name] for name in config["only"] or experiments}
    catalogue = read_yaml(CONFIG / "datasets.yaml")["datasets"]
    reader = code_digest("gausscov_study.datasets.preparation")
    needed = sorted({name for spec in chosen.values() for name in spec.datasets})
    datasets = {name: digest(catalogue[name], reader) for name in needed}
    versions = [version(package) for package in NUMERICAL_PACKAGES]
    for name, spec in chosen.items():
        code = code_digest(spec.module, "gausscov_study.experiments.runner")
        settings = [spec.function, spec.cases, spec.draws, config["seed"], spec.fingerprint]
        fingerprint = digest(code, settings, [datasets[each] for each in spec.datasets], versions)
        chosen[name] = replace(spec, fingerprint=fingerprint)
    return Plan(config, chosen, datasets, study or {})
