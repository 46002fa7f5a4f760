"""An orthonormal basis of the intercept and the columns selected so far."""

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.scoring import kernels

_FIRST_CAPACITY = 8
# Stands in `Span.columns` for a vector that is none of the source's columns.
NO_COLUMN = -1


class Span:
    """The unit columns are `triangle @ directions`. The intercept, if any, is the first."""

    def __init__(self, source: Standardised, intercept: bool) -> None:
        n = source.candidates.shape[0]
        self._source = source
        self._first = int(intercept)
        self._basis = np.empty((_FIRST_CAPACITY, n))
        self._triangle = np.eye(_FIRST_CAPACITY)
        self._noise = np.zeros(_FIRST_CAPACITY)
        self._basis[: self._first] = n**-0.5
        self.columns: list[int] = []

    @property
    def size(self) -> int:
        return self._first + len(self.columns)

    @property
    def directions(self) -> Floats:
        return self._basis[: self.size]

    def add(self, columns: list[int]) -> list[int]:
        """Add those of `columns` that are not in the span already, and return them."""
        before = len(self.columns)
        for index in columns:
            self.add_vector(self._source.column(index), self._source.noise[index], index)
        return self.columns[before:]

    def add_vector(self, unit: Floats, noise: float, index: int = NO_COLUMN) -> None:
        """Add a unit vector that is known to within `noise`, unless it is in the span already."""
        size = self.size
        if kernels.extend_basis(*self.with_room(size + 1), size, unit, noise, np.empty(size)):
            self.columns.append(index)

    def with_room(self, count: int) -> tuple[Floats, Floats, Floats]:
        """Return the basis, the triangle and the noise, with room for so many directions."""
        while len(self._noise) < count:
            self._grow()
        return self._basis, self._triangle, self._noise

    def keep_first(self, count: int) -> None:
        del self.columns[count:]

    def project(self, vector: Floats, noise: float = 0.0) -> tuple[Floats, float, Floats]:
        """Return the residual of `vector`, its norm (0 for an exact fit) and the loadings."""
        size = self.size
        residual = vector.copy()
        loadings = np.empty(size)
        norm = kernels.orthogonalise(
            self._basis,
            self._triangle,
            self._noise,
            size,
            residual,
            noise,
            loadings,
            np.empty(size),
        )
        return residual, norm, loadings

    def coefficients(self, loadings: Floats) -> tuple[Floats, float]:
        """Return the slopes and intercept, in the units of X, of a vector with these loadings."""
        solution = loadings.copy()
        columns = np.array(self.columns, dtype=np.int64)
        kernels.to_coefficients(self._triangle, self.size, solution)
        slopes = solution[self._first :] * self._source.scales[columns]
        if not self._first:
            return slopes, 0.0
        level = solution[0] * self._basis[0, 0]
        return slopes, float(level - slopes.dot(self._source.means[columns]))

    def duals(self) -> Floats:
        """Return, in terms of the directions, what each column adds to all the others."""
        return np.asarray(np.linalg.inv(self._triangle[: self.size, : self.size]).T, np.float64)

    def averages(self) -> Floats:
        """Return the average of each column that has been added."""
        return self._source.averages[self.columns]

    def _grow(self) -> None:
        size = len(self._noise)
        basis = np.empty((2 * size, self._basis.shape[1]))
        basis[:size] = self._basis
        self._basis = basis
        self._triangle = np.pad(self._triangle, (0, size))
        self._noise = np.pad(self._noise, (0, size))


def rss_rises(triangle: Floats, loadings: Floats, widths: list[int]) -> Floats:
    """Return how far the RSS rises if each group of columns alone is left out of a fit.

    The design is Q @ `triangle`, Q'y is `loadings`, and the groups have these `widths` in order.
    """
    from scipy.linalg import lapack

    inverse, is_singular = lapack.dtrtri(triangle)
    if is_singular:
        raise np.linalg.LinAlgError("the columns depend on each other")
    starts = np.cumsum([0, *widths[:-1]])
    rises = ((inverse @ loadings) ** 2 / (inverse**2).sum(axis=1))[starts]
    for k in np.flatnonzero(np.array(widths) > 1):
        own_directions = np.linalg.qr(inverse[starts[k] : starts[k] + widths[k]].T).Q
        rises[k] = ((loadings @ own_directions) ** 2).sum()
    return rises
