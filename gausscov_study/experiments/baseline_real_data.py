"""Repeated applications of lasso and knockoffs to the real data, beside Gaussian covariates."""

import numpy as np

import gausscov_core as gc
from gausscov_study.datasets.prepared import Dataset
from gausscov_study.experiments.summaries import covariates_of
from gausscov_study.experiments.trial import Measurements, Trial, prefixed, timed
from gausscov_study.methods.base import Method
from gausscov_study.methods.knockoffs import Knockoffs
from gausscov_study.methods.lasso import Lasso

_KNOCKOFF_FDR = 0.5


def applications(
    trial: Trial, dataset: Dataset, family: str, knockoffs: bool, times: int = 5
) -> Measurements:
    """One replicate applies each method `times` times, as the papers do, and takes the union."""
    X, y = dataset.X, dataset.y
    loose = gc.repeated_stepwise(X, y, 0.05)
    lists = {
        "repeated05": covariates_of(loose),
        "first20": covariates_of(loose[:20]),
        "repeated01": covariates_of(gc.repeated_stepwise(X, y, 0.01)),
        "strict": covariates_of(gc.repeated_stepwise(X, y, 1e-8)),
    }
    methods: dict[str, Method] = {"lasso": Lasso(family=family)}
    if knockoffs:
        methods["knockoffs"] = Knockoffs(_KNOCKOFF_FDR, family=family)
    measured: Measurements = {}
    either: set[int] = set()
    for name, method in methods.items():
        runs = [timed(method.select, X, y, trial.rng(f"{name}{k}")) for k in range(times)]
        selections = [selection.indices for selection, _ in runs]
        union = set(np.concatenate(selections).tolist())
        standing = set(gc.post_selection(X, y, union).indices.tolist())
        counts = [len(indices) for indices in selections]
        part = _overlaps(union, lists) | {
            "count": counts,
            "fewest": min(counts),
            "most": max(counts),
            "union": len(union),
            "standing": len(standing),
            "fallen": len(union - standing),
            "standing_in_first20": len(standing & lists["first20"]),
            "seconds": [seconds for _, seconds in runs],
        }
        measured |= prefixed(name, part | _single_application(dataset, selections[0]))
        either |= union
    return measured | prefixed("either", _overlaps(either, lists))


def _overlaps(chosen: set[int], lists: dict[str, set[int]]) -> Measurements:
    inside = {f"in_{name}": len(chosen & listed) for name, listed in lists.items()}
    return inside | {f"outside_{name}": len(chosen - listed) for name, listed in lists.items()}


def _single_application(dataset: Dataset, indices: np.ndarray) -> Measurements:
    X, y = dataset.X, dataset.y
    measured: Measurements = {
        "one.fallen": len(indices) - len(gc.post_selection(X, y, indices).indices),
        "one.fallen_extended": len(indices)
        - len(gc.post_selection(X, y, indices, extend=True).indices),
    }
    if 0 < len(indices) < len(y) - 2:
        independent = gc.stepwise(X[:, indices], y, alpha=1).indices
        measured["one.cross_validation"] = gc.cross_validation_error(X, y, indices[independent])
    return measured


def interactions(trial: Trial, dataset: Dataset, degree: int, times: int = 5) -> Measurements:
    """The lasso on all interactions, then Gaussian covariates among those that it chose."""
    terms, y = gc.Interactions(dataset.X, degree), dataset.y
    X = terms.take(np.arange(1, terms.shape[1])).T
    runs = [timed(Lasso().select, X, y, trial.rng(f"lasso{k}")) for k in range(times)]
    counts = [len(selection.indices) for selection, _ in runs]
    union = np.unique(np.concatenate([selection.indices for selection, _ in runs]))
    return {
        "count": counts,
        "fewest": min(counts),
        "most": max(counts),
        "union": len(union),
        "rss": gc.stepwise(X[:, union], y, pool_size=terms.shape[1]).rss[-1],
        "seconds": [seconds for _, seconds in runs],
    }
