"""Each option beside the peers that do its job. A peer that is not installed is left out.

The methods differ, so their selections need not be equal. `rivals.csv` says how they differ.
"""

import warnings
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import Any

import abess
import numpy as np
from scipy import signal
from sklearn.feature_selection import SelectFdr, f_regression

import gausscov_core as gc
from benchmarks.workloads import OURS, Contenders, regression
from gausscov_study.designs.covariates import binary_response
from gausscov_study.methods.knockoffs import Knockoffs
from gausscov_study.values import Floats, Ints

_ROWS, _COLUMNS, _SIGNALS, _N_CLUSTERS = 1000, 5000, 10, 50


def _ours(X: Floats, y: Floats, **options: Any) -> Contenders:
    warnings.simplefilter("ignore")
    return {OURS: lambda: gc.stepwise(X, y, **options).indices + 1}


def _nonzero(estimator: Any, *data: Any, **options: Any) -> Ints:
    return np.flatnonzero(estimator.fit(*data, **options).coef_) + 1


def _abess(kind: type, X: Floats, y: Floats, **options: Any) -> Ints:
    """It tries every size up to a limit, or searches by golden sections, which is faster."""
    return _nonzero(kind(path_type="gs", thread=2), X, y, **options)


def _design(order: str = "F") -> tuple[Floats, Floats, np.random.Generator]:
    """Return X, the sum of its true columns, and a stream for the errors."""
    X = regression(_ROWS, _COLUMNS, order=order)[0]
    return X, X[:, :_SIGNALS].sum(axis=1), np.random.default_rng(1)


def lookahead() -> Contenders:
    X, y = regression(1000, 20_000)
    return _ours(X, y, lookahead=True) | {
        "the plain selection": lambda: gc.stepwise(X, y).indices + 1,
        "abess": partial(_abess, abess.LinearRegression, X, y),
    }


def permutations() -> Contenders:
    """nilearn tests each column alone, which is our first step. We take eleven."""
    X, y = regression(_ROWS, _COLUMNS, _SIGNALS, "F")
    if not find_spec("nilearn"):
        return _ours(X, y, null="permutation")
    from nilearn.mass_univariate import permuted_ols

    def one_step() -> Ints:
        found = permuted_ols(y[:, None], X, n_perm=999, random_state=0, output_type="dict")
        return np.flatnonzero(found["logp_max_t"] > 2) + 1

    return _ours(X, y, null="permutation") | {"nilearn's permuted_ols, one step": one_step}


def false_discovery_rate() -> Contenders:
    X, y = regression(500, 1000, _SIGNALS, "F")
    marginal, knockoffs = SelectFdr(f_regression, alpha=0.2), Knockoffs(0.2, "equi")
    return _ours(X, y, fdr=0.2) | {
        "knockoffs": lambda: knockoffs.select(X, y, np.random.default_rng(1)).indices + 1,
        "scikit-learn's SelectFdr, each column alone": lambda: (
            marginal.fit(X, y).get_support(True) + 1
        ),
    }


def huber() -> Contenders:
    X, truth, rng = _design()
    y = truth + rng.standard_t(3, _ROWS)
    if not find_spec("skglm"):
        return _ours(X, y, loss="huber")
    from skglm import GeneralizedLinearEstimator, datafits, penalties

    def along_a_path(shares: Floats) -> Ints:
        largest = np.abs(np.clip(y - np.median(y), -1.35, 1.35) @ X).max() / _ROWS
        model = GeneralizedLinearEstimator(datafits.Huber(1.35), penalties.MCPenalty(largest, 3))
        for share in shares:
            model.penalty = penalties.MCPenalty(share * largest, 3)
            selected = _nonzero(model, X, y)
            model.solver.warm_start = True
        return selected

    return _ours(X, y, loss="huber") | {
        "skglm, one penalty, told it": partial(along_a_path, np.array([0.4])),
        "skglm, a path of 30 penalties": partial(along_a_path, np.geomspace(1, 0.4, 30)),
    }


def two_classes(loss: str) -> Contenders:
    X, truth, rng = _design()
    y = binary_response(rng, truth)
    return _ours(X, y, loss=loss) | {"abess": partial(_abess, abess.LogisticRegression, X, y)}


def counts() -> Contenders:
    X, truth, rng = _design()
    y = rng.poisson(np.exp(0.25 * truth)).astype(float)
    return _ours(X, y, loss="poisson") | {"abess": partial(_abess, abess.PoissonRegression, X, y)}


def weights() -> Contenders:
    X, truth, rng = _design()
    precisions = rng.uniform(0.2, 5, _ROWS)
    y = truth + rng.standard_normal(_ROWS) / np.sqrt(precisions)
    peer = partial(_abess, abess.LinearRegression, X, y, sample_weight=precisions)
    return _ours(X, y, weights=precisions) | {"abess": peer}


def _whitened_abess(whiten: Callable[[Floats], Floats], X: Floats, y: Floats) -> Contenders:
    """No library selects on such rows, so abess gets a copy whitened by the true covariance."""
    return {
        "abess, told the covariance": lambda: _abess(abess.LinearRegression, whiten(X), whiten(y))
    }


def clusters() -> Contenders:
    X, truth, rng = _design()
    size = _ROWS // _N_CLUSTERS
    labels = np.arange(_ROWS) // size
    y = truth + rng.standard_normal(_ROWS) + rng.standard_normal(_N_CLUSTERS)[labels]

    def whiten(values: Floats) -> Floats:
        means = values.reshape(_N_CLUSTERS, size, *values.shape[1:]).mean(axis=1)
        return values - (1 - (1 + size) ** -0.5) * means[labels]

    return _ours(X, y, clusters=labels) | _whitened_abess(whiten, X, y)


def series() -> Contenders:
    X, truth, rng = _design()
    y = truth + signal.lfilter([1], [1, -0.7], rng.standard_normal(_ROWS))
    return _ours(X, y, serial=True) | _whitened_abess(lambda v: v[1:] - 0.7 * v[:-1], X, y)


RIVALS: dict[str, Callable[[], Contenders]] = {
    "lookahead, 1000 × 20000": lookahead,
    "permutations": permutations,
    "fdr, 500 × 1000": false_discovery_rate,
    "Huber's loss": huber,
    "logistic least squares": partial(two_classes, "logistic"),
    "Kullback-Leibler": partial(two_classes, "kl"),
    "Poisson": counts,
    "weights": weights,
    "clusters": clusters,
    "series": series,
}
