"""Call a witness's function, in gausscov_study/witness/, and compare what it finds with the run."""

from pathlib import Path

from gausscov_study.storage.records import write_sealed
from gausscov_study.workflow.hearing import hear
from gausscov_study.workflow.jobs import job

with job(snakemake) as plan:
    write_sealed(Path(snakemake.output[0]), hear(plan, plan.hearings[snakemake.wildcards.hearing]))
