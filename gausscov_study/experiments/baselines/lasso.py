"""The cross-validated lasso on the tutorials and the real data."""

from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from gausscov_core.engine.arrays import Floats
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.tutorials import tutorial_sample
from gausscov_study.experiments.baselines.stored import applied, stored
from gausscov_study.experiments.trial import Measurements, Trial, timed
from gausscov_study.methods.lasso import Lasso


def tutorial(trial: Trial, rho: float, amplitude: float, family: str, **_: Any) -> Measurements:
    X, y, _true = tutorial_sample(trial.rng(), rho, amplitude, family)
    selection, seconds = timed(Lasso(family=family).select, X, y, trial.rng("lasso"))
    return stored("lasso", selection.indices, seconds)


def applications(trial: Trial, dataset: Dataset, family: str, times: int, **_: Any) -> Measurements:
    return applied(trial, "lasso", Lasso(family=family), dataset.X, dataset.y, times)


def interactions(trial: Trial, dataset: Dataset, degree: int, times: int) -> Measurements:
    return applied(trial, "lasso", Lasso(), all_products(dataset.X, degree), dataset.y, times)


def all_products(X: Floats, degree: int) -> Floats:
    """The terms of `Interactions(X, degree)` in their order, without the constant."""
    n, q = X.shape
    terms = [t for d in range(1, degree + 1) for t in combinations_with_replacement(range(q), d)]
    places = {term: place for place, term in enumerate(terms)}
    products = np.empty((len(terms), n))
    for term, place in places.items():
        products[place] = X[:, term[-1]] * (products[places[term[:-1]]] if term[:-1] else 1)
    return products.T
