"""One page about a finished run, for a reviewer to attach to a report."""

from pathlib import Path

from gausscov_study.claims.witnesses import Witnessed
from gausscov_study.report import scoreboard
from gausscov_study.report.page import write_page
from gausscov_study.storage.paths import REFERENCE
from gausscov_study.workflow.finished_run import Run
from gausscov_study.workflow.verification import verify_run


def write_certificate(results: Path) -> None:
    run = Run.load(results)
    rows, experiments = run.claims.values(), run.provenance["experiments"]
    seconds = {name: each["seconds"] for name, each in experiments.items()}
    has_reference = (REFERENCE / "provenance.json").is_file()
    write_page(
        "certificate.html",
        results / "certificate.html",
        provenance=run.provenance,
        counts=scoreboard.count_rows(rows),
        verdicts={grade: scoreboard.label(grade) for grade in scoreboard.GRADES},
        verification=verify_run(results, REFERENCE) if has_reference else None,
        witnessed=Witnessed.load(results),
        seconds=dict(sorted(seconds.items(), key=lambda pair: -pair[1])),
    )
