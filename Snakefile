# Replicate three papers on the Gaussian covariate method. config/config.yaml has the settings.
#
#   download ─► prepare ─► the experiments ─► tables, figures, checks ─► article, report
#
#   snakemake                                               everything
#   snakemake results/quick/tables/comparison.table3.tex    one table, and only what it needs
#   snakemake stack_loss                                    one experiment, with its own tables
#   snakemake witness                                       recompute the claims by other code
#
# To find the code behind a table, look for the table's name in config/experiments.yaml. The entry
# under it names a function in gausscov_study/experiments/.


include: "rules/common.smk"
include: "rules/data.smk"
include: "rules/experiments.smk"


if PLAN.study:

    include: "rules/study.smk"

else:

    include: "rules/tables.smk"

    if "report" in PLAN.products:

        include: "rules/documents.smk"
        include: "rules/witnesses.smk"


rule all:
    """Every dataset, experiment, table and figure, the verdicts, the article and the report."""
    default_target: True
    input:
        lambda wildcards: RUN.all_inputs(),
