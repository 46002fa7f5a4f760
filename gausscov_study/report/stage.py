"""The last job of the replication: verdicts, tables, figures and the report."""

from pathlib import Path
from typing import Any

from gausscov_io.base.writing import csv_text, write_text
from gausscov_study.claims import measurements
from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.catalogue import Table
from gausscov_study.claims.conclusions import RULE
from gausscov_study.claims.findings import CAUSES
from gausscov_study.report import latex, provenance, scoreboard, tables
from gausscov_study.report.page import save_figure, write_page
from gausscov_study.storage.paths import REFERENCE
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import write_record


def write_results(plan: Plan) -> None:
    table, record = measurements.gather(plan), provenance.collect(plan)
    run = Assessment(measurements.Measured.from_table(table, record), REFERENCE)
    measurements.write_table(table, plan.results / "measurements.csv.gz")
    write_record(plan.results / "provenance.json", record, indent=1)
    write_text(plan.results / "claims.csv", csv_text(run.claims_table()))
    for each in run.tables:
        stem = plan.results / "tables" / each.id
        write_text(Path(f"{stem}.csv"), csv_text(tables.side_by_side(each, run.outcomes)))
        write_text(Path(f"{stem}.md"), tables.markdown_table(each, run.outcomes))
        write_text(Path(f"{stem}.tex"), latex.table(each, run.outcomes))
    images = _write_figures(plan, run)
    write_text(plan.results / "replication.tex", latex.document(run, list(images), record))
    random = [claim for claim in run.claims if claim.accepted]
    write_page(
        "report.html",
        plan.results / "report.html",
        run=run,
        verdicts=scoreboard.VERDICTS,
        counts=scoreboard.count(
            (claim.cell.paper, claim.verdict, claim.cell.id in run.repeats) for claim in run.claims
        ),
        random=random,
        causes=CAUSES,
        rule=RULE,
        images=images,
        table_of={cell.id: each for each in run.tables for cell in each.cells},
        origins={each.id: _origins(plan, each) for each in run.tables},
        provenance=record,
        computed_text=tables.computed_text,
        accepted_text=tables.accepted_text,
    )


def _write_figures(plan: Plan, run: Assessment) -> dict[str, str]:
    images = {}
    for table in run.tables:
        stem = plan.results / "figures" / table.id
        if table.figure and any(run.outcomes[cell.id].computed is not None for cell in table.cells):
            from gausscov_study.report import figures  # matplotlib is slow to import

            if figure := figures.draw(table, run.outcomes, run.measured):
                images[table.id] = save_figure(figure, stem)
                continue
        for suffix in ("png", "pdf"):  # an earlier run's figure must not pass for this one's
            stem.with_name(f"{stem.name}.{suffix}").unlink(missing_ok=True)
    return images


def _origins(plan: Plan, table: Table) -> list[dict[str, Any]]:
    names = {cell.experiment for cell in table.cells}
    return [
        {"name": name, "spec": spec, "file": spec.module.replace(".", "/") + ".py"}
        for name, spec in plan.experiments.items()
        if (spec.parent or name) in names
    ]
