# `gausscov compare` runs a user's study in place of the replication. Its designs are the experiments.


rule summary:
    """Tabulate and draw the scores of a comparison study, and write its report."""
    input:
        lambda wildcards: RUN.inputs_of_product("summary"),
        [PLAN.dataset_file(name) for name in PLAN.dataset_fingerprints],
    output:
        [
            RESULTS / f"table.{kind}"
            for kind in ("csv", "md", "tex")
            if "paper" in PLAN.study
        ],
        results=RESULTS / "results.csv",
        summary=RESULTS / "summary.csv",
        latex=RESULTS / "summary.tex",
        provenance=RESULTS / "provenance.json",
        page=RESULTS / "report.html",
        receipt=PLAN.receipt("summary"),
    log:
        WORK / "logs/summary.log",
        RESULTS / "failures.txt",
    benchmark:
        WORK / "benchmarks/summary.tsv"
    conda:
        "../environment.yml"
    resources:
        mem_mb=2000,
        runtime=10,
    script:
        "../scripts/summarise_study.py"
