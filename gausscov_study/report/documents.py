"""What covers the whole run: the files of verdicts, the article and the report."""

from pathlib import Path
from typing import Any

import pandas as pd
from markupsafe import Markup

from gausscov_io.base.writing import csv_text, write_text
from gausscov_study.claims import measurements
from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.catalogue import Table
from gausscov_study.claims.choices import BASES, load_audit
from gausscov_study.claims.conclusions import RULE
from gausscov_study.claims.findings import CAUSES, EVIDENCE, evidence_word
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.notes import range_text
from gausscov_study.claims.rules import RULES_VERSION
from gausscov_study.report import scoreboard
from gausscov_study.report.article import article
from gausscov_study.report.captions import caption_of
from gausscov_study.report.figure_files import drawn_figures
from gausscov_study.report.layout import layout_of
from gausscov_study.report.page import data_address, write_page
from gausscov_study.report.prose import Prose
from gausscov_study.report.supplement import supplement
from gausscov_study.report.tables import warnings_of
from gausscov_study.storage.paths import REFERENCE, TEMPLATES
from gausscov_study.storage.records import read_record, write_record

_MARKED = Markup('<span class="contradicted"><b>This run contradicts what follows.</b> {}</span>')


def write_checks(folder: Path, table: pd.DataFrame, provenance: dict[str, Any]) -> None:
    """Write the measurements, their provenance, and the verdicts that follow from them."""
    provenance = provenance | {"rules_version": RULES_VERSION}
    run = Assessment(Measured.from_table(table, provenance), _reference_for(folder))
    measurements.write_table(table, folder / "measurements.csv.gz")
    write_record(folder / "provenance.json", provenance, indent=1)
    write_text(folder / "claims.csv", csv_text(run.claims_table()))
    write_text(folder / "conclusions.csv", csv_text(run.conclusions_table()))
    write_text(folder / "findings.csv", csv_text(run.findings_table()))


def write_article(folder: Path, tables: list[str], figures: list[str]) -> None:
    """Write the article and its supplement, from the folder's checks and these files of it."""
    run, provenance = _load(folder)
    drawn = list(drawn_figures(folder / "figures", figures))
    write_text(folder / "article.tex", article(run, drawn, provenance))
    write_text(folder / "references.bib", (TEMPLATES / "references.bib").read_text("utf-8"))
    write_text(folder / "replication.tex", supplement(run, tables, drawn, provenance))


def write_report(folder: Path, figures: list[str]) -> None:
    run, provenance = _load(folder)
    drawn, experiments = drawn_figures(folder / "figures", figures), provenance["experiments"]
    placed = [name for conclusion in run.conclusions for name in conclusion.figures]
    in_order = dict.fromkeys([*placed, "article.agreement", *(table.id for table in run.tables)])
    numbered = enumerate((name for name in in_order if name in drawn), 1)
    prose = Prose(run, _MARKED.format)
    write_page(
        "report.html",
        folder / "report.html",
        **prose.context(),
        run=run,
        grades=scoreboard.GRADES,
        colours=scoreboard.COLOURS,
        label=scoreboard.label,
        counts=scoreboard.count_claims(run),
        random=[claim for claim in run.claims if claim.accepted],
        causes=CAUSES,
        evidence_grades=EVIDENCE,
        evidence_word=evidence_word,
        bases=BASES,
        choices=load_audit().choices,
        rule=RULE,
        figures={
            name: {"number": k, "image": data_address(drawn[name]), "caption": caption_of(name)}
            for k, name in numbered
        },
        placed=placed,
        layout_of=layout_of,
        origins={each.id: _origins(experiments, each) for each in run.tables},
        warnings={each.id: warnings_of(each, experiments) for each in run.tables},
        provenance=provenance,
        range_text=range_text,
    )
    prose.warn("the report")


def _load(folder: Path) -> tuple[Assessment, dict[str, Any]]:
    run = Assessment(Measured.load(folder), _reference_for(folder))
    return run, read_record(folder / "provenance.json")


def _reference_for(folder: Path) -> Path | None:
    """Return the run that fills in what a shorter one lacks. The reference stands alone."""
    return None if folder.resolve() == REFERENCE.resolve() else REFERENCE


def _origins(experiments: dict[str, Any], table: Table) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "spec": spec,
            "file": spec["function"].split(":")[0].replace(".", "/") + ".py",
        }
        for name, spec in experiments.items()
        if (spec["parent"] or name) in table.experiments
    ]
