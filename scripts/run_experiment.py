"""Call an experiment's function, in gausscov_study/experiments/, for each case and replicate."""

from pathlib import Path

from gausscov_study.experiments.runner import joined, run_replicates
from gausscov_study.experiments.warmup import load_kernels
from gausscov_study.storage.records import read_sealed, write_sealed
from gausscov_study.workflow.jobs import job

# A study runs each method in a new process, which imports this file again.
if __name__ == "__main__":
    with job(snakemake) as plan:
        name, output = snakemake.params.experiment, Path(snakemake.output[0])
        if plan.experiments[name].parts and not snakemake.wildcards:
            record = joined([read_sealed(Path(part)) for part in snakemake.input])
        else:
            first, end = map(int, output.stem.split("-"))
            if not (plan.study or plan.experiments[name].is_of_a_rival):
                load_kernels()
            record = run_replicates(plan, name, range(first, end))
        write_sealed(output, record)
