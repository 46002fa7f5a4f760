"""Passes over a large X. They tell their progress to the logger `gausscov.passes`."""

import logging
from collections.abc import Callable
from itertools import count

from gausscov_core.base.threads import in_parallel

LOGGER = logging.getLogger("gausscov.passes")
_REPORTS_IN_A_PASS = 20
# A share that rounds to 0% would be taken for the start of another pass.
_SMALLEST_SHARE = 0.01


def report_progress(share: float) -> None:
    """Log the share of a pass that is done, from 0 to 1. The record's argument is a percentage."""
    LOGGER.info("pass over X: %d%%", 100 * share)


def in_strips(work: Callable[[slice], None], length: int, width: int) -> None:
    """Run `work` in parallel on strips of `width` of the `length` columns, as one pass."""
    strips = [slice(first, min(first + width, length)) for first in range(0, length, width)]
    finished = count(1)
    strips_between_reports = max(len(strips) // _REPORTS_IN_A_PASS, 1)

    def work_and_report(strip: slice) -> None:
        work(strip)
        done = next(finished)
        if done % strips_between_reports == 0 and done < len(strips):
            report_progress(max(done / len(strips), _SMALLEST_SHARE))

    report_progress(0)
    in_parallel(work_and_report, strips)
    report_progress(1)
