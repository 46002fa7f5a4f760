# A dataset that cannot be had stops nothing. Its outputs then hold the reason.
DATASETS = {name for spec in PLAN.to_run.values() for name in spec.datasets}


wildcard_constraints:
    dataset=one_of(sorted(DATASETS)),
    fingerprint=one_of(PLAN.dataset_fingerprints.values()),


rule download:
    """Fetch the published files of a dataset, and check their SHA-256."""
    input:
        lambda wildcards: RUN.inputs_of_download(wildcards.dataset),
    output:
        WORK / "downloads/{dataset}.{fingerprint}.zip",
    log:
        WORK / "logs/download/{dataset}.{fingerprint}.log",
    benchmark:
        WORK / "benchmarks/download/{dataset}.{fingerprint}.tsv"
    priority: 1_000_000
    conda:
        "../environment.yml"
    resources:
        mem_mb=500,
        runtime=15,
    script:
        "../scripts/download_dataset.py"


rule prepare:
    """Turn the published files into X and y, as the papers use them."""
    input:
        rules.download.output,
    output:
        WORK / "datasets/{dataset}.{fingerprint}.npz",
    log:
        WORK / "logs/prepare/{dataset}.{fingerprint}.log",
    benchmark:
        WORK / "benchmarks/prepare/{dataset}.{fingerprint}.tsv"
    priority: 1_000_000
    conda:
        "../environment.yml"
    resources:
        mem_mb=1500,
        runtime=15,
    script:
        "../scripts/prepare_dataset.py"
