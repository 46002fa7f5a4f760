rule experiment:
    """Run an experiment that has one replicate. The longest jobs are of this kind, so they go first."""
    input:
        lambda wildcards: PLAN.dataset_files(wildcards.name),
    output:
        WORK + "/experiments/{name}.{fingerprint}/{start}-{stop}.json",
    log:
        WORK + "/logs/{name}.{fingerprint}.{start}-{stop}.log",
    threads: 1
    priority: 1
    resources:
        mem_mb=lambda wildcards: PLAN.experiments[wildcards.name].memory_mb,
        runtime=lambda wildcards: PLAN.experiments[wildcards.name].minutes,
    shell:
        "{PYTHON:q} {SCRIPTS:q}/run_chunk.py {PLAN.path:q} {wildcards.name:q} "
        "{wildcards.start} {wildcards.stop} {output:q} > {log:q} 2>&1"
