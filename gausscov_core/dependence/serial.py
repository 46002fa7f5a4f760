"""Errors that follow each other in time: an autoregression, and a slow drift beside it.

An autoregression alone takes a trend or a long memory for less than it is, and trending columns
then pass. So the slowest waves get a random effect of their own. In a panel, each cluster is a
series, and its level takes the place of the drift.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.compilation import kernel
from gausscov_core.dependence.random_effect import Covariance, RandomEffect
from gausscov_core.dependence.whitening import Whitening, sparse_rows

FEWEST_ROWS_FOR_A_LAG = 5
# The drift is a line and so many cosines. The k-th has an amplitude of 1/k, as in a random walk.
_N_WAVES = 8
# This keeps the filter invertible where the residual is a polynomial or a pure wave.
_LARGEST_CORRELATION = 1 - 1e-6
_N_FREQUENCIES = 24
# The autoregression is estimated from rows without a gap before them. It needs this share.
_LEAST_UNBROKEN = 0.25
# It keeps the covariances of a nearly perfect prediction invertible.
_RIDGE = 1e-12


class Serial(Covariance):
    def __init__(
        self, weights: Floats, clusters: Ints | None, order: int | None, times: Ints
    ) -> None:
        """Without an `order`, Akaike's criterion chooses one at each estimate.

        Within a series the `times` rise by 1, or by more where rows are missing.
        """
        n = len(weights)
        self._roots = np.sqrt(weights)
        self._clusters = clusters
        self._order = order
        series = np.zeros(n, np.int64) if clusters is None else clusters
        # The rows series by series, and how many rows of its series come before each.
        self._sequence = np.argsort(series, kind="stable")
        lengths = np.bincount(series)
        self._ages = np.arange(n) - np.repeat(np.cumsum(lengths) - lengths, lengths)
        self._places = np.argsort(self._sequence)
        steps = np.where(self._ages > 0, np.diff(times[self._sequence], prepend=0), 0)
        self._times = np.cumsum(steps // (np.gcd.reduce(steps) or 1))
        # How many rows come before each without a gap.
        starts = np.where(np.diff(self._times, prepend=0) == 1, 0, np.arange(n))
        self._unbroken = np.arange(n) - np.maximum.accumulate(starts)
        if clusters is None and np.count_nonzero(self._unbroken) < n * _LEAST_UNBROKEN - 1:
            raise ValueError(
                "serial needs rows that follow each other, but most have a gap between"
            )
        usual_most = min(int(10 * math.log10(n)), n // FEWEST_ROWS_FOR_A_LAG, lengths.max() - 1)
        self._most = order or int(usual_most)
        numbers = np.arange(1, min(_N_WAVES, n // 2) + 1)
        shares = (self._times[: n if clusters is None else 0] + 0.5) / (self._times[-1] + 1)
        waves = np.cos(np.pi * np.outer(shares, numbers)) / numbers
        self._waves = np.column_stack([2 * shares - 1, waves])
        frequencies = np.geomspace(np.pi / lengths.max(), np.pi, _N_FREQUENCIES)
        self._phases = np.exp(1j * np.outer(frequencies, np.arange(self._most + 1)))

    def estimate(self, table: Floats) -> Whitening:
        trend = self._waves[:, :1].T if self._clusters is None else np.zeros((0, table.shape[1]))
        design = np.vstack([trend, table[:-1]])
        columns = np.column_stack([design.T, table[-1]])
        # Least squares fits part of the errors' slow course, so it only gives a first filter.
        filtered = self._filter(self._predictors(table[-1])) @ columns
        gram = filtered.T @ filtered
        slopes = np.linalg.lstsq(gram[:-1, :-1], gram[:-1, -1])[0]
        predictors = self._predictors(table[-1] - slopes @ design)
        whitening = self._effect_beside(self._filter(predictors)).estimate(table)
        gains = np.log(np.abs(self._phases[:, : len(predictors)] @ predictors[-1]))
        gains[0] += whitening.log_gains[-1]  # the drift or the level is the slowest pattern
        estimates = {"autoregression": (-predictors[-1, 1:]).tolist()} | whitening.estimates
        return replace(whitening, estimates=estimates, log_gains=gains)

    def _predictors(self, residual: Floats) -> Floats:
        """Return in row k the filter for a value with k before it, by Levinson's recursion."""
        series = (residual * self._roots)[self._sequence]
        correlations, counts = np.zeros(self._most), np.zeros(self._most)
        _burg(series, series.copy(), self._unbroken, correlations, counts)
        log_shrinkages = np.log1p(-(correlations**2))
        akaike = np.append(0, np.cumsum(counts * log_shrinkages + 2))
        order = self._order or int(np.argmin(akaike))
        predictors = np.zeros((order + 1, order + 1))
        predictors[:, 0] = 1
        for k in range(1, order + 1):
            before = predictors[k - 1, : k + 1]
            predictors[k, : k + 1] = before - correlations[k - 1] * before[::-1]
        # With fewer values before it, a value's prediction has a larger error.
        log_variances = np.append(0, np.cumsum(log_shrinkages[:order]))
        return predictors * np.exp((log_variances[-1] - log_variances) / 2)[:, None]

    def _filter(self, predictors: Floats) -> Any:
        n, width = len(self._ages), len(predictors)
        ages = self._ages[self._places]
        lags = np.minimum(np.arange(width), ages[:, None])  # those too far back have no weight
        rows = self._sequence[self._places[:, None] - lags]
        values = predictors[np.minimum(ages, width - 1)]
        after_gaps = np.flatnonzero(self._unbroken[self._places] < lags[:, -1])
        if len(after_gaps):
            times = self._times[self._places[after_gaps, None] - lags[after_gaps]]
            values[after_gaps] = _across_gaps(predictors, times, lags[after_gaps, -1])
        values *= self._roots[rows]
        return sparse_rows(values.ravel(), rows.ravel(), np.arange(n + 1) * width, n)

    def _effect_beside(self, row_filter: Any) -> RandomEffect:
        if self._clusters is not None:
            return RandomEffect.of_clusters(row_filter, self._clusters)
        waves = row_filter @ self._waves
        sizes, axes = np.linalg.eigh(waves.T @ waves)
        is_seen = sizes > 1e-10 * sizes[-1]
        directions = (axes[:, is_seen] / np.sqrt(sizes[is_seen])).T @ waves.T
        return RandomEffect("drift", row_filter, directions, sizes[is_seen])


def _across_gaps(predictors: Floats, times: Ints, counts: Ints) -> Floats:
    """Return the filters that predict a value from so many earlier ones, at the times they have.

    Each row of `times` starts with the value's own. The autoregression gives their covariances.
    """
    order, distances = len(predictors) - 1, np.abs(times[:, :, None] - times[:, None, :])
    covariances = np.zeros(max(distances.max(), order) + 1)
    covariances[0] = predictors[0, 0] ** -2
    for lag in range(1, len(covariances)):  # by the equations of Yule and Walker
        known = min(lag, order)
        slopes = -predictors[known, 1 : known + 1] / predictors[known, 0]
        covariances[lag] = slopes @ covariances[lag - known : lag][::-1]
    is_used = np.arange(order + 1) <= counts[:, None]
    is_pair = is_used[:, :, None] & is_used[:, None, :]
    matrices = np.where(is_pair, covariances[distances], np.eye(order + 1))
    # The first row of the inverse is the prediction's error, over the variance of that error.
    first = np.linalg.inv(matrices + _RIDGE * covariances[0] * np.eye(order + 1))[:, 0]
    return np.asarray(first / np.sqrt(first[:, :1]))


@kernel()
def _burg(
    forward: Floats, backward: Floats, ages: Ints, correlations: Floats, counts: Floats
) -> None:
    """Fill in Burg's partial autocorrelations, and how many pairs of values each rests on.

    `forward` and `backward` start as the series and become its prediction errors. The backward
    error at place i belongs to the stretch that starts there.
    """
    n = len(forward)
    for lag in range(1, len(correlations) + 1):
        later, earlier, age = forward[lag:], backward[: n - lag], ages[lag:]
        products = squares = count = 0.0
        for i in range(n - lag):
            is_pair = 1.0 if age[i] >= lag else 0.0
            products += is_pair * later[i] * earlier[i]
            squares += is_pair * (later[i] * later[i] + earlier[i] * earlier[i])
            count += is_pair
        correlation = 2 * products / squares if squares > 0 else 0.0
        correlation = max(-_LARGEST_CORRELATION, min(correlation, _LARGEST_CORRELATION))
        correlations[lag - 1], counts[lag - 1] = correlation, count
        for i in range(n - lag):
            ahead, behind = later[i], earlier[i]
            later[i], earlier[i] = ahead - correlation * behind, behind - correlation * ahead
