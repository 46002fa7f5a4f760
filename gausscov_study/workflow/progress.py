"""For the `gausscov` command: of Snakemake's messages, the errors and a line for each rule."""

import logging
import sys

from gausscov_study.claims.catalogue import tables_by_experiment
from gausscov_study.storage.plan import Plan


def show_briefly(plan: Plan) -> None:
    """Call it inside Snakemake. Its own log file still gets every message."""
    from snakemake.logging import logger

    for handler in logger.handlers:
        if not isinstance(handler, logging.FileHandler):
            handler.addFilter(_Progress(_titles(plan)))


class _Progress(logging.Filter):
    def __init__(self, titles: dict[str, str]) -> None:
        self._titles, self._n_jobs, self._n_started = titles, 0, 0
        self._announced: set[str] = set()

    def filter(self, record: logging.LogRecord) -> bool:
        if record.levelno >= logging.WARNING:
            return True
        self._n_jobs = getattr(record, "stats", {}).get("total", self._n_jobs)
        if rule := getattr(record, "rule_name", None):
            self._n_started += 1
            title = self._titles.get(rule.removesuffix("_part"), rule)
            if title not in self._announced and rule != "all":
                self._announced.add(title)
                print(f"[job {self._n_started:>3} of {self._n_jobs}] {title}", file=sys.stderr)
        return False


def _titles(plan: Plan) -> dict[str, str]:
    """For each experiment, the table to which it gives most numbers, or a study's design."""
    titles, tables = {}, {} if plan.study else tables_by_experiment()
    for name, spec in plan.experiments.items():
        if plan.study:
            first, *others = spec.cases
            titles[name] = f"{first} and {len(others)} more" if others else first
        else:
            filled = tables.get(spec.parent or name)
            titles[name] = f"{filled[0].place if filled else 'findings'} ({name})"
    return titles
