"""Usage: prepare_dataset.py PLAN DATASET"""

import sys
from pathlib import Path

from gausscov_study.datasets.preparation import prepare
from gausscov_study.workflow.plan import Plan

prepare(Plan.load(Path(sys.argv[1])), sys.argv[2])
