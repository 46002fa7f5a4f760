"""Each simulated design against the formula that its paper gives, by the moments of its draws."""

from typing import Any

import numpy as np
from scipy import special, stats
from scipy.spatial.distance import pdist

from gausscov_study.values import Floats
from gausscov_study.witness.evidence import Evidence, Found, Moment, under

# Some thousand moments are checked, and a true one is this far out once in 1.7 million.
_STANDARD_ERRORS = 5
_LAGS = (0, 1, 2, 10, 100)


def false_discoveries(evidence: Evidence) -> Found:
    """`stepwise` 3.2."""
    sample = evidence.draw()
    shapes = {"n500": (500, 200), "n5000": (5000, 2000), "n200": (200, 500), "n2000": (2000, 5000)}
    found = _covariates(sample.X, shapes[evidence.case], chain=0.5)
    return found | _coefficients(sample, range(1, 21), 0.08) | _logit(sample)


def equicorrelated(evidence: Evidence) -> Found:
    """`stepwise` 4.2. A case is named for its number of signals and their upper limit."""
    sample = evidence.draw()
    signals, upper = (int(part[1:]) for part in evidence.case.split("_"))
    found = _covariates(sample.X, (100, 500), equal=0.8)
    return found | _uniform(sample, signals, upper) | _linear(sample)


def preconditioning(evidence: Evidence) -> Found:
    """`stepwise` 4.2."""
    found: Found = {}
    for name, rho in (("rho85", 0.85), ("rho10", 0.10)):
        sample = evidence.draw(rho=rho)
        part = _covariates(sample.X, (250, int(evidence.case[1:])), equal=rho)
        found |= under(name, part | _coefficients(sample, range(20), 3) | _linear(sample))
    return found


def logistic_toeplitz(evidence: Evidence) -> Found:
    """`stepwise` 4.2."""
    sample = evidence.draw()
    found = _covariates(sample.X, (100, 500), chain=0.8)
    return found | _uniform(sample, 3, int(evidence.case[1:])) | _logit(sample)


def tutorials(evidence: Evidence) -> Found:
    """The vignettes of R's knockoff, to which `comparison` 3.3 refers."""
    sample = evidence.draw()
    rho, amplitude, response = {"t1": (0.25, 4.5, _linear), "t2": (0.1, 7.5, _logit)}[evidence.case]
    found = _covariates(sample.X, (1000, 1000), chain=rho) | response(sample)
    found["the number of signals"] = Moment(len(set(sample.support)), 60, 0)
    return found | _coefficients(sample, sample.support, amplitude / np.sqrt(1000))


def graph(evidence: Evidence) -> Found:
    """`comparison` 3.7 and `modelfree` 6.1.2, with the rest from Meinshausen and Bühlmann."""
    X, edges = evidence.draw()
    if evidence.case == "chain":
        wrong = edges ^ {(j, j + 1) for j in range(999)}
        return _covariates(X, (1000, 1000), chain=0.25) | {"wrong edges": Moment(len(wrong), 0, 0)}
    n, q = (600, 1000) if evidence.case == "random" else (1000, 600)
    ends = np.array(sorted(edges)).T
    precision = np.eye(X.shape[1])
    precision[*ends] = precision[*ends[::-1]] = 0.245
    # X times its precision matrix has covariance 1 with its own column of X, and 0 with any other.
    whitened, rng = X @ precision, evidence.own_stream
    own = [_squared_lengths(rng, q) for _ in range(10)]
    counts = list(map(len, own))
    # The cap on the degrees hides a wrong reach from the count. The edges' lengths show it.
    points = evidence.stream("data").random((X.shape[1], 2))
    lengths = ((points[ends[0]] - points[ends[1]]) ** 2).sum(axis=1)
    return _shape(X, (n, q)) | {
        "the largest degree": Moment(np.bincount(ends.ravel()).max(), 4, 0),
        "the precision's diagonal": _mean((whitened * X).mean(axis=1), 1),
        "the precision's edges": _mean((whitened[:, ends[0]] * X[:, ends[1]]).mean(axis=1), 0),
        # A count of nearly independent edges varies by less than its root.
        "the number of edges": Moment(len(edges), np.mean(counts), 4 * np.sqrt(np.mean(counts))),
        "the squared length of an edge": _mean(lengths, np.concatenate(own).mean()),
    }


def _squared_lengths(rng: np.random.Generator, q: int) -> Floats:
    """Join points with the chance φ(23.5 d), and remove edges at random where over 4 meet."""
    points = rng.random((q, 2))
    is_joined = rng.random(q * (q - 1) // 2) < stats.norm.pdf(23.5 * pdist(points))
    edges = np.transpose(np.triu_indices(q, 1))[is_joined]
    while (is_crowded := (np.bincount(edges.ravel())[edges] > 4).any(axis=1)).any():
        edges = np.delete(edges, rng.choice(np.flatnonzero(is_crowded)), axis=0)
    return ((points[edges[:, 0]] - points[edges[:, 1]]) ** 2).sum(axis=1)


def _mean(by_row: Floats, expected: float) -> Moment:
    return Moment(by_row.mean(), expected, _STANDARD_ERRORS * stats.sem(by_row))


def _shape(X: Floats, shape: tuple[int, int]) -> Found:
    return {"n": Moment(X.shape[0], shape[0], 0), "q": Moment(X.shape[1], shape[1], 0)}


def _covariates(X: Floats, shape: tuple[int, int], chain: float = 0, equal: float = 0) -> Found:
    """The columns are standard normal, with the correlation chain^lag or `equal`."""
    n, q = X.shape
    found = _shape(X, shape) | {"the mean": _mean(X.mean(axis=1), 0)}
    if equal:  # the common part varies little within a row, so it is checked apart from the rest
        common, variance = (X.mean(axis=1) ** 2).mean(), equal + (1 - equal) / q
        found["the common variance"] = Moment(common, variance, 6 * variance * np.sqrt(2 / n))
        return found | {"the variance within rows": _mean(X.var(axis=1, ddof=1), 1 - equal)}
    for lag in _LAGS:
        products = (X[:, lag:] * X[:, : q - lag]).mean(axis=1)
        found[f"the covariance at lag {lag}"] = _mean(products, chain**lag)
    return found


def _coefficients(sample: Any, true: Any, size: float) -> Found:
    beta = np.zeros(len(sample.coefficients))
    beta[list(true)] = size
    worst = np.argmax(np.abs(sample.coefficients - beta))
    return {"a coefficient": Moment(sample.coefficients[worst], beta[worst], 1e-12)}


def _uniform(sample: Any, signals: int, upper: float) -> Found:
    sizes = sample.coefficients[:signals]
    error = upper / np.sqrt(12 * signals)
    return {
        "the number of signals": Moment(np.count_nonzero(sample.coefficients), signals, 0),
        "the coefficients out of range": Moment(((sizes <= 0) | (sizes > upper)).sum(), 0, 0),
        "the mean coefficient": Moment(sizes.mean(), upper / 2, _STANDARD_ERRORS * error),
    }


def _linear(sample: Any) -> Found:
    signal = sample.X @ sample.coefficients
    noise = sample.y - signal
    return {
        "the mean of the noise": _mean(noise, 0),
        "the variance of the noise": Moment((noise**2).mean(), 1, 6 * np.sqrt(2 / len(noise))),
        "the noise along the signal": _mean(noise * signal / signal.std(), 0),
    }


def _logit(sample: Any) -> Found:
    signal = sample.X @ sample.coefficients
    left = sample.y - special.expit(signal)
    return {
        "the mean residual": _mean(left, 0),
        "the residual along the signal": _mean(left * signal / signal.std(), 0),
    }
