"""The last job of the replication: verdicts, tables, figures, the article and the report."""

from pathlib import Path
from typing import Any

import pandas as pd

from gausscov_io.base.writing import csv_text, write_text
from gausscov_study.claims import measurements
from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.catalogue import Table
from gausscov_study.claims.choices import BASES, load_audit
from gausscov_study.claims.conclusions import RULE
from gausscov_study.claims.findings import CAUSES, EVIDENCE
from gausscov_study.claims.notes import range_text
from gausscov_study.claims.rules import RULES_VERSION
from gausscov_study.report import article_figures, figures, latex, provenance, scoreboard, tables
from gausscov_study.report.account import account_of
from gausscov_study.report.article import article
from gausscov_study.report.page import save_figure, write_page
from gausscov_study.storage.paths import REFERENCE
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.records import write_record


def write_results(plan: Plan) -> None:
    write_folder(plan.results, measurements.gather(plan), provenance.collect(plan), REFERENCE)


def write_folder(
    folder: Path, table: pd.DataFrame, record: dict[str, Any], reference: Path | None
) -> None:
    """Write all that follows from these measurements and their provenance."""
    record = record | {"rules_version": RULES_VERSION}
    run = Assessment(measurements.Measured.from_table(table, record), reference)
    measurements.write_table(table, folder / "measurements.csv.gz")
    write_record(folder / "provenance.json", record, indent=1)
    write_text(folder / "claims.csv", csv_text(run.claims_table()))
    write_text(folder / "conclusions.csv", csv_text(run.conclusions_table()))
    write_text(folder / "findings.csv", csv_text(run.findings_table()))
    for each in run.tables:
        stem = folder / "tables" / each.id
        write_text(Path(f"{stem}.csv"), csv_text(tables.side_by_side(each, run.outcomes)))
        write_text(Path(f"{stem}.md"), tables.markdown_table(each, run.outcomes))
        write_text(Path(f"{stem}.tex"), latex.table(each, run.outcomes))
    images = _write_figures(folder / "figures", run)
    write_text(folder / "replication.tex", latex.supplement(run, list(images), record))
    write_text(folder / "article.tex", article(run, list(images), record))
    write_page(
        "report.html",
        folder / "report.html",
        run=run,
        account=account_of(run),
        verdicts=scoreboard.VERDICTS,
        counts=scoreboard.count_claims(run),
        random=[claim for claim in run.claims if claim.accepted],
        causes=CAUSES,
        grades=EVIDENCE,
        bases=BASES,
        choices=load_audit().choices,
        rule=RULE,
        images=images,
        origins={each.id: _origins(record["experiments"], each) for each in run.tables},
        warnings={each.id: tables.warnings_of(each, record["experiments"]) for each in run.tables},
        provenance=record,
        range_text=range_text,
    )


def _write_figures(folder: Path, run: Assessment) -> dict[str, str]:
    """Return each figure that could be drawn as a data address, by its name."""
    drawn = {name: article_figures.drawn(name, run.filled) for name in article_figures.FIGURES}
    for table in run.tables:
        has_values = any(run.outcomes[cell.id].computed is not None for cell in table.cells)
        if table.figure:
            drawn[table.id] = (
                figures.draw(table, run.outcomes, run.measured) if has_values else None
            )
    images = {}
    for name, figure in drawn.items():
        if figure:
            images[name] = save_figure(figure, folder / name)
        else:  # an earlier run's figure must not pass for this one's
            for suffix in ("png", "pdf"):
                (folder / f"{name}.{suffix}").unlink(missing_ok=True)
    for name in article_figures.FIGURES:  # the article takes the PDF, and the report has the PNG
        (folder / f"{name}.png").unlink(missing_ok=True)
    return images


def _origins(experiments: dict[str, Any], table: Table) -> list[dict[str, Any]]:
    names = {cell.experiment for cell in table.cells}
    return [
        {
            "name": name,
            "spec": spec,
            "file": spec["function"].split(":")[0].replace(".", "/") + ".py",
        }
        for name, spec in experiments.items()
        if (spec["parent"] or name) in names
    ]
