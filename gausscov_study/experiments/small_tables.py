"""Red wine and Boston housing: all subsets, intervals and interactions."""

import numpy as np
import pandas as pd

import gausscov_core as gc
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.experiments.trial import Measurements, Trial, numbers, prefixed, timed
from gausscov_study.methods import unguarded


def subsets(trial: Trial, dataset: Dataset) -> Measurements:
    X, y = dataset.X, dataset.y
    n, q = X.shape
    fits, repeated = unguarded.all_subsets(X, y), unguarded.repeated_stepwise(X, y, alpha=0.05)
    region = gc.EquivalenceRegion(X, y)
    held, usual = region.intervals(), gc.coefficient_intervals(X, y, range(q))
    rss = ((y - region.intercept - X @ region.coef) ** 2).sum()
    return {
        "n": n,
        "columns_with_response": q + 1,
        "count": len(fits),
        "best": numbers(fits[0].indices),
        "omitted": numbers(np.setdiff1d(range(q), fits[0].indices)),
        "full_rss": rss,
        "stepwise": numbers(np.sort(unguarded.stepwise(X, y).indices)),
        "stepwise_names": " ".join((dataset.names or [])[j] for j in repeated[0].indices),
        "repeated_sizes": " ".join(str(len(fit.indices)) for fit in repeated),
        "equivalence.lower": held.lower[0],
        "equivalence.upper": held.upper[0],
        "confidence.lower": usual.lower[0],
        "confidence.upper": usual.upper[0],
    }


def interactions(trial: Trial, dataset: Dataset, degree: int) -> Measurements:
    """Return the selection at `modelfree`'s α of 0.01, and at the 0.05 of `comparison`."""
    y, terms = dataset.y, gc.Interactions(pd.DataFrame(dataset.X, columns=dataset.names), degree)
    fit, seconds = timed(unguarded.stepwise, terms, y)
    measured: Measurements = {
        "terms": terms.shape[1],
        "seconds": seconds,
        "count": len(fit.indices),
    }
    for k, (name, rss) in enumerate(zip(fit.names, fit.rss, strict=True), 1):
        measured |= {f"term{k}": name, f"rss{k}": rss}
    # `free` is a second reading: no intercept, so that the constant is one of the candidates.
    for name, intercept in (("loose", True), ("free", False)):
        fit = unguarded.stepwise(terms, y, 0.05, intercept=intercept)
        found = {"count": len(fit.indices), "rss": fit.rss[-1], "first3": numbers(fit.indices[:3])}
        measured |= prefixed(name, found | {"rss3": fit.rss[2]})
    return measured
