"""Repeated applications of lasso and knockoffs to the real data, beside Gaussian covariates."""

from typing import Any

import numpy as np

import gausscov_core as gc
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.experiments.baselines.stored import selections
from gausscov_study.experiments.summaries import covariates_of
from gausscov_study.experiments.trial import Measurements, Trial, prefixed
from gausscov_study.methods import unguarded

_RESAMPLES = 400


def applications(
    trial: Trial, dataset: Dataset, one_by_one: bool = False, **_: Any
) -> Measurements:
    """One replicate has several applications of each method, as the papers do, and their union."""
    if not trial.baselines:
        return {}
    X, y = dataset.X, dataset.y
    loose = unguarded.repeated_stepwise(X, y, 0.05)
    lists = {
        "repeated05": covariates_of(loose),
        "first20": covariates_of(loose[:20]),
        "repeated01": covariates_of(unguarded.repeated_stepwise(X, y, 0.01)),
        "strict": covariates_of(unguarded.repeated_stepwise(X, y, 1e-8)),
    }
    measured: Measurements = {}
    either: set[int] = set()
    for name, record in trial.baselines.items():
        chosen, part = _counted(record)
        union, united = _united(chosen)
        standing = set(unguarded.post_selection(X, y, union).indices.tolist())
        part |= united | _overlaps(union, lists)
        part |= {"standing": len(standing), "fallen": len(union - standing)}
        part |= prefixed("standing", _overlaps(standing, {"first20": lists["first20"]}))
        if one_by_one:
            part |= prefixed("one", _one_by_one(dataset, chosen))
            part |= prefixed("ten", _with_the_next(trial, name))
        if plain := [count for key, count in record.items() if key.startswith("plain_threshold")]:
            part["plain_threshold"] = plain
        measured |= prefixed(name, part)
        # The paper sets the union of its lassos and one application of knockoffs against its lists.
        either |= union if name == "lasso" else set(chosen[0])
    if len(trial.baselines) == 2:
        measured |= prefixed("either", _overlaps(either, lists))
    return measured


def interactions(trial: Trial, dataset: Dataset, degree: int, times: int) -> Measurements:
    """Gaussian covariates among the interactions that the lasso chose.

    These lassos are too costly for many independent unions. So the first replicate draws its
    unions from the fits of all replicates, and says from how many.
    """
    if not trial.baselines:
        return {}
    measured = _counted(trial.baselines["lasso"])[1]
    if trial.replicate > 0:
        return measured
    fits = [chosen for record in trial.fitted["lasso"] for chosen in _counted(record)[0]]
    subsets = {
        tuple(sorted(trial.rng(f"union{k}").permutation(len(fits))[:times]))
        for k in range(_RESAMPLES)
    }
    terms, rows = gc.Interactions(dataset.X, degree), []
    for subset in sorted(subsets):
        union, row = _united([fits[k] for k in subset])
        chosen = terms.take(np.array(sorted(union)) + 1).T  # the lasso had no constant term
        rows.append(
            row
            | {"rss": unguarded.stepwise(chosen, dataset.y, 0.05, pool_size=terms.shape[1]).rss[-1]}
        )
    resampled = {key: [row[key] for row in rows] for key in rows[0]}
    return measured | prefixed("resampled", resampled | {"pool": len(fits), "size": times})


def _counted(record: Measurements) -> tuple[list[list[int]], Measurements]:
    chosen, times = zip(*selections(record).values(), strict=True)
    seconds = [each for time in times for each in time]
    return list(chosen), {"count": [len(indices) for indices in chosen], "seconds": seconds}


def _united(chosen: list[list[int]]) -> tuple[set[int], Measurements]:
    union, counts = set().union(*chosen), [len(indices) for indices in chosen]
    return union, {"fewest": min(counts), "most": max(counts), "union": len(union)}


def _with_the_next(trial: Trial, method: str) -> Measurements:
    """Return the extremes of ten applications: those of an even replicate, and of the next."""
    pair = trial.fitted[method][trial.replicate : trial.replicate + 2]
    if trial.replicate % 2 or len(pair) < 2:
        return {}
    return _united([chosen for record in pair for chosen in _counted(record)[0]])[1]


def _overlaps(chosen: set[int], lists: dict[str, set[int]]) -> Measurements:
    inside = {f"in_{name}": len(chosen & listed) for name, listed in lists.items()}
    return inside | {f"outside_{name}": len(chosen - listed) for name, listed in lists.items()}


def _one_by_one(dataset: Dataset, chosen: list[list[int]]) -> Measurements:
    """Return for each selection its leave-one-out error, and how many have no P under 0.05."""
    X, y = dataset.X, dataset.y

    def fallen(extend: bool) -> list[int]:
        kept = [unguarded.post_selection(X, y, each, extend=extend).indices for each in chosen]
        return [len(each) - len(standing) for each, standing in zip(chosen, kept, strict=True)]

    return {
        "fallen": fallen(extend=False),
        "fallen_extended": fallen(extend=True),
        "leave_one_out": [gc.cross_validation_error(X, y, each) for each in chosen if each],
    }
