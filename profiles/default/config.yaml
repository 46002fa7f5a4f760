# Snakemake reads this by itself. Every file is written atomically, so a killed run needs no unlock.
nolock: true
rerun-incomplete: true
scheduler: greedy
