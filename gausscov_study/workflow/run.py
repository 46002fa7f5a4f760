"""What the rules ask of a plan. Reading the workflow changes no file.

Snakemake calls a rule's input function for each job that a target needs, before it decides what
to run. So that is where a stale or damaged output is marked to be made again, as by `--forcerun`.
"""

import atexit
import gc
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from gausscov_io.base.writing import printable, remove_unfinished
from gausscov_study.errors import Damaged, InputError
from gausscov_study.processes import end_with
from gausscov_study.storage.fingerprints import digest
from gausscov_study.storage.folder import lock_folder
from gausscov_study.storage.paths import REFERENCE, WORKFLOW
from gausscov_study.storage.receipts import is_current
from gausscov_study.storage.records import read_record
from gausscov_study.storage.settings import complete_config, read_yaml
from gausscov_study.workflow import ending, jobs, progress, staleness
from gausscov_study.workflow.planning import make_plan

# Set by `gausscov`, which then holds the lock itself.
LAUNCHER = "_GAUSSCOV_LAUNCHER"


class Run:
    """`plan` has the paths for the rules, and `for_jobs` is what their scripts are given."""

    def __init__(self, workflow: Any, overrides: dict[str, Any]) -> None:
        gc.freeze()  # planning makes many objects, and each collection would visit Snakemake's
        self._workflow = workflow
        self._judged: set[Path] = set()
        methods = {method.name for method in workflow.deployment_settings.deployment_method}
        environment = None
        if "CONDA" in methods:
            environment = digest(read_yaml(WORKFLOW / "environment.yml"))
        origin = jobs.Origin.here(environment)
        with _errors_as_messages():
            results = complete_config(overrides)["results"]
            # A workflow that imports ours may put a prefix before the paths of our rules.
            located = workflow.modifier.modify_path(f"{results}/", "output")
            self._on_disk = make_plan(overrides | {"results": str(located)}, None, environment)
        self.plan = self._on_disk.moved_to(results)
        self.for_jobs = {"plan": self._on_disk, "origin": origin}
        self._needs_lock = os.environ.get(LAUNCHER) != str(os.getppid())
        if not self._needs_lock:
            end_with(os.getppid())
            progress.show_briefly(self.plan)

    def inputs_of_download(self, dataset: str) -> list[Path]:
        """There are none. A dataset that is made again is also fetched again."""
        plan = self._on_disk
        self._redo(plan.download_file(dataset), lambda: staleness.is_stale_dataset(plan, dataset))
        return []

    def inputs_of_experiment(self, name: str, part: str | None = None) -> list[Path]:
        """Return what all its replicates need, or those of one part."""
        output = self._on_disk.result_file(name, part)
        self._redo(output, lambda: staleness.is_stale_result(output))
        if part:
            return self.plan.inputs_of(name)
        self._ask_for_tables_of(name)
        return self.plan.part_files(name) or self.plan.inputs_of(name)

    def inputs_of_product(self, product: str) -> list[Path]:
        """Return the results that a table, a figure or a document shows."""
        plan = self._on_disk
        self._redo(plan.receipt(product), lambda: staleness.is_stale_product(plan, product))
        return [self.plan.result_file(name) for name in plan.products[product].experiments]

    def inputs_of_hearing(self, name: str) -> list[Path]:
        """Return the results that a witness checks: an experiment's, and its baselines'."""
        output = self._on_disk.testimony_file(name)
        self._redo(output, lambda: staleness.is_stale_testimony(output))
        experiment = self.plan.hearings[name].experiment
        baselines = self.plan.experiments[experiment].baselines.values()
        return [self.plan.result_file(each) for each in (experiment, *baselines)]

    @property
    def hears_witnesses(self) -> bool:
        return not {"witness", "witnesses"}.isdisjoint(self._workflow.dag_settings.targets)

    def all_inputs(self) -> list[Path]:
        if self.plan.outdated:
            _say(ending.why_the_report_is_left(self._on_disk))
        datasets = map(self.plan.dataset_file, self.plan.dataset_fingerprints)
        results = map(self.plan.result_file, self.plan.experiments)
        products = [name for name in self.plan.products if name != "witnesses"]
        return [*datasets, *results, *map(self.plan.receipt, products)]

    def caption(self, product: str) -> str:
        """Return its title, and the code behind it."""
        shown, sentences = self.plan.products[product], []
        for name, spec in self.plan.experiments.items():
            if (spec.parent or name) in shown.experiments:
                function = spec.function.partition(":")[2]
                sentences.append(f"Rule {name} ran {function}() of {spec.source_file}.")
        return " ".join([f"{shown.title}.", *sentences])

    def priority(self, name: str) -> int:
        """Long jobs go first, and so do those that another one waits for."""
        spec, known = self.plan.experiments[name], self._reference.get(name)
        seconds = 1.0
        if known and not spec.reduced:
            seconds += known["seconds"] * min(spec.chunk, spec.replicates) / known["replicates"]
        return round(seconds) + (self.priority(spec.parent) if spec.parent else 10)

    def say_what_was_found(self) -> None:
        """Say nothing if the folder has no report of this plan, as after another target."""
        plan = self._on_disk
        with suppress(Damaged):
            if (
                "report" in plan.products
                and not self.hears_witnesses
                and is_current(plan, "report")
            ):
                ending.say_what_was_found(plan)

    @cached_property
    def _reference(self) -> dict[str, Any]:
        path = REFERENCE / "provenance.json"
        return read_record(path)["experiments"] if path.is_file() else {}

    def _redo(self, output: Path, is_stale: Callable[[], bool]) -> None:
        if output in self._judged or not self._workflow.is_main_process:
            return
        with _errors_as_messages():
            if not self._judged and self._workflow.executor_plugin and not self._workflow.dryrun:
                self._take_folder()
            self._judged.add(output)
            try:
                if not is_stale():
                    return
            except Damaged as error:
                _say(f"{error}. It must be made again.")
        self._workflow.dag.forcefiles.add(str(output))

    def _take_folder(self) -> None:
        """Lock it until Snakemake ends, and clear away what a killed run left half written."""
        results = self._on_disk.results
        if self._needs_lock:
            lock = ExitStack()
            lock.enter_context(lock_folder(results))
            atexit.register(lock.close)
        for folder in (results, results / "tables", results / "figures", *results.glob("work/**/")):
            remove_unfinished(folder)

    def _ask_for_tables_of(self, name: str) -> None:
        """An experiment that is a target brings its tables and figures, which a person can read."""
        targets = set(self._workflow.dag_settings.targets)
        if name in targets:
            self._workflow.dag.targetfiles.update(
                str(self._on_disk.receipt(each))
                for each, product in self.plan.products.items()
                if each.startswith(("tables/", "figures/"))
                and name in product.experiments
                and targets.issuperset(product.experiments)
            )


@contextmanager
def _errors_as_messages() -> Iterator[None]:
    try:
        yield
    except (InputError, OSError) as error:
        raise SystemExit(f"Error: {error}") from None


def _say(note: str) -> None:
    print(jobs.NOTE + printable(note), file=sys.stderr)
