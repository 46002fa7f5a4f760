"""The kinds of data. The first two columns may be true ones, and all others are unrelated to y."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import gausscov_core as gc
from benchmarks.dependence import designs
from benchmarks.dependence.designs import Design
from benchmarks.measuring import dataset
from gausscov_core.base.arrays import Floats

N_TRUE, ROWS = 2, 100
_WILD_FACTOR = 10
_GENE_DATASETS = ("leukemia", "colon", "prostate", "riboflavin")
Draw = Callable[[np.random.Generator, Any], Floats]


def gaussian(rng: np.random.Generator, shape: Any) -> Floats:
    return rng.standard_normal(shape)


def log_normal(rng: np.random.Generator, shape: Any) -> Floats:
    return np.exp(rng.standard_normal(shape))


def heavy(rng: np.random.Generator, shape: Any) -> Floats:
    return rng.standard_t(3, shape)


def counts(rng: np.random.Generator, shape: Any) -> Floats:
    """Return negative binomial counts with mean 1, of which seven in ten are zero."""
    return rng.negative_binomial(0.2, 1 / 6, shape).astype(float)


def variants(rng: np.random.Generator, shape: Any) -> Floats:
    return rng.binomial(2, 0.01, shape).astype(float)


def interactions(rng: np.random.Generator, shape: Any) -> Floats:
    """Return the terms up to order 3 of as few log-normal columns as it takes."""
    n, q = shape
    width = next(k for k in range(2, q) if (k + 1) * (k + 2) * (k + 3) // 6 > q)
    return np.asarray(gc.Interactions(log_normal(rng, (n, width)), 3))[:, 1 : q + 1]


def genes(rng: np.random.Generator, shape: Any) -> Floats:
    """Return random columns of one of four gene matrices, with all of its rows."""
    X = dataset(str(rng.choice(_GENE_DATASETS))).X
    return X[:, rng.choice(X.shape[1], shape[1], replace=False)]


class Kind(NamedTuple):
    """`cases` is the share of ones where y is binary, and `is_binary` makes it so for any loss."""

    columns: Draw
    noise: Draw
    cases: float = 0.3
    is_binary: bool = False
    has_wild_row: bool = False
    # For dependent rows, the keywords that say so. They are the remedy.
    rows: dict[str, Any] | None = None


def dependent(design: Design) -> Kind:
    """Return the kind whose columns and noise all have the covariance of a design's last rows."""
    root = np.linalg.cholesky(design.covariance[-ROWS:, -ROWS:])
    cut = {
        k: v if v is True else v[(slice(-ROWS, None),) * v.ndim] for k, v in design.keywords.items()
    }

    def draw(rng: np.random.Generator, shape: Any) -> Floats:
        return root @ gaussian(rng, shape)

    return Kind(draw, draw, cases=0.5, rows=cut)


KINDS = {
    "Gaussian": Kind(gaussian, gaussian, cases=0.5),
    "log-normal": Kind(log_normal, log_normal),
    "heavy tails": Kind(heavy, heavy),
    "counts": Kind(counts, counts),
    "rare variants": Kind(variants, log_normal, cases=0.1),
    "few cases": Kind(gaussian, gaussian, cases=0.1, is_binary=True),
    "few cases, skewed": Kind(log_normal, gaussian, cases=0.1, is_binary=True),
    "wild row": Kind(gaussian, gaussian, cases=0.5, has_wild_row=True),
    "interactions": Kind(interactions, log_normal),
    "genes": Kind(genes, log_normal, cases=0.1),
    "clusters": dependent(designs.clusters([5] * 20)),
    "relatives": dependent(designs.relatives()),
    "series": dependent(designs.DESIGNS["AR(0.7)"]()),
    "batches": dependent(designs.batches()),
}


def sample(
    rng: np.random.Generator, kind: Kind, q: int, has_signals: bool, is_binary: bool
) -> tuple[Floats, Floats]:
    """Return X and y. The true columns, a strong and a weak one, make y look Gaussian."""
    unrelated = kind.columns(rng, (ROWS, q - N_TRUE))
    n = len(unrelated)
    X, noise = np.hstack([gaussian(rng, (n, N_TRUE)), unrelated]), kind.noise(rng, n)
    y = noise / noise.std() + has_signals * (X[:, :N_TRUE] @ [2.0, 0.5])
    if kind.has_wild_row:
        X[0] *= _WILD_FACTOR
        y[0] = _WILD_FACTOR * y.std() * rng.standard_normal()
    if is_binary or kind.is_binary:
        ranks = np.lexsort((rng.random(n), y)).argsort()
        y = 1.0 * (ranks >= n * (1 - kind.cases))
    return X, y


def graph_sample(rng: np.random.Generator, kind: Kind, q: int, has_signals: bool) -> Floats:
    """Return independent columns. With signals, each of the first five pairs is joined."""
    X = kind.columns(rng, (ROWS, q))
    if kind.is_binary:
        X[:, ::2] = rng.random((len(X), q // 2)) < kind.cases
    if kind.columns in (genes, interactions):  # their own dependence would count as false
        X = rng.permuted(X, axis=0)
    if has_signals:
        X[:, 0:10:2] = gaussian(rng, (len(X), 5))
        X[:, 1:10:2] = X[:, 1:10:2] / np.maximum(X[:, 1:10:2].std(axis=0), 0.1) + 2 * X[:, 0:10:2]
    if kind.has_wild_row:
        X[0] = _WILD_FACTOR * X.std(axis=0) * gaussian(rng, q)
    return X
