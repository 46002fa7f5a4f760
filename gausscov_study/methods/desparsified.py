"""The desparsified lasso, or Lasso-Pro, of van de Geer, Bühlmann, Ritov and Dezeure (2014)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from glmnet import ElasticNet
from scipy import special

from gausscov_study.methods.base import Selection, varying_columns
from gausscov_study.methods.cross_validation import draw_folds
from gausscov_study.methods.lasso import Lasso, Paths
from gausscov_study.methods.nodewise import Nodewise, check_agreement
from gausscov_study.values import Floats, Ints, check_choice

_NODES_FOR_TUNING, _NODES_CHECKED = 5, 3
_MAX_GRAM_COLUMNS = 8000


class Estimates(NamedTuple):
    coefficients: Floats
    standard_errors: Floats
    # The largest relative difference between our nodewise residuals and glmnet's, in a sample.
    gap: float = 0.0

    def intervals(self) -> tuple[Floats, Floats]:
        """The lower and the upper ends, at 95%."""
        half_widths = 1.959964 * self.standard_errors
        return self.coefficients - half_widths, self.coefficients + half_widths

    def significant(self, alpha: float) -> Ints:
        """Holm's procedure on the two-sided P-values."""
        p_values = 2 * special.ndtr(-np.abs(self.coefficients / self.standard_errors))
        order = np.argsort(p_values)
        rejected = p_values[order] * np.arange(len(order), 0, -1) <= alpha
        return np.sort(order[np.logical_and.accumulate(rejected)])


@dataclass(frozen=True)
class DesparsifiedLasso:
    """The desparsified lasso with Holm's correction.

    The nodewise lassos share one cross-validated penalty.
    `start` gives the first estimate and the noise level: the cross-validated lasso, as in the
    authors' R package hdi, or the scaled lasso, as in their paper.
    """

    alpha: float = 0.05
    start: str = "cv"

    def __post_init__(self) -> None:
        check_choice(self.start, "start", "cv", "scaled")

    def estimates(self, X: Floats, y: Floats, rng: np.random.Generator) -> Estimates:
        deviations = X.std(axis=0)
        Z, centred = np.asfortranarray((X - X.mean(axis=0)) / deviations), y - y.mean()
        penalty = _nodewise_penalty(Z, rng)
        scores = nodewise_residuals(Z, penalty)
        checked = range(0, Z.shape[1], -(-Z.shape[1] // _NODES_CHECKED))
        gaps = [
            float(np.std(scores[:, j] - glmnet_residuals(Z, j, penalty)) / scores[:, j].std())
            for j in checked
        ]
        check_agreement(gaps)
        start = (
            _validated_lasso(Z, centred, rng) if self.start == "cv" else _scaled_lasso(Z, centred)
        )
        coefficients, errors, _ = desparsify(Z, centred, scores, *start)
        return Estimates(coefficients / deviations, errors / deviations, max(gaps))

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        columns = varying_columns(X)
        estimates = self.estimates(X[:, columns], y, rng)
        lower, upper = np.full(X.shape[1], -np.inf), np.full(X.shape[1], np.inf)
        lower[columns], upper[columns] = estimates.intervals()
        return Selection(columns[estimates.significant(self.alpha)], lower=lower, upper=upper)


def desparsify(Z: Floats, y: Floats, scores: Floats, start: Floats, sigma: float) -> Estimates:
    overlaps = np.einsum("nj,nj->j", scores, Z)
    errors = sigma * np.linalg.norm(scores, axis=0) / np.abs(overlaps)
    return Estimates(start + (y - Z @ start) @ scores / overlaps, errors)


def nodewise_residuals(Z: Floats, penalty: float) -> Floats:
    nodes = range(Z.shape[1])
    if len(nodes) > _MAX_GRAM_COLUMNS:
        return np.column_stack([glmnet_residuals(Z, node, penalty) for node in nodes])
    nodewise = Nodewise(Z)
    return np.column_stack([nodewise.residuals(node, penalty) for node in nodes])


def glmnet_residuals(Z: Floats, node: int, penalty: float) -> Floats:
    others = np.delete(Z, node, axis=1)
    return Z[:, node] - others @ _lasso_at(others, Z[:, node], penalty)


def _lasso_at(Z: Floats, y: Floats, penalty: float) -> Floats:
    # The binding rewrites the first of three or more penalties, and two give a warm start.
    penalties = np.array([3 * penalty, penalty])
    return ElasticNet(n_splits=0, lambda_path=penalties).fit(Z, y).coef_path_[:, -1]


def _nodewise_penalty(Z: Floats, rng: np.random.Generator) -> float:
    n, q = Z.shape
    grid = np.geomspace(1, 0.005, 100)
    total, nodewise = np.zeros(len(grid)), Nodewise(Z) if q <= _MAX_GRAM_COLUMNS else None
    for node in rng.choice(q, min(q, _NODES_FOR_TUNING), replace=False):
        folds = draw_folds(rng, n)
        if nodewise:
            result = nodewise.cross_validate(node, folds)[1]
        else:
            result = Paths(np.delete(Z, node, axis=1), Z[:, node]).cross_validate(folds)[1]
        total += np.interp(-grid, -result.penalties, result.errors)
    return float(grid[np.argmin(total)])


def _validated_lasso(Z: Floats, y: Floats, rng: np.random.Generator) -> tuple[Floats, float]:
    """At `lambda.1se`. Each selected column costs the noise level a degree of freedom."""
    selection, coefficients = Lasso().select(Z, y, rng), np.zeros(Z.shape[1])
    coefficients[selection.indices] = selection.coef
    residuals = y - Z @ coefficients
    freedom = max(len(y) - len(selection.indices) - 1, 1)
    return coefficients, float(np.sqrt(residuals @ residuals / freedom))


def _scaled_lasso(Z: Floats, y: Floats) -> tuple[Floats, float]:
    """Sun and Zhang's joint estimate of coefficients and noise, at the universal penalty."""
    n, q = Z.shape
    sigma = float(y.std())
    for _ in range(100):
        coefficients = _lasso_at(Z, y, sigma * np.sqrt(2 * np.log(q) / n))
        previous, sigma = sigma, float((y - Z @ coefficients).std())
        if abs(sigma - previous) < 1e-4 * previous:
            break
    return coefficients, sigma
