"""Passes over a large X. They tell their progress to the logger `gausscov.passes`."""

import logging
from collections.abc import Callable
from itertools import count

from gausscov_core.engine.threads import in_parallel

LOGGER = logging.getLogger("gausscov.passes")
_REPORTS = 20


def tell(share: float) -> None:
    """A pass starts with a share of 0 and ends with 1. The record's argument is the percentage."""
    LOGGER.info("pass over X: %d%%", 100 * share)


def in_strips(work: Callable[[slice], None], length: int, width: int) -> None:
    strips = [slice(first, min(first + width, length)) for first in range(0, length, width)]
    finished, stride = count(1), max(len(strips) // _REPORTS, 1)

    def watched(strip: slice) -> None:
        work(strip)
        if (done := next(finished)) % stride == 0 and done < len(strips):
            tell(max(done / len(strips), 0.01))

    tell(0)
    in_parallel(watched, strips)
    tell(1)
