"""Usage: write_report.py PLAN"""

import sys
from pathlib import Path

from gausscov_study.workflow.plan import Plan

plan = Plan.load(Path(sys.argv[1]))
if plan.study:
    from gausscov_study.compare.stage import write_report
else:
    from gausscov_study.report.stage import write_report
write_report(plan)
