"""The plan of a run: which jobs there are, and where their files go."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from gausscov_study.errors import Damaged
from gausscov_study.storage.paths import default_data_cache
from gausscov_study.storage.records import read_record, write_record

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
    replicates: int = 1
    chunk: int = _ALL_IN_ONE_JOB
    memory_mb: int = 1000
    minutes: int = 20
    reduced: str | None = None
    baselines: dict[str, str] = field(default_factory=dict)
    parent: str | None = None
    # Cases that stop after fewer replicates.
    limits: dict[str, int] = field(default_factory=dict)
    # Of all that decides a replicate's values. `fingerprint` adds which replicates a file holds.
    identity: str = ""
    fingerprint: str = ""

    @property
    def module(self) -> str:
        return self.function.partition(":")[0]

    @property
    def datasets(self) -> list[str]:
        return sorted({case["dataset"] for case in self.cases.values() if "dataset" in case})

    @property
    def chunks(self) -> list[range]:
        """The replicates of each job."""
        starts = range(0, self.replicates, self.chunk)
        return [range(start, min(start + self.chunk, self.replicates)) for start in starts]


@dataclass(frozen=True)
class Plan:
    config: dict[str, Any]
    experiments: dict[str, Experiment]
    dataset_fingerprints: dict[str, str]
    study: dict[str, Any] = field(default_factory=dict)
    # Of all the above, and of the claims and code that the report is made from.
    fingerprint: str = ""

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

    def chunk_folder(self, name: str) -> Path:
        return self.work / "experiments" / f"{name}.{self.experiments[name].fingerprint}"

    def chunk_file(self, name: str, replicates: range) -> Path:
        return self.chunk_folder(name) / f"{replicates.start}-{replicates.stop}.json"

    def chunk_files(self, name: str | None = None) -> list[Path]:
        names = [name] if name else self.experiments
        return [self.chunk_file(n, chunk) for n in names for chunk in self.experiments[n].chunks]

    def inputs_of(self, name: str) -> list[Path]:
        """Return the files that an experiment reads: its datasets and its baselines' fits."""
        baselines = self.experiments[name].baselines.values()
        return self.dataset_files(name) + [path for b in baselines for path in self.chunk_files(b)]

    @property
    def receipt(self) -> Path:
        """The file that lists what the report's job wrote for this plan, with their checksums."""
        return self.work / "receipts" / f"{self.fingerprint}.json"

    @property
    def reported_files(self) -> list[Path]:
        tables = ["results.csv", "summary.csv"]
        if not self.study:
            tables = ["claims.csv", "conclusions.csv", "findings.csv", "measurements.csv.gz"]
            tables += ["article.tex", "replication.tex"]
        return [self.results / name for name in (*tables, "provenance.json", "report.html")]

    def log_of(self, output: Path) -> Path:
        return self.work / "logs" / f"{output.parent.name}.{output.stem}.log"

    def save(self) -> None:
        write_record(self.path, asdict(self), indent=1)

    @classmethod
    def load(cls, path: Path) -> "Plan":
        record = read_record(path)
        del record["format_version"]
        try:
            experiments = {name: Experiment(**s) for name, s in record["experiments"].items()}
            # The folder may have been moved, or be seen from another working directory.
            config = record["config"] | {"results": str(path.parent.parent)}
            record |= {"experiments": experiments, "config": config}
            return cls(**record)
        except (AttributeError, KeyError, TypeError) as error:
            raise Damaged(f"{path} is damaged: {error!r}") from None
