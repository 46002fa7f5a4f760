"""Fill gausscov_study/report/templates/article.tex from the run, and write its supplement."""

from gausscov_study.report.documents import write_article
from gausscov_study.workflow.jobs import job

with job(snakemake) as plan:
    write_article(plan.results, plan.names_in("tables"), plan.names_in("figures"))
