# `snakemake witness` recomputes the claims by other code. config/witnesses.yaml says by which.
IN_R = [name for name, hearing in PLAN.hearings.items() if hearing.witness.r_package]


rule testimony:
    """Hear one witness on one experiment. One that is absent says how to get it."""
    input:
        lambda wildcards: RUN.inputs_of_hearing(wildcards.hearing),
    output:
        WORK / "witnesses/{hearing}.{digest}.json",
    log:
        WORK / "logs/witnesses/{hearing}.{digest}.log",
    benchmark:
        WORK / "benchmarks/witnesses/{hearing}.{digest}.tsv"
    wildcard_constraints:
        hearing=one_of([name for name in PLAN.hearings if name not in IN_R]),
        digest=r"\w+",
    conda:
        "../environment.yml"
    resources:
        mem_mb=lambda wildcards: PLAN.hearings[wildcards.hearing].memory_mb,
        runtime=60,
    script:
        "../scripts/hear_witness.py"


rule testimony_of_r:
    """The same with R. Its environment has no Python, so the script runs in Snakemake's own."""
    input:
        lambda wildcards: RUN.inputs_of_hearing(wildcards.hearing),
    output:
        WORK / "witnesses/{hearing}.{digest}.json",
    log:
        WORK / "logs/witnesses/{hearing}.{digest}.log",
    benchmark:
        WORK / "benchmarks/witnesses/{hearing}.{digest}.tsv"
    wildcard_constraints:
        hearing=one_of(IN_R),
        digest=r"\w+",
    priority: 5
    conda:
        "envs/r.yml"
    resources:
        mem_mb=lambda wildcards: PLAN.hearings[wildcards.hearing].memory_mb,
        runtime=60,
    script:
        "../scripts/hear_witness.py"


rule witnesses:
    """Write a row for each claim and witness, and list the claims that have none."""
    input:
        rules.checks.output.claims,
        [PLAN.testimony_file(name) for name in PLAN.hearings],
        lambda wildcards: RUN.inputs_of_product("witnesses"),
    output:
        witnesses=RESULTS / "witnesses.csv",
        unwitnessed=RESULTS / "unwitnessed.csv",
        receipt=PLAN.receipt("witnesses"),
    log:
        WORK / "logs/witnesses.log",
    benchmark:
        WORK / "benchmarks/witnesses.tsv"
    conda:
        "../environment.yml"
    script:
        "../scripts/write_witnesses.py"


rule certificate:
    """Write one page for a reviewer: what ran, on what, and what agreed."""
    input:
        rules.checks.output.claims,
        lambda wildcards: RESULTS / "witnesses.csv" if RUN.hears_witnesses else [],
        lambda wildcards: RUN.inputs_of_product("certificate"),
    output:
        page=RESULTS / "certificate.html",
        receipt=PLAN.receipt("certificate"),
    log:
        WORK / "logs/certificate.log",
    benchmark:
        WORK / "benchmarks/certificate.tsv"
    conda:
        "../environment.yml"
    script:
        "../scripts/write_certificate.py"


rule witness:
    """Say what the witnesses found, and fail if any of them disagrees."""
    input:
        rules.witnesses.output.witnesses,
        rules.certificate.output.page,
    log:
        WORK / "logs/witness.log",
    localrule: True
    conda:
        "../environment.yml"
    script:
        "../scripts/sum_up_witnesses.py"
