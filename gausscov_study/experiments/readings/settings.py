"""Other choices of what the text leaves open."""

import numpy as np
from scipy import special

import gausscov_core as gc
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.experiments import summaries
from gausscov_study.experiments.trial import Measurements, numbers
from gausscov_study.methods import unguarded


def whole_pool(dataset: Dataset) -> Measurements:
    """Selection without the first selection's genes, which still count in q."""
    X, y = dataset.X, dataset.y
    first = unguarded.stepwise(X, y).indices
    return summaries.steps(
        dataset, unguarded.stepwise(X, y, 1, max_covariates=4, exclude=first, pool_size=X.shape[1])
    )


def preconditioned_gene(dataset: Dataset) -> Measurements:
    """The original y on the preconditioned column of the selected gene."""
    left, values, _ = np.linalg.svd(dataset.X, full_matrices=False)
    gene = dataset.X[:, unguarded.preconditioned_stepwise(dataset.X, dataset.y).indices]
    return {"wrong": summaries.misclassified(left / values @ left.T @ gene, dataset.y, [0])}


def graph_counts(dataset: Dataset, strict_alpha: float | None = None) -> Measurements:
    graph = unguarded.dependency_graph(dataset.X)
    measured = {
        "both_directions": len(graph.selections),
        "without_last": len(graph.edges[:-1]),
        "last_edge": numbers(graph.edges[-1]),
        "last_p": graph.p_values[-1],
    }
    if strict_alpha:
        measured["strict"] = len(
            unguarded.dependency_graph(dataset.X, strict_alpha, repeated=True).edges
        )
    return measured


def wine_intervals(dataset: Dataset) -> Measurements:
    """For the first coefficient: with the normal quantile, and where the region of all 12 ends."""
    X, y = dataset.X, dataset.y
    (n, q), region = X.shape, gc.EquivalenceRegion(X, y)
    rss = ((y - region.intercept - X @ region.coef) ** 2).sum()
    normal = 1.96 * np.sqrt(rss / (n - q - 1) * np.linalg.inv(np.cov(X.T) * (n - 1))[0, 0])
    allowance = rss * (q + 1) * special.fdtri(q + 1, n - q - 1, 0.95) / (n - q - 1)
    whole = np.sqrt(allowance) / np.linalg.norm(X[:, 0])
    ends = {"lower": -1, "upper": 1}
    return {
        f"{name}.{end}": region.coef[0] + sign * half_width
        for name, half_width in (("normal", normal), ("whole_region", whole))
        for end, sign in ends.items()
    }
