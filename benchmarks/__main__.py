"""python -m benchmarks OUT [WORD].

WORD is in a workload's name, or is one of rivals, command, loading and scaling.
"""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from benchmarks import authors
from benchmarks.command_line import measure_command, measure_loading
from benchmarks.measuring import Rows, count_passes, measure, record
from benchmarks.rivals import RIVALS
from benchmarks.scaling import measure_scaling, plot_scaling
from benchmarks.workloads import OURS, WORKLOADS, Contenders
from gausscov_study.errors import Unavailable
from gausscov_study.report.page import save_figure
from gausscov_study.report.provenance import environment
from gausscov_study.storage.records import write_record

# Their own code runs on one thread, so a second measurement would only repeat the first.
_SERIAL = (authors.NAME, "cross-validated glmnet", "statsmodels", "scikit-learn sequential")


def compare(work: str, contenders: Contenders) -> Iterator[dict[str, Any]]:
    reference, own_seconds = None, 0.0
    for name, contender in contenders.items():
        if name == authors.NAME and not authors.is_installed():
            print(f"Skipped {name} on {work}: it is not installed.")
            continue
        row: dict[str, Any] = {"work": work, "contender": name}
        for threads in (1,) if name.startswith(_SERIAL) else (1, 2) if name == OURS else (2,):
            with threadpool_limits(threads):
                timing = (
                    contender.measure()
                    if isinstance(contender, authors.RCall)
                    else measure(contender)
                )
            row[f"seconds_{threads}"] = timing.seconds
        selection = None if timing.result is None else set(map(int, timing.result))
        if name == OURS:
            reference, own_seconds = selection, timing.seconds
        elif selection is not None and reference is not None:
            more, fewer = len(selection - reference), len(reference - selection)
            row["selection"] = f"{more} more, {fewer} fewer" if more or fewer else "same"
        if name == OURS and work.startswith("stepwise") and callable(contender):
            row["passes"] = count_passes(contender)
        row |= {"runs": timing.runs, "extra_mb": timing.extra_mb}
        yield row | {"times_ours": timing.seconds / own_seconds}


def compare_all(workloads: dict[str, Callable[[], Contenders]], word: str) -> Rows:
    for work, make in workloads.items():
        try:
            yield from compare(work, make()) if word in work else ()
        except Unavailable as reason:
            print(f"Skipped {work}: {reason}.")


def main(out: Path, word: str) -> None:
    write_record(out / "environment.json", environment(), indent=1)
    record(compare_all(WORKLOADS, word), out / "comparison.csv")
    record(compare_all(RIVALS, "" if word == "rivals" else word), out / "rivals.csv")
    if word in "command":
        record(measure_command(), out / "command_line.csv")
    if word in "loading":
        record(measure_loading(), out / "loading.csv")
    if word in "scaling":
        with threadpool_limits(2):
            save_figure(
                plot_scaling(record(measure_scaling(), out / "scaling.csv")), out / "scaling"
            )


if __name__ == "__main__":
    main(Path(sys.argv[1]), " ".join(sys.argv[2:]))
