"""Draw one figure, by its function in gausscov_study/report/figures.py or article_figures.py."""

from gausscov_study.claims.measurements import Measured
from gausscov_study.report.figure_files import write_figure
from gausscov_study.workflow.jobs import job

with job(snakemake) as plan:
    name = snakemake.wildcards.item
    measured = Measured.from_results(plan, plan.products[f"figures/{name}"].experiments)
    write_figure(name, measured, plan.results / "figures")
