# Override a key with `snakemake --config key=value` or `--configfile FILE`.
format_version: 1

# The size of the run: a file of config/sizes/.
profile: quick

# The folder for this run's files. null means results/<profile>.
results: null

# Where downloads are kept. null means data/ in a checkout, and the user's cache folder otherwise.
data_cache: null

# Every random stream derives from this, the experiment, the case and the replicate.
seed: 0

# Run only these experiments of config/experiments.yaml. Empty means all.
only: []

# Replicates and chunk sizes that override the profile's, as in {tutorials: {replicates: 5}}.
sizes: {}

# Fail when a dataset is missing, unless it is optional. GAUSSCOV_STRICT=1 does the same.
strict: false
optional_datasets: [osteoarthritis]

# Set by `gausscov compare`: a checked study, run in place of the replication.
study: null
