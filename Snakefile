# Replicate three papers on the Gaussian covariate method. config/config.yaml has the settings.


include: "rules/common.smk"
include: "rules/data.smk"
include: "rules/experiments.smk"
include: "rules/report.smk"


rule all:
    """The report, and with it every dataset, measurement, verdict, table and figure."""
    default_target: True
    input:
        PLAN.dataset_files(),
        PLAN.chunk_files(),
        rules.report.output,
