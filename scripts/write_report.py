"""Fill gausscov_study/report/templates/report.html from the run."""

from gausscov_study.report.documents import write_report
from gausscov_study.workflow.jobs import job

with job(snakemake) as plan:
    write_report(plan.results, plan.names_in("figures"))
