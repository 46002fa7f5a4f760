"""One least-squares fit with an intercept, on columns that the caller has chosen."""

from typing import Any

import numpy as np

from gausscov_core.candidates import as_candidates, finite_columns, response_for
from gausscov_core.engine.arrays import EPSILON, Floats
from gausscov_core.engine.pvalues import single_p_value


class Regression:
    """The centred design, scaled by `scales`, is `basis @ triangle`. Column 0 is the intercept."""

    def __init__(self, X: Any, y: Any, columns: Any, argument: str = "columns") -> None:
        self.candidates = as_candidates(X)
        n, q = self.candidates.shape
        response = response_for(self.candidates, y, intercept=True)
        self.indices = self.candidates.locate(range(q) if columns is None else columns, argument)
        self.dof = n - 1 - len(self.indices)
        if self.dof < 1:
            raise ValueError(f"{argument} has {len(self.indices)} entries, too many for {n} rows")
        raw = finite_columns(self.candidates, self.indices)
        self.means, self.y_mean = raw.mean(axis=1), float(response.mean())
        self.y = response - self.y_mean
        peaks = np.abs(raw).max(axis=1)
        self.scales = np.where(peaks > 0, peaks, 1.0)
        design = np.vstack([np.ones(n), (raw - self.means[:, None]) / self.scales[:, None]])
        self.basis, self.triangle = np.linalg.qr(design.T)
        dependent = np.abs(np.diag(self.triangle)[1:]) < 100 * EPSILON * np.sqrt(n)
        if dependent.any():
            column = self.candidates.describe(self.indices[int(np.argmax(dependent))])
            raise ValueError(f"in {argument}, {column} is constant or a combination of the others")
        loadings = self.basis.T @ self.y
        self.residuals = self.y - self.basis @ loadings
        self.rss = float(self.residuals @ self.residuals)
        inverse = np.linalg.inv(self.triangle)[1:]
        self.coef = inverse @ loadings / self.scales
        # Standard errors for a residual variance of 1.
        self.unit_errors = np.linalg.norm(inverse, axis=1) / self.scales

    def single_p_values(self) -> Floats:
        """Each column against one noise covariate, given the others."""
        return single_p_value(self.rss / (self.rss + (self.coef / self.unit_errors) ** 2), self.dof)


def block_regression(X: Any, y: Any, block: Any, given: Any) -> tuple[Regression, int]:
    """The fit on `given` followed by `block`, and the number of given columns."""
    candidates = as_candidates(X)
    before, added = candidates.locate(given, "given"), candidates.locate(block, "block")
    if not added or set(added) & set(before):
        raise ValueError("block must name at least one column, and none that is in given")
    return Regression(candidates, y, before + added, "given and block"), len(before)
