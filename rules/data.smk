rule dataset:
    """Fetch, verify and prepare one dataset, or record why it cannot be had."""
    output:
        WORK + "/datasets/{name}.{fingerprint}.npz",
    log:
        WORK + "/logs/dataset.{name}.{fingerprint}.log",
    threads: 1
    priority: 2
    resources:
        mem_mb=1500,
        runtime=15,
    shell:
        "{PYTHON:q} {SCRIPTS:q}/prepare_dataset.py {PLAN.path:q} {wildcards.name:q} 2> {log:q}"
