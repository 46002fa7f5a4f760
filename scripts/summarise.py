"""Usage: summarise.py PLAN"""

import sys
from pathlib import Path

from gausscov_study.workflow.plan import Plan

plan = Plan.load(Path(sys.argv[1]))
if plan.study:
    from gausscov_study.compare.stage import summarise
else:
    from gausscov_study.claims.stage import summarise
summarise(plan)
