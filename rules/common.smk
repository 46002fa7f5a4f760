import sys

from gausscov_study.startup import start

PLAN = start(dict(config), may_fetch=workflow.is_main_process and not workflow.dryrun)
WORK = PLAN.work.as_posix()
SCRIPTS = Path(workflow.basedir) / "scripts"
PYTHON = sys.executable


wildcard_constraints:
    name=r"[\w-]+",
    fingerprint="[0-9a-f]+",
    start=r"\d+",
    stop=r"\d+",


onsuccess:
    from gausscov_study.scoreboard import closing_lines

    print(closing_lines(PLAN))
