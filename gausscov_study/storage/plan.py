"""The plan of a run: what it computes and shows, and where the results are kept."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from gausscov_study.storage.paths import default_data_cache

PATH_SETTINGS = ("results", "data_cache", "study")
_ALL_IN_ONE_JOB = 1_000_000


@dataclass(frozen=True)
class Experiment:
    """A function run on each of its cases, `replicates` times, in jobs of `chunk` replicates.

    A baseline is planned as an experiment of its own, whose results go to its `parent` alone.
    """

    function: str
    cases: dict[str, dict[str, Any]]
    draws: str
    # The class of designs/papers.py that draws its data.
    design: str | None = None
    replicates: int = 1
    chunk: int = _ALL_IN_ONE_JOB
    memory_mb: int = 1000
    minutes: int = 20
    reduced: str | None = None
    baselines: dict[str, str] = field(default_factory=dict)
    parent: str | None = None
    # Cases that stop after fewer replicates.
    limits: dict[str, int] = field(default_factory=dict)
    # Digests. `code` is of the source and the settings. `identity` adds the seed, the libraries and
    # the data, which is all that decides a replicate, and `fingerprint` which replicates there are.
    code: str = ""
    identity: str = ""
    fingerprint: str = ""

    @property
    def module(self) -> str:
        return self.function.partition(":")[0]

    @property
    def source_file(self) -> str:
        return self.module.replace(".", "/") + ".py"

    @property
    def is_of_a_rival(self) -> bool:
        """It fits the lasso or knockoffs, and never the papers' method."""
        return ".baselines." in self.function

    @property
    def datasets(self) -> list[str]:
        return sorted({case["dataset"] for case in self.cases.values() if "dataset" in case})

    @property
    def parts(self) -> list[str]:
        """The replicates of each job, such as `0-200`. Empty if one job runs them all."""
        if self.replicates <= self.chunk:
            return []
        starts = range(0, self.replicates, self.chunk)
        return [f"{start}-{min(start + self.chunk, self.replicates)}" for start in starts]


def methods_on(cell: dict[str, Any], study: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the methods of a study that run on this design, with their settings for it."""
    methods = []
    for method in study["methods"]:
        changes = method.get("by_design", {}).get(cell["label"], {})
        if changes is not None:
            methods.append({k: v for k, v in method.items() if k != "by_design"} | changes)
    return methods


@dataclass(frozen=True)
class Witness:
    """Code that recomputes claims. `config/witnesses.yaml` explains the fields."""

    name: str
    text: str
    library: str | None = None
    r_package: str | None = None
    tolerance: float = 1e-6
    floor: float = 0.0


@dataclass(frozen=True)
class Hearing:
    """One witness on the first replicates of one experiment."""

    experiment: str
    witness: Witness
    function: str
    cases: list[str]
    replicates: int
    checks: str
    memory_mb: int
    fingerprint: str = ""


@dataclass(frozen=True)
class Product:
    """A table, a figure or a document, made from the results of these experiments."""

    experiments: list[str]
    fingerprint: str
    title: str = ""


@dataclass(frozen=True)
class Plan:
    config: dict[str, Any]
    experiments: dict[str, Experiment]
    dataset_fingerprints: dict[str, str]
    study: dict[str, Any] = field(default_factory=dict)
    # By the stem of the main file, such as `tables/stepwise.table1` or `report`.
    products: dict[str, Product] = field(default_factory=dict)
    hearings: dict[str, Hearing] = field(default_factory=dict)
    # Experiments outside `only` that the folder has finished. They are shown, and never run.
    kept: frozenset[str] = frozenset()
    # Those that the folder's report shows, and this plan cannot. That report is then left alone.
    outdated: frozenset[str] = frozenset()
    # Under `--sdm conda`, the jobs' environment stands for the libraries' versions.
    environment: str | None = None

    @property
    def results(self) -> Path:
        return Path(self.config["results"])

    @property
    def work(self) -> Path:
        return self.results / "work"

    @property
    def data_cache(self) -> Path:
        return Path(self.config["data_cache"] or default_data_cache())

    @property
    def to_run(self) -> dict[str, Experiment]:
        return {name: spec for name, spec in self.experiments.items() if name not in self.kept}

    def moved_to(self, results: str | Path) -> "Plan":
        return replace(self, config=self.config | {"results": str(results)})

    def download_file(self, name: str) -> Path:
        return self.work / "downloads" / f"{name}.{self.dataset_fingerprints[name]}.zip"

    def dataset_file(self, name: str) -> Path:
        return self.work / "datasets" / f"{name}.{self.dataset_fingerprints[name]}.npz"

    def result_file(self, name: str, replicates: str | None = None) -> Path:
        """Return the file of all replicates of an experiment, or of one of its parts."""
        spec = self.experiments[name]
        folder = self.work / "experiments" / f"{name}.{spec.fingerprint}"
        return folder / f"{replicates or f'0-{spec.replicates}'}.json"

    def part_files(self, name: str) -> list[Path]:
        return [self.result_file(name, part) for part in self.experiments[name].parts]

    def inputs_of(self, name: str) -> list[Path]:
        """Return the files that an experiment reads: its datasets and its baselines' fits."""
        spec = self.experiments[name]
        datasets = [self.dataset_file(dataset) for dataset in spec.datasets]
        return datasets + [self.result_file(baseline) for baseline in spec.baselines.values()]

    def testimony_file(self, hearing: str) -> Path:
        return self.work / "witnesses" / f"{hearing}.{self.hearings[hearing].fingerprint}.json"

    def receipt(self, product: str) -> Path:
        """Return the file with a product's fingerprint, and the checksums of its files."""
        return self.work / "receipts" / f"{product}.json"

    def names_in(self, folder: str) -> list[str]:
        """Return the names of the products in `tables` or `figures`."""
        return [Path(each).name for each in self.products if each.startswith(f"{folder}/")]
