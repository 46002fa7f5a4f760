"""The jobs of a plan as a person sees them: what each makes, and about how long it takes."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from gausscov_study.claims.catalogue import Table, load_tables
from gausscov_study.errors import InputError
from gausscov_study.storage.paths import REFERENCE
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import read_record

_START_SECONDS, _REPORT_SECONDS = 2.0, 10.0


@dataclass(frozen=True)
class Job:
    title: str
    output: Path
    seconds: float


class Schedule:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._tables = {} if plan.study else tables_by_experiment()
        try:
            self._reference = read_record(REFERENCE / "provenance.json")["experiments"]
        except InputError:
            self._reference = {}

    def title(self, name: str) -> str:
        """The table to which an experiment gives the most numbers, or a study's design."""
        spec = self._plan.experiments[name]
        tables = self._tables.get(spec.parent or name)
        if self._plan.study:
            first, *others = spec.cases
            return f"{first} and {len(others)} more" if others else first
        return f"{tables[0].place if tables else 'findings'} ({name})"

    def seconds(self, name: str, replicates: range) -> float:
        """A guess from the reference. Only the ratios of these guesses matter."""
        known = self._reference.get(name)
        if not known or self._plan.experiments[name].reduced:
            return 2 * _START_SECONDS
        return _START_SECONDS + known["seconds"] * len(replicates) / known["replicates"]

    def priority(self, name: str) -> int:
        """Long jobs go first, and so do those that another one waits for."""
        spec = self._plan.experiments[name]
        names = filter(None, [name, spec.parent])
        return round(sum(self.seconds(n, self._plan.experiments[n].chunks[0]) for n in names))

    def jobs(self) -> list[Job]:
        plan = self._plan
        jobs = [Job("datasets", path, _START_SECONDS) for path in plan.dataset_files()]
        for name, spec in plan.experiments.items():
            for chunk in spec.chunks:
                jobs.append(
                    Job(self.title(name), plan.chunk_file(name, chunk), self.seconds(name, chunk))
                )
        return [*jobs, Job("report", plan.receipt, _REPORT_SECONDS)]


def tables_by_experiment() -> dict[str, list[Table]]:
    """The tables that each experiment fills, from the one with most of its numbers."""
    tables = load_tables()
    counts: dict[str, Counter[int]] = defaultdict(Counter)
    for position, table in enumerate(tables):
        for cell in table.cells:
            counts[cell.experiment][position] += 1000 if cell.printed else 1
    return {name: [tables[k] for k, _ in count.most_common()] for name, count in counts.items()}
