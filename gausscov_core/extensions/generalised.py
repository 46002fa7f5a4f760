"""One fit by generalised least squares, under the covariance that its own residual suggests."""

from functools import cached_property
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_core.dependence.random_effect import Covariance
from gausscov_core.extensions.between_clusters import BetweenClusters

# Cholesky's QR is repeated if its pivots differ by more than this factor.
_WELL_CONDITIONED = 30


class GeneralisedFit:
    """`correction` is what it adds to the loadings of ordinary least squares."""

    def __init__(self, covariance: Covariance, directions: Floats, residual: Floats) -> None:
        """The `directions` are orthonormal, and `residual` is that of least squares on them."""
        self._size = float(np.linalg.norm(residual))
        table = np.vstack([directions, residual / self._size])
        self.whitening = covariance.estimate(table)
        whitened = self.whitening.unrotated(table)
        self._basis, transform = _orthonormalised(whitened[:-1])
        loadings = self._basis @ whitened[-1]
        rest = whitened[-1] - loadings @ self._basis
        self._unit_residual = rest / np.linalg.norm(rest)
        self.correction: Floats = self._size * loadings @ transform

    def estimates(self, unit: float) -> dict[str, Any]:
        """Return the covariance's parameters, for a residual that was given in this `unit`."""
        factor = self._size * unit
        return {
            name: value * factor * factor if name.endswith("_variance") else value
            for name, value in self.whitening.estimates.items()
        }

    @cached_property
    def between_clusters(self) -> BetweenClusters:
        """Only for a covariance of clusters."""
        return BetweenClusters(self.whitening, self._basis, self._unit_residual)

    def shortfalls(self, own: Floats) -> Floats:
        """Return the share of the whitened residual's norm that each group leaves.

        `own` has the shape (groups, width, n). A direction that is zero adds nothing.
        """
        flat = self.whitening.unrotated(own.reshape(-1, own.shape[2]))
        flat -= (flat @ self._basis.T) @ self._basis
        columns = flat.reshape(own.shape)
        along = np.linalg.pinv(columns @ columns.mT, hermitian=True) @ (
            columns @ self._unit_residual[:, None]
        )
        left = self._unit_residual - (along.mT @ columns)[:, 0]
        return np.minimum(np.linalg.norm(left, axis=1), 1.0)


def _orthonormalised(vectors: Floats) -> tuple[Floats, Floats]:
    """Return an orthonormal basis, and the matrix that makes it from the `vectors`."""
    transform = np.eye(len(vectors))
    for _ in range(2 if len(vectors) else 0):
        factor = np.linalg.cholesky(vectors @ vectors.T)
        inverse = np.linalg.inv(factor)
        pivots = factor.diagonal()
        vectors, transform = inverse @ vectors, inverse @ transform
        if pivots.max() < _WELL_CONDITIONED * pivots.min():
            break
    return vectors, transform
