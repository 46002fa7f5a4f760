"""The chance of selecting exactly the true columns, along growing n and q = 2n.

`stepwise` Theorem 3.1 asks that a true column always explain a share of more than τ log(q)/n of
what is left, for some τ > 2, and that no false column explain as much. `modelfree` Theorems 4.2 and
4.3 also ask that τ grow without bound. α must fall to 0, more slowly than any power of q.
"""

import math

import numpy as np

from gausscov_study.designs.normals import standard_normal
from gausscov_study.experiments.trial import Measurements, Trial
from gausscov_study.methods import unguarded
from gausscov_study.values import Floats

_SIGNALS = 3
_FIXED_COEFFICIENT = 0.3
_CORRELATION = 0.3
# The decoy is the sum of the true columns, plus noise with this standard deviation.
_DECOY_NOISE = 1.0


def consistency(trial: Trial, n: int) -> Measurements:
    """Return, for each design, whether the selection is the true set. All share one draw."""
    rng, q = trial.rng(), 2 * n
    X, noise = standard_normal(rng, (q, n)).T, rng.standard_normal(n)
    true = X[:, :_SIGNALS].copy()

    def is_exact(coefficient: float) -> bool:
        y = coefficient * X[:, :_SIGNALS].sum(axis=1) + noise
        selected = unguarded.stepwise(X, y, alpha=1 / math.log(q) ** 2).indices
        return set(selected.tolist()) == set(range(_SIGNALS))

    measured = {
        "fixed": is_exact(_FIXED_COEFFICIENT),
        "shrinking": is_exact(_coefficient_for(math.log(q), n, q)),
        "edge": is_exact(_coefficient_for(3.0, n, q)),
        "weak": is_exact(_coefficient_for(1.5, n, q)),
    }
    X[:, :_SIGNALS] = _correlated(true, rng.standard_normal((n, 1)))
    measured["correlated"] = is_exact(_FIXED_COEFFICIENT)
    X[:, :_SIGNALS] = true
    X[:, _SIGNALS] = true.sum(axis=1) + _DECOY_NOISE * X[:, _SIGNALS]
    return measured | {"decoy": is_exact(_FIXED_COEFFICIENT)}


def _coefficient_for(tau: float, n: int, q: int) -> float:
    """Return the β at which each true column explains the share τ log(q)/n of y's variance."""
    share = tau * math.log(q) / n
    return math.sqrt(share / (1 - _SIGNALS * share))


def _correlated(columns: Floats, common: Floats) -> Floats:
    return np.sqrt(1 - _CORRELATION) * columns + np.sqrt(_CORRELATION) * common
