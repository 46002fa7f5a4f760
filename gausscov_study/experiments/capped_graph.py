"""A second reading of the random graph: the degree is capped as edges are added, not afterwards."""

import numpy as np
from scipy.spatial.distance import pdist

import gausscov_core as gc
from gausscov_study.experiments.trial import Measurements, Trial, errors, prefixed


def capped_graph(trial: Trial, n: int, q: int) -> Measurements:
    rng = trial.rng()
    chances = np.exp(-((23.5 * pdist(rng.random((q, 2)))) ** 2) / 2) / np.sqrt(2 * np.pi)
    offered = np.transpose(np.triu_indices(q, 1))[rng.random(len(chances)) > (1 - chances) ** 2]
    joined = np.zeros((q, q), dtype=bool)
    for i, j in rng.permutation(offered):
        joined[i, j] = joined[j, i] = joined[[i, j]].sum(axis=1).max() < 4
    covariance = np.linalg.inv(np.eye(q) + 0.245 * joined)
    X = rng.multivariate_normal(np.zeros(q), covariance, n, method="cholesky")
    true = list(map(tuple, np.argwhere(np.triu(joined))))
    measured: Measurements = {"edges": len(true)}
    for nu in (1, 2):
        measured |= prefixed(
            f"nu{nu}", errors(map(tuple, gc.dependency_graph(X, nu=nu).edges), true)
        )
    return measured
