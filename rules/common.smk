import sys
import time

from gausscov_study.report.scoreboard import closing_lines, failure_lines
from gausscov_study.workflow.startup import start

PLAN = start(dict(config), may_fetch=workflow.is_main_process and not workflow.dryrun)
WORK = PLAN.work.as_posix()
SCRIPTS = Path(workflow.basedir) / "scripts"
PYTHON = sys.executable
STARTED = time.time()


wildcard_constraints:
    name=r"[\w-]+",
    fingerprint="[0-9a-f]+",
    start=r"\d+",
    stop=r"\d+",


onsuccess:
    print(closing_lines(PLAN))


onerror:
    print(failure_lines(PLAN, STARTED), file=sys.stderr)
