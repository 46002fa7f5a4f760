"""Red wine and Boston housing: all subsets, intervals and interactions."""

import numpy as np
import pandas as pd

import gausscov_core as gc
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.experiments.trial import Measurements, Trial, numbers, prefixed, timed


def subsets(trial: Trial, dataset: Dataset) -> Measurements:
    X, y = dataset.X, dataset.y
    n, q = X.shape
    fits, repeated = gc.all_subsets(X, y), gc.repeated_stepwise(X, y, alpha=0.05)
    region = gc.EquivalenceRegion(X, y)
    held, usual = region.intervals(), gc.coefficient_intervals(X, y, range(q))
    rss = ((y - region.intercept - X @ region.coef) ** 2).sum()
    normal_half_width = 1.96 * np.sqrt(rss / (n - q - 1) * _first_variance(X))
    return {
        "n": n,
        "columns_with_response": q + 1,
        "count": len(fits),
        "best": numbers(fits[0].indices),
        "omitted": numbers(np.setdiff1d(range(q), fits[0].indices)),
        "full_rss": rss,
        "stepwise": numbers(np.sort(gc.stepwise(X, y).indices)),
        "stepwise_names": " ".join((dataset.names or [])[j] for j in repeated[0].indices),
        "repeated_sizes": " ".join(str(len(fit.indices)) for fit in repeated),
        "equivalence.lower": held.lower[0],
        "equivalence.upper": held.upper[0],
        "confidence.lower": usual.lower[0],
        "confidence.upper": usual.upper[0],
        "normal.lower": region.coef[0] - normal_half_width,
        "normal.upper": region.coef[0] + normal_half_width,
        "whole_region.upper": _edge_of_region(region),
    }


def _first_variance(X: np.ndarray) -> float:
    return float(np.linalg.inv(np.cov(X.T) * (len(X) - 1))[0, 0])


def _edge_of_region(region: gc.EquivalenceRegion) -> float:
    """Where the region for all coefficients ends along the first, by bisection."""
    inside, outside = region.coef[0], region.coef[0] + 100 * np.abs(region.coef).max()
    for _ in range(60):
        middle = (inside + outside) / 2
        within = region.contains([middle, *region.coef[1:]], region.intercept)
        inside, outside = (middle, outside) if within else (inside, middle)
    return float(inside)


def interactions(
    trial: Trial, dataset: Dataset, degree: int, named_terms: list[int] | None = None
) -> Measurements:
    """`named_terms` holds the 1-based terms of a regression that the paper spells out."""
    X, y = dataset.X, dataset.y
    terms = gc.Interactions(pd.DataFrame(X, columns=dataset.names), degree)
    fit, seconds = timed(gc.stepwise, terms, y)
    ten = gc.stepwise(terms, y, alpha=1, max_covariates=10)
    measured: Measurements = {"terms": terms.shape[1], "seconds": seconds}
    measured |= {"count": len(fit.indices), "rss": fit.rss[-1]}
    measured |= {f"rss{k}": rss for k, rss in enumerate(ten.rss, 1)}
    for k, (name, p_value) in enumerate(zip(fit.names, fit.p_values, strict=True), 1):
        measured |= {f"term{k}": name, f"p{k}": p_value}
    if named_terms:
        chosen = [number - 1 for number in named_terms]
        named = gc.stepwise(terms, y, include=chosen, max_covariates=len(chosen))
        measured |= prefixed("named", {"rss": named.rss[-1], "terms": " ".join(named.names)})
    return measured
