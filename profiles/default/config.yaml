# Snakemake reads this by itself.
cores: all
show-failed-logs: true
# Snakemake's lock outlives a killed run, so the workflow takes one that does not.
nolock: true
rerun-incomplete: true
# Fingerprints follow the code that a job imports, and ignore comments. Snakemake's own triggers
# see only the scripts, and would rerun every experiment after a checkout has touched one.
rerun-triggers: mtime
scheduler: greedy
# All but the source cache, which would need a writable home folder.
shared-fs-usage: [persistence, input-output, software-deployment, sources, storage-local-copies]
