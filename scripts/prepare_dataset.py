"""Make X and y from a dataset's files, by its function in gausscov_study/datasets/readers.py."""

from pathlib import Path

from gausscov_study.datasets import prepared
from gausscov_study.datasets.preparation import prepare
from gausscov_study.workflow.jobs import job

with job(snakemake) as plan:
    dataset, description = prepare(plan, snakemake.wildcards.dataset, Path(snakemake.input[0]))
    prepared.save(Path(snakemake.output[0]), dataset, description)
