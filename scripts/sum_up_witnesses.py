"""Print what the witnesses found. witnesses.csv is another rule's output, so a failure keeps it."""

import sys

from gausscov_study.workflow.ending import say_what_the_witnesses_found

sys.exit(not say_what_the_witnesses_found(snakemake.config["plan"]))
