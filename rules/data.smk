rule dataset:
    """Fetch, verify and prepare one dataset, or record why it cannot be had."""
    output:
        PLAN.work / "datasets" / "{file}.npz",
    log:
        PLAN.log_of(PLAN.work / "datasets" / "{file}.npz"),
    priority: 1_000_000
    threads: 1
    resources:
        mem_mb=1500,
        runtime=15,
    params:
        command=[*JOB, "dataset", PLAN.path],
    shell:
        "exec {params.command:q} {output:q} > {log:q} 2>&1"
