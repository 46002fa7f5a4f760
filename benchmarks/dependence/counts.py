"""The level of the loss `poisson`, on counts with an exposure that need not be Poisson's."""

from collections.abc import Callable
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.calibration.data import gaussian, log_normal
from benchmarks.dependence.levels import watched
from gausscov_core.base.arrays import Floats
from gausscov_study.experiments.trial import generator

_ROWS, _COLUMNS = 200, 100
COLUMNS = {"Gaussian": gaussian, "log-normal": log_normal}
# Each gives factors with a mean of 1 for the rows' rates.
DISPERSIONS: dict[str, Callable[[np.random.Generator], Floats]] = {
    "Poisson": lambda rng: np.ones(_ROWS),
    "negative binomial, size 2": lambda rng: rng.gamma(2, 1 / 2, _ROWS),
    "negative binomial, size 0.3": lambda rng: rng.gamma(0.3, 1 / 0.3, _ROWS),
    "half of them zero": lambda rng: np.where(rng.random(_ROWS) < 0.5, 2.0, 0.0),
}


def measure_counts(cell: tuple[str, str, bool, int]) -> dict[str, Any]:
    dispersion, columns, has_signals, runs = cell
    outcomes, n_true = [], 2 * has_signals
    with threadpool_limits(1):
        for number in range(runs):
            rng = generator("counts", dispersion, columns, has_signals, number)
            X, offset = COLUMNS[columns](rng, (_ROWS, _COLUMNS)), rng.uniform(0, 3, _ROWS)
            X[:, :2] = gaussian(rng, (_ROWS, 2))
            rates = np.exp(offset + X[:, :n_true].sum(axis=1) / 2) * DISPERSIONS[dispersion](rng)
            outcomes.append(
                watched(X, 1.0 * rng.poisson(rates), n_true, loss="poisson", offset=offset)
            )
    return {
        "counts": dispersion,
        "columns": columns,
        "signals": has_signals,
        "runs": runs,
        "false": np.mean([each.is_false for each in outcomes]),
        "silent": np.mean([each.is_false and not each.warned for each in outcomes]),
        "warned": np.mean([each.warned for each in outcomes]),
        "power": np.mean([each.power for each in outcomes]),
    }
