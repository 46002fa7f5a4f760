"""The verdict stage of the workflow."""

from gausscov_study.claims import measurements
from gausscov_study.claims.catalogue import claims_of, load_tables
from gausscov_study.claims.verdicts import claims_table, judge
from gausscov_study.workflow import provenance
from gausscov_study.workflow.plan import Plan
from gausscov_study.workflow.storage import csv_text, write_record, write_text


def summarise(plan: Plan) -> None:
    table, record = measurements.gather(plan), provenance.collect(plan)
    measured = measurements.Measured.from_table(table, record)
    outcomes = [judge(claim, measured) for claim in claims_of(load_tables())]
    measurements.write_table(table, plan.results / "measurements.csv.gz")
    write_record(plan.results / "provenance.json", record, indent=1)
    write_text(plan.results / "claims.csv", csv_text(claims_table(outcomes)))
