"""Load the compiled kernels before any time is measured."""

from functools import cache

import numpy as np

import gausscov_core as gc


@cache
def load_kernels() -> None:
    gc.stepwise(np.eye(4), np.arange(4))
