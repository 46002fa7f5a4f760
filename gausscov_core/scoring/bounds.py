"""Upper bounds on a candidate's gain under a convex loss, from a feasible point of its dual.

The point is the current slope, moved along the candidate as far as one weighted Newton step. It is
feasible if that step stays within the certificate's reach. Otherwise the bound is infinite.
"""

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.groups import solve_grams, weighted_grams
from gausscov_core.losses import Certificate


class DualBound:
    def __init__(self, certificate: Certificate, basis: Floats, slope: Floats) -> None:
        """Raises `LinAlgError` where the weights leave the basis without full rank."""
        self._certificate = certificate
        rooted = basis * np.sqrt(certificate.weights)
        factor = np.linalg.cholesky(rooted @ rooted.T)
        if factor.diagonal().min() < 1e-4 * factor.diagonal().max():
            raise np.linalg.LinAlgError("the weighted basis is nearly singular")
        self._whitened = np.linalg.inv(factor) @ basis
        self._weighted = self._whitened * certificate.weights
        self._slope = slope - (basis @ slope) @ basis

    def from_products(self, candidates: Candidates, members: Ints, peaks: Floats) -> Floats:
        """Bounds that build no column. `peaks` bounds the absolute values in each."""
        overlaps = candidates.products(self._weighted).T[members]
        raw = weighted_grams(candidates, self._certificate.weights, members)
        steps, gains = solve_grams(
            raw - np.einsum("gik,gjk->gij", overlaps, overlaps),
            candidates.products(self._slope)[members],
            np.einsum("gii->gi", raw),
        )
        shared = np.abs(np.einsum("gi,gik->gk", steps, overlaps))
        move = shared @ np.abs(self._whitened).max(axis=1)
        return self._within_reach(gains, move + (np.abs(steps) * peaks[members]).sum(axis=1))

    def from_columns(self, own: Floats) -> Floats:
        """Tighter bounds for groups given as a (groups, width, n) array."""
        flat = own.reshape(-1, own.shape[2])
        rest = (flat - (flat @ self._weighted.T) @ self._whitened).reshape(own.shape)
        grams = np.einsum("gin,gjn->gij", rest * self._certificate.weights, rest)
        steps, gains = solve_grams(grams, own @ self._slope, own**2 @ self._certificate.weights)
        return self._within_reach(gains, np.abs(np.einsum("gi,gin->gn", steps, rest)).max(axis=1))

    def _within_reach(self, gains: Floats, moves: Floats) -> Floats:
        return np.where(moves <= self._certificate.reach, self._certificate.factor * gains, np.inf)
