"""The test of a column that is constant within clusters, such as the diet of a cage.

Before such a column enters, its effect counts as variance of the clusters, and is whitened away.
However large it is, its P-value would then have a floor. So it is compared with Gaussian noise
that is constant within clusters too. That is the F-test on the clusters' means.
"""

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Ints, blocks
from gausscov_core.candidates.base import Candidates
from gausscov_core.dependence.whitening import Whitening, by_cluster

# With more clusters, the floor is below 1e-40.
MOST_CLUSTERS = 200
# Up to the first share of its variance within clusters a column is constant there, and up to the
# second it nearly is. Random probes find those that may be.
_CONSTANT, _NEARLY_CONSTANT, _SUSPECT, _N_PROBES = 1e-12, 0.01, 0.2, 8
# A pattern of the clusters with less than this share outside the fit is in it.
_IN_THE_FIT = 1e-9


class ClusterColumns:
    """Which columns vary between the clusters alone, or nearly so."""

    def __init__(self, candidates: Candidates, clusters: Ints) -> None:
        self._clusters, sizes = clusters, np.bincount(clusters)
        self._averaging = by_cluster(1 / sizes[clusters], clusters)
        shares = np.ones(candidates.shape[1])
        with np.errstate(all="ignore"):  # an excluded column may hold anything
            suspects = np.flatnonzero(self._probed_shares(candidates) < _SUSPECT)
            for part in blocks(len(suspects), len(clusters)):
                columns = candidates.take(suspects[part])
                within = columns - self.means_of(columns)
                shares[suspects[part]] = within.var(axis=1) / columns.var(axis=1)
        self.is_constant: Bools = shares <= _CONSTANT
        self.is_nearly_constant: Bools = shares <= _NEARLY_CONSTANT

    def means_of(self, vectors: Floats) -> Floats:
        """Return each vector with the means of the clusters in place of its values."""
        return np.asarray((self._averaging @ vectors.T).T[:, self._clusters])

    def _probed_shares(self, candidates: Candidates) -> Floats:
        """Estimate the variance within clusters over that between them, in one pass over X."""
        noise = np.random.default_rng(0).standard_normal((_N_PROBES, len(self._clusters)))
        means = self.means_of(noise)
        probes = np.vstack([noise - means, means - means.mean(axis=1, keepdims=True)])
        within, between = (candidates.products(probes) ** 2).reshape(2, _N_PROBES, -1).sum(axis=1)
        return within / between


class BetweenClusters:
    """The part of a whitened residual that patterns of whole clusters could explain."""

    def __init__(self, whitening: Whitening, fit: Floats, residual: Floats) -> None:
        """`fit` is the orthonormal basis of the whitened fit."""
        self._whitening = whitening
        overlaps = whitening.directions @ fit.T
        sizes, axes = np.linalg.eigh(np.eye(len(overlaps)) - overlaps @ overlaps.T)
        is_free = sizes > _IN_THE_FIT
        self._roots, self._axes = np.sqrt(sizes[is_free]), axes[:, is_free]
        self._residual = (whitening.directions @ residual) @ self._axes / self._roots

    def test_of(self, patterns: Floats) -> tuple[float, int, int] | None:
        """Return the share of it that they leave, and their degrees of freedom and number.

        There is no test where they would leave no degree of freedom.
        """
        along = self._whitening.directions @ self._whitening.unrotated(patterns).T
        columns = self._roots[:, None] * (self._axes.T @ along)
        if (dof := len(columns) - len(patterns)) < 1 or not self._residual.any():
            return None
        left = self._residual - columns @ np.linalg.lstsq(columns, self._residual)[0]
        return min(float(left @ left / (self._residual @ self._residual)), 1.0), dof, len(patterns)
