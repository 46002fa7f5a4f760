"""Judge each printed value of one table against our measurement, and write both side by side."""

from gausscov_study.claims.catalogue import load_table
from gausscov_study.claims.measurements import Measured
from gausscov_study.report.tables import write_table
from gausscov_study.workflow.jobs import job

with job(snakemake) as plan:
    table = load_table(snakemake.wildcards.item)
    measured = Measured.from_results(plan, plan.products[f"tables/{table.id}"].experiments)
    write_table(table, measured, plan.results / "tables")
