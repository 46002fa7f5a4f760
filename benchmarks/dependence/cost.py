"""The time of a selection with each keyword, as a multiple of the plain one's on the same data."""

import warnings
from functools import partial
from typing import Any

import numpy as np
from scipy import signal, sparse

import gausscov_core as gc
from benchmarks.measuring import Rows, measure
from gausscov_core.base.arrays import Floats

_N_CLUSTERS = 50


def _dense(rng: np.random.Generator, n: int, q: int) -> Floats:
    return rng.standard_normal((n, q))


def _cells(rng: np.random.Generator, n: int, q: int) -> Any:
    """Return counts, of which one in twenty is not zero."""
    counts = 1 + rng.poisson(1, (n // 100, q)).astype(np.float32)
    blocks = [sparse.csr_array(counts * (rng.random(counts.shape) < 0.05)) for _ in range(100)]
    return sparse.vstack(blocks, "csr")


SHAPES = {
    "dense, 200 x 2000": partial(_dense, n=200, q=2000),
    "dense, 1000 x 20000": partial(_dense, n=1000, q=20_000),
    "dense, 20000 x 2000": partial(_dense, n=20_000, q=2000),
    "sparse, 100000 x 5000": partial(_cells, n=100_000, q=5000),
}


def measure_cost() -> Rows:
    """Only y has dependent rows, so that both selections take the same steps."""
    warnings.simplefilter("ignore", gc.FitWarning)
    for shape, make in SHAPES.items():
        rng = np.random.default_rng(0)
        X = make(rng)
        n = X.shape[0]
        labels, weights = np.arange(n) * _N_CLUSTERS // n, rng.uniform(0.2, 5, n)
        noise = rng.standard_normal(n)
        errors = {
            "weights": (weights, noise / np.sqrt(weights)),
            "clusters": (labels, noise + rng.standard_normal(_N_CLUSTERS)[labels]),
            "serial": (True, signal.lfilter([1], [1, -0.7], noise)),
        }
        for n_true in (0, 10):
            effects = np.linspace(2, 1, n_true)
            for keyword, (value, error) in errors.items():
                y = X[:, :n_true] @ effects + error
                plain = measure(partial(gc.stepwise, X, y))
                ours = measure(partial(gc.stepwise, X, y, **{keyword: value}))
                yield {
                    "shape": shape,
                    "signals": n_true,
                    "keyword": keyword,
                    "plain_seconds": plain.seconds,
                    "seconds": ours.seconds,
                    "times_plain": ours.seconds / plain.seconds,
                    "plain_mb": plain.extra_mb,
                    "extra_mb": ours.extra_mb,
                    "selected": len(ours.result.names),
                }
