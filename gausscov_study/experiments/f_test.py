"""The method's P-values against the F-test, which is computed here without the core."""

import numpy as np
from scipy import special

import gausscov_core as gc
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.experiments.trial import Measurements, Trial
from gausscov_study.values import Floats, Ints

_TESTS = 100
_MOST_COLUMNS = 8
# Below this, a P-value is too near to underflow for a ratio.
_SMALLEST = 1e-250


def f_test(trial: Trial, dataset: Dataset) -> Measurements:
    """Return the largest relative difference, over random blocks given random other columns."""
    rng, X, y = trial.rng(), dataset.X, dataset.y
    gaps = []
    for _ in range(_TESTS):
        count = rng.integers(1, min(X.shape[1], _MOST_COLUMNS) + 1)
        columns = rng.choice(X.shape[1], count, replace=False)
        given, block = np.split(columns, [rng.integers(count)])
        before, after, freedom = _rss(X, y, given), _rss(X, y, columns), len(y) - count - 1
        statistic = (before - after) / len(block) / (after / freedom)
        classical = max(special.fdtrc(len(block), freedom, statistic), _SMALLEST)
        gaps.append(abs(max(gc.block_p_value(X, y, block, given), _SMALLEST) / classical - 1))
    return {"tests": _TESTS, "gap": max(gaps)}


def _rss(X: Floats, y: Floats, columns: Ints) -> float:
    design = np.column_stack([np.ones(len(y)), X[:, columns]])
    return float(((y - design @ np.linalg.lstsq(design, y)[0]) ** 2).sum())
