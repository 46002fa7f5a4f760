rule report:
    """Judge each printed claim or tabulate the study, and write tables, figures and the report."""
    input:
        PLAN.dataset_files(),
        PLAN.chunk_files(),
    output:
        PLAN.reported_files,
        receipt=PLAN.receipt,
    log:
        PLAN.log_of(PLAN.receipt),
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        command=[*JOB, "report", PLAN.path],
    shell:
        "exec {params.command:q} {output.receipt:q} > {log:q} 2>&1"
