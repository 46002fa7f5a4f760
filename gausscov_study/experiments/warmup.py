"""Load the compiled kernels before any time is measured."""

from functools import cache

import numpy as np

from gausscov_study.methods import unguarded


@cache
def load_kernels() -> None:
    # A selection of many steps among some hundred columns has a kernel of its own.
    X = np.random.default_rng(0).standard_normal((12, 400))
    unguarded.stepwise(X[:, 1:], X[:, 0], alpha=1)
