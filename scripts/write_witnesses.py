"""Gather what all witnesses said, claim by claim."""

from gausscov_study.claims.witnesses import write_witnesses
from gausscov_study.workflow.jobs import job

with job(snakemake) as plan:
    write_witnesses(plan)
