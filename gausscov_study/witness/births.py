"""The births: a robust trend, and then robust selection among 7305 pairs of waves."""

import numpy as np
from scipy import special, stats

from gausscov_study.values import Floats
from gausscov_study.witness import huber
from gausscov_study.witness.evidence import Evidence, Found
from gausscov_study.witness.regression import best_of

# A step fits only this many pairs in full: those that a quadratic approximation ranks first.
_FINALISTS = 6


def births(evidence: Evidence) -> Found:
    y = evidence.data("births")[1]
    periods = 2 * len(y) / np.array(_frequencies(_without_trend(y)))
    found = {"n": len(y), "pairs": len(periods)}
    for k, period in enumerate(periods[:5], 1):
        found |= {f"period{k}": period, f"years{k}": period / 365.25}
    return found


def _without_trend(y: Floats) -> Floats:
    """The terms of degree 1 to 7 enter one by one, and each renews the scale."""
    basis = np.linalg.qr(np.vander(np.linspace(-1, 1, len(y)), 8, increasing=True)).Q
    scale, left = huber.first_scale(y), y - np.median(y)
    for degree in range(1, 8):
        scale = huber.next_scale(_fit(basis[:, : degree + 1], left, scale), scale, degree)
    return _fit(basis, left, scale)


def _frequencies(y: Floats) -> list[int]:
    """Return the j of each selected pair sin(πji/n), cos(πji/n), at the level 0.01."""
    n, scale = len(y), huber.first_scale(y)
    basis = np.full((n, 1), n**-0.5)
    # For each pair, the sums of sin², sin · cos and cos² that the selected columns leave.
    sums = np.outer([n / 2, 0, n / 2], np.ones(n - 1))
    selected: list[int] = []
    left, entered = y, basis
    while True:
        left = _fit(basis, left, scale)
        for sines, cosines in map(_products, entered.T):
            sums -= [sines**2, sines * cosines, cosines**2]
        sines, cosines = _products(np.clip(left, -scale, scale))
        gains = sums[2] * sines**2 - 2 * sums[1] * sines * cosines + sums[0] * cosines**2
        gains /= np.maximum(sums[0] * sums[2] - sums[1] ** 2, 1e-3)
        finalists = []
        for j in np.argsort(-gains)[:_FINALISTS] + 1:
            angles = np.pi * j * np.arange(1, n + 1) / n
            pair = np.column_stack([np.sin(angles), np.cos(angles)])
            pair = np.linalg.qr(pair - basis @ (basis.T @ pair)).Q
            after = _fit(np.hstack([basis, pair]), left, scale)
            finalists.append((special.huber(1, after / scale).sum(), j, pair, after))
        total, j, entered, after = min(finalists, key=lambda finalist: finalist[0])
        statistic = huber.factor(left / scale) * (special.huber(1, left / scale).sum() - total)
        if best_of(stats.chi2.sf(statistic, 2), n - len(selected)) >= 0.01:
            return selected
        selected.append(j)
        basis, left = np.hstack([basis, entered]), after
        scale = huber.next_scale(left, scale, 2 * len(selected))


def _products(values: Floats) -> tuple[Floats, Floats]:
    """Return those with each sine and cosine. At j = n the sine is 0, so that j is left out."""
    transform = np.fft.rfft(np.append(0, values), 2 * len(values))[1:-1]
    return -transform.imag, transform.real


def _fit(basis: Floats, left: Floats, scale: float) -> Floats:
    """Return the residuals of Huber's fit, by his own algorithm. `basis` is orthonormal."""
    while np.linalg.norm(step := np.clip(left, -scale, scale) @ basis) > 1e-4 * scale:
        left = left - basis @ step
    return left
