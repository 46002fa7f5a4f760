"""Fetch a dataset's files from the cache, a mirror or the addresses in config/datasets.yaml."""

from pathlib import Path

from gausscov_study.datasets.preparation import download
from gausscov_study.workflow.jobs import job

with job(snakemake) as plan:
    download(snakemake.wildcards.dataset, plan.data_cache, Path(snakemake.output[0]))
