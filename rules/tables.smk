# config/claims/ has each table's printed values, and names the measurement behind each of them.


rule tables:
    """Write one table of the papers, with our values and verdicts beside the printed values."""
    input:
        lambda wildcards: RUN.inputs_of_product(f"tables/{wildcards.item}"),
    output:
        csv=in_report(RESULTS / "tables/{item}.csv", "tables"),
        md=RESULTS / "tables/{item}.md",
        tex=RESULTS / "tables/{item}.tex",
        receipt=PLAN.receipt("tables/{item}"),
    log:
        WORK / "logs/tables/{item}.log",
    benchmark:
        WORK / "benchmarks/tables/{item}.tsv"
    wildcard_constraints:
        item=one_of(PLAN.names_in("tables")),
    localrule: True
    conda:
        "../environment.yml"
    params:
        caption=lambda wildcards: RUN.caption(f"tables/{wildcards.item}"),
    script:
        "../scripts/write_table.py"


rule figures:
    """Draw one figure of the papers, of a table or of the article."""
    input:
        lambda wildcards: RUN.inputs_of_product(f"figures/{wildcards.item}"),
    output:
        pdf=RESULTS / "figures/{item}.pdf",
        png=in_report(RESULTS / "figures/{item}.png", "figures"),
        receipt=PLAN.receipt("figures/{item}"),
    log:
        WORK / "logs/figures/{item}.log",
    benchmark:
        WORK / "benchmarks/figures/{item}.tsv"
    wildcard_constraints:
        item=one_of(PLAN.names_in("figures")),
    priority: 1
    localrule: True
    conda:
        "../environment.yml"
    params:
        caption=lambda wildcards: RUN.caption(f"figures/{wildcards.item}"),
    script:
        "../scripts/draw_figure.py"
