"""Errors with a random effect, such as a cluster's or the relatives'. REML estimates its size."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.dependence.whitening import Whitening, by_cluster

# The search runs over log(ratio * the effect's largest size), first on this grid.
_GRID, _TOLERANCE = np.arange(-7.0, 22.0, 2.0), 1e-4
# The criterion must fall by this much. Where it is flat, the data say nothing of the effect.
_LEAST_GAIN = 1e-7


class Covariance(ABC):
    """A model of the errors' covariance, whose parameters are unknown."""

    @abstractmethod
    def estimate(self, table: Floats) -> Whitening:
        """Return the estimate. `table` has an orthonormal basis of the fit, and last the residual.

        Variances are in the units of that residual.
        """


@dataclass(frozen=True, eq=False)
class RandomEffect(Covariance):
    """The filtered errors have the covariance s²(I + ratio U' diag(sizes) U).

    The rows of U, the `directions`, are orthonormal. The effect's variance is s² ratio.
    """

    name: str
    row_filter: Any
    directions: Any
    sizes: Floats

    @classmethod
    def of_clusters(cls, row_filter: Any, clusters: Ints) -> Self:
        """Return a level for each cluster. The filter must not mix rows of different ones."""
        levels = row_filter @ np.ones(len(clusters))
        sizes = np.bincount(clusters, levels**2).astype(np.float64)
        directions = by_cluster(levels / np.sqrt(sizes)[clusters], clusters)
        return cls("cluster", row_filter, directions, sizes)

    def estimate(self, table: Floats) -> Whitening:
        criterion = _Criterion(self.row_filter @ table.T, self.directions, self.sizes)
        ratio = criterion.best_ratio()
        variance = criterion.variance(ratio)
        estimates = {f"{self.name}_variance": ratio * variance, "residual_variance": variance}
        kept = (1 + ratio * self.sizes) ** -0.5
        extremes = np.array([0.0, self.sizes.max()])
        if self.directions.shape[0] == self.directions.shape[1]:
            extremes[0] = self.sizes.min()
        log_gains = -np.log1p(ratio * extremes) / 2
        return Whitening(self.row_filter, self.directions, kept, estimates, log_gains)


class _Criterion:
    """Minus twice the restricted log-likelihood, with the residual variance profiled out."""

    def __init__(self, filtered: Floats, directions: Any, sizes: Floats) -> None:
        """`filtered` has the design in its columns, and last the response."""
        self._along = directions @ filtered
        self._sizes = sizes
        self._dof = filtered.shape[0] - filtered.shape[1] + 1
        self._outside = np.zeros((filtered.shape[1],) * 2)
        if len(sizes) < len(filtered):
            self._outside = filtered.T @ filtered - self._along.T @ self._along

    def __call__(self, ratio: float) -> float:
        pivots = self._pivots(ratio)
        if pivots is None:
            return math.inf
        logs = 2 * np.log(pivots)
        return float(np.log1p(ratio * self._sizes).sum() + logs[:-1].sum() + self._dof * logs[-1])

    def best_ratio(self) -> float:
        from scipy.optimize import minimize_scalar

        unit = 1 / float(self._sizes.max())
        values = np.array([self(unit * math.exp(power)) for power in _GRID])
        best = int(np.argmin(values))
        if not values[best] < self(0.0) - _LEAST_GAIN:
            return 0.0
        if best in (0, len(_GRID) - 1) or math.isinf(values[best + 1]):
            return unit * math.exp(_GRID[best])
        found = minimize_scalar(
            lambda power: self(unit * math.exp(power)),
            bounds=(_GRID[best - 1], _GRID[best + 1]),
            options={"xatol": _TOLERANCE},
        )
        return unit * math.exp(found.x)

    def variance(self, ratio: float) -> float:
        pivots = self._pivots(ratio)
        return 0.0 if pivots is None else float(pivots[-1] ** 2 / self._dof)

    def _pivots(self, ratio: float) -> Floats | None:
        """Return the Cholesky pivots of the whitened table, or None if it has lost its rank."""
        shrunk = self._along / (1 + ratio * self._sizes)[:, None]
        from scipy.linalg import lapack  # here, since every start of the command would wait for it

        factor, failed = lapack.dpotrf(self._outside + self._along.T @ shrunk)
        return None if failed else factor.diagonal()
