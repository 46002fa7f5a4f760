"""Repeated applications of lasso and knockoffs to the real data, beside Gaussian covariates."""

from typing import Any

import numpy as np

import gausscov_core as gc
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.experiments.baselines.stored import selections
from gausscov_study.experiments.summaries import covariates_of
from gausscov_study.experiments.trial import Measurements, Trial, prefixed


def applications(trial: Trial, dataset: Dataset, **_: Any) -> Measurements:
    """One replicate has several applications of each method, as the papers do, and their union."""
    if not trial.baselines:
        return {}
    X, y = dataset.X, dataset.y
    loose = gc.repeated_stepwise(X, y, 0.05)
    lists = {
        "repeated05": covariates_of(loose),
        "first20": covariates_of(loose[:20]),
        "repeated01": covariates_of(gc.repeated_stepwise(X, y, 0.01)),
        "strict": covariates_of(gc.repeated_stepwise(X, y, 1e-8)),
    }
    measured: Measurements = {}
    either: set[int] = set()
    for name, record in trial.baselines.items():
        union, part = _united(record)
        standing = set(gc.post_selection(X, y, union).indices.tolist())
        part |= _overlaps(union, lists) | {
            "standing": len(standing),
            "fallen": len(union - standing),
            "standing_in_first20": len(standing & lists["first20"]),
        }
        first = np.array(selections(record)[f"{name}0"][0], dtype=np.int64)
        measured |= prefixed(name, part | _single_application(dataset, first))
        either |= union
    return measured | prefixed("either", _overlaps(either, lists))


def _united(record: Measurements) -> tuple[set[int], Measurements]:
    runs = selections(record).values()
    union, counts = (
        {j for indices, _ in runs for j in indices},
        [len(indices) for indices, _ in runs],
    )
    return union, {
        "count": counts,
        "fewest": min(counts),
        "most": max(counts),
        "union": len(union),
        "seconds": [seconds for _, seconds in runs],
    }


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


def interactions(trial: Trial, dataset: Dataset, degree: int, **_: Any) -> Measurements:
    """Gaussian covariates among the interactions that the lasso chose."""
    if not trial.baselines:
        return {}
    terms, (union, measured) = gc.Interactions(dataset.X, degree), _united(trial.baselines["lasso"])
    chosen = terms.take(np.array(sorted(union)) + 1).T  # the lasso had no constant term
    return measured | {"rss": gc.stepwise(chosen, dataset.y, pool_size=terms.shape[1]).rss[-1]}
