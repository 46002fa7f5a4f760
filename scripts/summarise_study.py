"""Gather the scores of a comparison study, and write its tables, figures and report."""

from gausscov_study.compare.stage import write_results
from gausscov_study.workflow.jobs import job

with job(snakemake) as plan:
    write_results(plan)
