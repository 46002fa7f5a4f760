TABLE = PLAN.results / ("results.csv" if PLAN.study else "claims.csv")


rule summarise:
    """Gather the measurements, then judge each printed claim or tabulate the study."""
    input:
        PLAN.path,
        PLAN.work / "reporting.json",
        PLAN.dataset_files(),
        PLAN.chunk_files(),
    output:
        TABLE,
        PLAN.results / ("summary.csv" if PLAN.study else "measurements.csv.gz"),
        PLAN.results / "provenance.json",
    log:
        PLAN.work / "logs" / "summarise.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    shell:
        "{PYTHON:q} {SCRIPTS:q}/summarise.py {PLAN.path:q} 2> {log:q}"


rule report:
    """Draw the figures, and write the tables and the report."""
    input:
        rules.summarise.output,
    output:
        PLAN.results / "report.html",
    log:
        PLAN.work / "logs" / "report.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=10,
    shell:
        "{PYTHON:q} {SCRIPTS:q}/write_report.py {PLAN.path:q} 2> {log:q}"
