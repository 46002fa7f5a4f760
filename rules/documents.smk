# These cover the whole run.


rule checks:
    """Give each printed number its verdict, and each of the papers' conclusions its mark."""
    input:
        lambda wildcards: RUN.inputs_of_product("claims"),
        [PLAN.dataset_file(name) for name in PLAN.dataset_fingerprints],
    output:
        claims=RESULTS / "claims.csv",
        conclusions=RESULTS / "conclusions.csv",
        findings=RESULTS / "findings.csv",
        measurements=RESULTS / "measurements.csv.gz",
        provenance=RESULTS / "provenance.json",
        receipt=PLAN.receipt("claims"),
    log:
        WORK / "logs/checks.log",
    benchmark:
        WORK / "benchmarks/checks.tsv"
    priority: 2
    conda:
        "../environment.yml"
    resources:
        mem_mb=2000,
        runtime=10,
    script:
        "../scripts/check_claims.py"


rule article:
    """Write the replication as an article in LaTeX, and its supplement."""
    input:
        rules.checks.output.measurements,
        rules.checks.output.provenance,
        expand(rules.tables.output.tex, item=PLAN.names_in("tables")),
        expand(rules.figures.output.pdf, item=PLAN.names_in("figures")),
        expand(rules.figures.output.png, item=PLAN.names_in("figures")),
        lambda wildcards: RUN.inputs_of_product("article"),
    output:
        article=RESULTS / "article.tex",
        references=RESULTS / "references.bib",
        supplement=RESULTS / "replication.tex",
        receipt=PLAN.receipt("article"),
    log:
        WORK / "logs/article.log",
    benchmark:
        WORK / "benchmarks/article.tsv"
    conda:
        "../environment.yml"
    resources:
        mem_mb=2000,
        runtime=10,
    script:
        "../scripts/write_article.py"


rule report:
    """Write one page with every verdict, finding, table and figure."""
    input:
        rules.checks.output.measurements,
        rules.checks.output.provenance,
        expand(rules.figures.output.png, item=PLAN.names_in("figures")),
        lambda wildcards: RUN.inputs_of_product("report"),
    output:
        page=RESULTS / "report.html",
        receipt=PLAN.receipt("report"),
    log:
        WORK / "logs/report.log",
    benchmark:
        WORK / "benchmarks/report.tsv"
    priority: 2
    conda:
        "../environment.yml"
    resources:
        mem_mb=2000,
        runtime=10,
    script:
        "../scripts/write_report.py"
