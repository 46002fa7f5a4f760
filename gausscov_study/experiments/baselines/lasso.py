"""The cross-validated lasso on the tutorials and the real data."""

from functools import lru_cache
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.held_out import optimism_of, sample_with_held_out_rows
from gausscov_study.designs.papers import Tutorial
from gausscov_study.experiments.baselines.stored import stored
from gausscov_study.experiments.trial import Measurements, Trial, timed
from gausscov_study.methods.cross_validation import N_FOLDS, draw_folds
from gausscov_study.methods.lasso import Lasso, Paths
from gausscov_study.values import Floats


def tutorial(trial: Trial, design: Tutorial, **_: Any) -> Measurements:
    sample, method = design.draw(trial.rng()), Lasso(family=design.family)
    selection, seconds = timed(method.select, sample.X, sample.y, trial.rng("lasso"))
    return stored("lasso", selection.indices, seconds)


def optimism(trial: Trial, **design: Any) -> Measurements:
    sample = sample_with_held_out_rows(trial.rng(), **design)
    paths = Paths(sample.X, sample.y, screen=True)
    selection = Lasso().select_from(paths, draw_folds(trial.rng("lasso"), len(sample.y)))
    assert selection.coef is not None
    return optimism_of(sample, selection.indices, selection.coef, selection.intercept)


def applications(
    trial: Trial, dataset: Dataset, family: str | None, times: int, **_: Any
) -> Measurements:
    """The first application of the first replicate is plain glmnet, and gives the time."""
    if family is None:
        return {}
    X, y, method = dataset.X, dataset.y, Lasso(family=family)
    paths = Paths(X, y, family, screen=True)
    record: Measurements = {}
    for k in range(times):
        rng = trial.rng(f"lasso{k}")
        if k == trial.replicate == 0:
            selection, seconds = timed(method.select, X, y, rng)
            record |= stored("lasso0", selection.indices, seconds)
        else:
            record |= stored(
                f"lasso{k}", method.select_from(paths, draw_folds(rng, len(y))).indices, None
            )
    return record


def interactions(trial: Trial, dataset: Dataset, degree: int, times: int) -> Measurements:
    """The time is that of glmnet's path on all rows and terms, times the 11 paths of one fit."""
    paths, seconds = _interaction_paths(dataset.X.tobytes(), dataset.y.tobytes(), degree)
    record: Measurements = {}
    for k in range(times):
        selection = Lasso().select_from(paths, draw_folds(trial.rng(f"lasso{k}"), len(dataset.y)))
        record |= stored(f"lasso{k}", selection.indices, (N_FOLDS + 1) * seconds)
    return record


@lru_cache(maxsize=1)
def _interaction_paths(X: bytes, y: bytes, degree: int) -> tuple[Paths, float]:
    response = np.frombuffer(y).copy()
    paths = Paths(
        all_products(np.frombuffer(X).reshape(len(response), -1), degree), response, screen=True
    )
    return paths, timed(paths.whole, 0.0)[1]


def all_products(X: Floats, degree: int) -> Floats:
    """The terms of `Interactions(X, degree)` in their order, without the constant."""
    n, q = X.shape
    terms = [t for d in range(1, degree + 1) for t in combinations_with_replacement(range(q), d)]
    places = {term: place for place, term in enumerate(terms)}
    products = np.empty((len(terms), n))
    for term, place in places.items():
        products[place] = X[:, term[-1]] * (products[places[term[:-1]]] if term[:-1] else 1)
    return products.T
