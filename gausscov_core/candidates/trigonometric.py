"""Sine and cosine pairs, scored by the fast Fourier transform."""

from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.validation import check_count
from gausscov_core.candidates.base import Candidates


def _fft() -> Any:
    """SciPy keeps its plans, which pays for awkward lengths. It is slow to import."""
    from scipy import fft

    return fft


class Trigonometric(Candidates):
    """Sine and cosine waves of every period. Pass it in place of X.

    At the times i = 1, ..., n, frequency j has two columns, which enter together::

        sin(pi j i / n),  cos(pi j i / n)

    To forecast, give a fit's `predict` a longer `Trigonometric`. The fit keeps its periods.

    Parameters
    ----------
    n : int
        The length of the series.
    n_frequencies : int, optional
        j runs from 1 to this. By default it is n.

    References
    ----------
    Davies (2017), Stepwise Choice of Covariates in High Dimensional Regression,
    arXiv:1610.05131, section 4.3, the birthday data.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> y = np.sin(2 * np.pi * np.arange(1, 141) / 7) + rng.normal(0, 0.3, 140)
    >>> waves = gc.Trigonometric(140)
    >>> waves.period(gc.stepwise(waves, y).indices[0])
    7.0
    """

    def __init__(self, n: int, n_frequencies: int | None = None) -> None:
        n = check_count(n, "n", 1)
        count = n if n_frequencies is None else check_count(n_frequencies, "n_frequencies", 1)
        if count > n:
            raise ValueError(f"n_frequencies is {count}, but {n} times tell only {n} apart")
        self.shape = (n, 2 * count)
        angles = np.pi * np.arange(2 * n) / n
        self._table = np.array([np.sin(angles), np.cos(angles)])
        self._table[0, n] = 0.0  # sin(pi) must not pass for a tiny covariate

    def period(self, index: int) -> float:
        """The period of column `index`, in time steps."""
        return 2 * self.shape[0] / (int(index) // 2 + 1)

    def name(self, index: int) -> str:
        """Return the name of a column, such as sin4."""
        return f"{'cos' if index % 2 else 'sin'}{index // 2 + 1}"

    def group_labels(self) -> Ints:
        return np.arange(self.shape[1]) // 2

    def take(self, indices: Any) -> Floats:
        return self._at_times(indices, np.arange(1, self.shape[0] + 1))

    def _at_times(self, indices: Any, times: Ints) -> Floats:
        column = np.asarray(indices, dtype=np.int64)[:, None]
        return self._table[column % 2, (column // 2 + 1) * times % (2 * self.shape[0])]

    def products(self, vectors: Floats) -> Floats:
        spectrum = _fft().rfft(self._padded(vectors))[..., 1 : self.shape[1] // 2 + 1]
        pairs = np.stack([-spectrum.imag, spectrum.real], axis=-1)
        return pairs.reshape(*vectors.shape[:-1], self.shape[1])

    def cross(self, weights: Floats, left: Ints, right: Ints) -> Floats:
        spectrum = _fft().fft(self._padded(weights)).conj()
        # Each column is the real part of phase * exp(i j t), and 2 Re a Re b = Re ab + Re a conj b.
        phase, other_phase = np.where(left % 2, 1, -1j), np.where(right % 2, 1, -1j)
        total, difference = left // 2 + right // 2 + 2, left // 2 - right // 2
        at_total = phase * other_phase * spectrum[total % len(spectrum)]
        return (at_total + phase * other_phase.conj() * spectrum[difference]).real / 2

    def peaks(self) -> Floats:
        return np.ones(self.shape[1])

    def _padded(self, vectors: Floats) -> Floats:
        n = self.shape[0]
        padded = np.zeros((*vectors.shape[:-1], 2 * n))
        padded[..., 1 : n + 1] = vectors
        return padded
