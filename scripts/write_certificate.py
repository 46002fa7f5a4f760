"""Compare the run with the reference, and fill gausscov_study/report/templates/certificate.html."""

from gausscov_study.workflow.certificate import write_certificate
from gausscov_study.workflow.jobs import job

with job(snakemake) as plan:
    write_certificate(plan.results)
