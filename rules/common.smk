import sys

from gausscov_study.workflow.schedule import Schedule
from gausscov_study.workflow.startup import Run

RUN = Run(
    dict(config),
    may_write=workflow.is_main_process and not workflow.output_settings.dryrun,
)
PLAN = RUN.plan
SCHEDULE = Schedule(PLAN)
JOB = [sys.executable, "-P", "-m", "gausscov_study.workflow.jobs"]


wildcard_constraints:
    file=r"\w+\.[0-9a-f]+",
    replicates=r"\d+-\d+",


onstart:
    RUN.start()


onsuccess:
    RUN.say_success()


onerror:
    RUN.say_failure()
