# Snakemake profile for Slurm. Each rule declares its threads, memory and run time.
# Add your site's account and partition, as in
#   default-resources: {slurm_account: NAME, slurm_partition: NAME}
executor: slurm
jobs: 50
latency-wait: 60
slurm-init-seconds-before-status-checks: 10
# squeue needs no accounting database. On a site that has one, sacct is the lighter choice.
slurm-status-command: squeue
