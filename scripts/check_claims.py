"""Gather all measurements, and judge the papers by the rules of gausscov_study/claims/."""

from gausscov_study.claims import measurements
from gausscov_study.report import provenance
from gausscov_study.report.documents import write_checks
from gausscov_study.workflow.jobs import job

with job(snakemake) as plan:
    write_checks(plan.results, measurements.gather(plan), provenance.collect(plan))
