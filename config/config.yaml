# The defaults. config.schema.yaml explains each key.
# Override one with `snakemake --config key=value` or `--configfile FILE`.
format_version: 1
profile: quick
results: null
data_cache: null
seed: 0
only: []
sizes: {}  # such as {tutorials: {replicates: 5}}
strict: false
optional_datasets: [osteoarthritis]
study: null
author: null
repository: null
