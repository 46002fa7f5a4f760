import re
from pathlib import Path

from gausscov_study.workflow.run import Run

RUN = Run(workflow, dict(config))
PLAN = RUN.plan
RESULTS, WORK = PLAN.results, PLAN.work
# Snakemake hands the config to every script.
config = PLAN.config | RUN.for_jobs


def one_of(names):
    """Return the pattern of a wildcard that takes only these values."""
    return "|".join(map(re.escape, names)) or "(?!)"


def in_report(path, kind):
    """Mark a table or a figure for `snakemake --report`, under its paper."""
    return report(
        path,
        caption="captions/item.rst",
        category=lambda wildcards: wildcards.item.partition(".")[0],
        subcategory=kind,
        labels=lambda wildcards: {
            "Name": wildcards.item,
            "Title": PLAN.products[f"{kind}/{wildcards.item}"].title,
        },
    )


onsuccess:
    RUN.say_what_was_found()
