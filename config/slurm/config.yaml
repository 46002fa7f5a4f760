# Snakemake profile for Slurm. Each rule declares its memory and run time.
# docs/cluster.md says how to give your account and partition.
executor: slurm
jobs: 50
latency-wait: 60
slurm-init-seconds-before-status-checks: 10
