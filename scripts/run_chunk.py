"""Usage: run_chunk.py PLAN EXPERIMENT START STOP OUTPUT"""

import sys
from pathlib import Path

from gausscov_study.experiments.runner import run_chunk
from gausscov_study.workflow.plan import Plan

if __name__ == "__main__":
    plan, name, start, stop, output = sys.argv[1:]
    run_chunk(Plan.load(Path(plan)), name, range(int(start), int(stop)), Path(output))
