"""The report stage of the workflow."""

from typing import Any

from gausscov_study.claims.catalogue import Table, load_tables
from gausscov_study.claims.measurements import Measured
from gausscov_study.claims.rules import MISS_RATES
from gausscov_study.claims.stage import summarise
from gausscov_study.claims.verdicts import judge
from gausscov_study.report import figures, scoreboard
from gausscov_study.report.page import save_figure, write_page
from gausscov_study.report.tables import computed_text, side_by_side, write_formats
from gausscov_study.workflow.plan import Plan
from gausscov_study.workflow.storage import read_record


def write_results(plan: Plan) -> None:
    summarise(plan)
    measured, tables = Measured.load(plan.results), load_tables()
    outcomes = {cell.id: judge(cell, measured) for table in tables for cell in table.cells}
    images = {}
    for table in tables:
        write_formats(side_by_side(table, outcomes), plan.results / "tables" / table.id)
        stem = plan.results / "figures" / table.id
        if figure := figures.draw(table, outcomes, measured):
            images[table.id] = save_figure(figure, stem)
        else:  # an earlier run's figure must not pass for this one's
            for suffix in ("png", "pdf"):
                stem.with_name(f"{stem.name}.{suffix}").unlink(missing_ok=True)
    claims = [outcome for outcome in outcomes.values() if outcome.verdict]
    random = [
        o for o in claims if o.cell.kind in MISS_RATES and o.verdict in ("consistent", "differs")
    ]
    write_page(
        "report.html",
        plan.results / "report.html",
        verdicts=scoreboard.VERDICTS,
        counts=scoreboard.count((claim.cell.paper, claim.verdict) for claim in claims),
        n_random=len(random),
        n_random_differ=sum(claim.verdict == "differs" for claim in random),
        expected_misses=sum(MISS_RATES[claim.cell.kind] for claim in random),
        disagreements=[claim for claim in claims if claim.verdict in ("differs", "erratum")],
        tables=tables,
        outcomes=outcomes,
        images=images,
        origins={table.id: _origins(plan, table) for table in tables},
        provenance=read_record(plan.results / "provenance.json"),
        computed_text=computed_text,
    )


def _origins(plan: Plan, table: Table) -> list[dict[str, Any]]:
    names = {cell.experiment for cell in table.cells}
    return [
        {"name": name, "spec": spec, "file": spec.module.replace(".", "/") + ".py"}
        for name, spec in plan.experiments.items()
        if (spec.parent or name) in names
    ]
