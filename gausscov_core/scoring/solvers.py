"""Fit a whole stack of designs at once: Newton for smooth losses, interior points for L1."""

from typing import NamedTuple

import numpy as np

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.losses import Loss
from gausscov_core.scoring.designs import Designs

MAX_ITERATIONS = 500
_TOLERANCE = 1e-12


class Minima(NamedTuple):
    eta: Floats
    values: Floats
    converged: Bools


def _solve(matrices: Floats, vectors: Floats, ridge: Floats) -> Floats:
    ridged = matrices + ridge[:, None, None] * np.eye(matrices.shape[1])
    return np.asarray(np.linalg.solve(ridged, vectors[:, :, None])[:, :, 0], dtype=np.float64)


def minimise_smooth(loss: Loss, y: Floats, start: Floats, designs: Designs) -> Minima:
    """Damped Newton steps from the predictor `start`, each design with its own damping."""
    first = float(loss.value(y, start).sum())
    eta = np.tile(start, (len(designs), 1))
    values = np.full(len(designs), first)
    damping = np.full(len(designs), 1e-4)
    converged = np.zeros(len(designs), dtype=bool)
    rows = np.arange(len(designs))
    hessians = np.empty((len(designs), designs.size, designs.size))
    for iteration in range(MAX_ITERATIONS):
        slope, curvature = loss.derivatives(y, eta[rows])
        # A large design's Hessian costs far more than a step, so it serves for several.
        if not designs.is_large or iteration % 10 == 0:
            hessians[rows] = designs.grams(rows, curvature)
        gradient = designs.products(rows, slope)
        # The second term keeps the scale of the damping where the loss is locally linear.
        slope_squares = np.einsum("bn,bn->b", slope, slope)
        typical = (curvature.sum(axis=1) + slope_squares / (abs(first) + 1e-300)) / len(y)
        ridge = damping[rows] * typical + 1e-300
        step = -_solve(hessians[rows], gradient, ridge)
        trial = eta[rows] + designs.predict(rows, step)
        with np.errstate(over="ignore", invalid="ignore"):
            trial_values = loss.value(y, trial).sum(axis=1)
        expected = -np.einsum("bk,bk->b", gradient, step)
        decrease = values[rows] - trial_values
        better = decrease >= 0
        eta[rows[better]], values[rows[better]] = trial[better], trial_values[better]
        factor = np.where(decrease > expected / 4, 0.1, np.where(decrease > expected / 20, 1, 30))
        damping[rows] = np.maximum(damping[rows] * factor, 1e-10)
        converged[rows] = expected <= _TOLERANCE * abs(first)
        rows = rows[~converged[rows]]
        if not len(rows):
            break
    return Minima(eta, values, converged)


def minimise_absolute(y: Floats, start: Floats, designs: Designs) -> Minima:
    """A primal-dual interior point method. It stops on the duality gap, so the value is certain.

    The residual is `above - below`, and the dual variable `sign` lies in [-1, 1].
    """
    count, n = len(designs), len(y)
    unit = np.abs(y - start).mean()
    target = (y - start) / unit
    above = np.tile(np.maximum(target, 0) + 0.5, (count, 1))
    below = above - target
    to_top, to_bottom = np.ones((count, n)), np.ones((count, n))  # 1 - sign and 1 + sign
    residuals = np.empty((count, n))
    converged = np.zeros(count, dtype=bool)
    rows = np.arange(count)
    centring = np.full(count, 0.1)
    for _ in range(MAX_ITERATIONS):
        residuals[rows] = above - below
        gap = (above * to_top + below * to_bottom).mean(axis=1)
        converged[rows] = gap < 1e-10
        going = ~converged[rows]
        if not going.any():
            break
        rows, gap, centring = rows[going], gap[going], centring[going]
        above, below, to_top, to_bottom = (
            above[going],
            below[going],
            to_top[going],
            to_bottom[going],
        )
        goal = (centring * gap / 2)[:, None]
        weights = 1 / (above / to_top + below / to_bottom)
        pull = above - below - goal / to_top + goal / to_bottom
        grams = designs.grams(rows, weights)
        push = designs.products(rows, weights * pull + (to_bottom - to_top) / 2)
        ridge = 1e-15 * np.einsum("bkk->b", grams) + 1e-300
        d_sign = weights * (pull - designs.predict(rows, _solve(grams, push, ridge)))
        d_above = (goal + above * d_sign) / to_top - above
        d_below = (goal - below * d_sign) / to_bottom - below
        primal = _step_length(np.minimum(d_above / above, d_below / below))
        dual = _step_length(np.minimum(-d_sign / to_top, d_sign / to_bottom))
        above, below = above + primal * d_above, below + primal * d_below
        to_top, to_bottom = to_top - dual * d_sign, to_bottom + dual * d_sign
        centring = np.clip((1 - np.minimum(primal, dual)[:, 0]) ** 2, 0.01, 0.3)
    return Minima(y - unit * residuals, unit * np.abs(residuals).sum(axis=1), converged)


def _step_length(relative_changes: Floats) -> Floats:
    """The longest step up to 1 that keeps every variable positive."""
    return 0.99 / np.maximum(-relative_changes.min(axis=1, keepdims=True), 0.99)
