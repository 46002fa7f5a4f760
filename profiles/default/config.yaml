# Snakemake reads this by itself.
# The workflow has a lock of its own, which a killed run does not leave behind.
nolock: true
rerun-incomplete: true
# A file's name holds the fingerprint of its code and settings, so Snakemake need not track them.
rerun-triggers: mtime
scheduler: greedy
# All but the source cache, which would need a writable home folder.
shared-fs-usage: [persistence, input-output, software-deployment, sources, storage-local-copies]
