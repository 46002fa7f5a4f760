"""Measurements that several experiments take from a fit."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import gausscov_core as gc
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.experiments.trial import Measurements, numbers
from gausscov_study.methods import unguarded
from gausscov_study.values import Floats


def refit(X: Floats, y: Floats, columns: Any, loss: Any = "squared") -> Floats:
    """The fitted values of `y` on exactly these columns."""
    chosen = X[:, list(columns)]
    if not chosen.size and loss == "squared":
        return np.full(len(y), y.mean())
    return unguarded.stepwise(chosen, y, 1, include=range(chosen.shape[1]), loss=loss).predict(
        chosen
    )


def misclassified(X: Floats, y: Floats, columns: Any, loss: str = "squared") -> int:
    return gc.misclassifications(y, refit(X, y, columns, loss))


def steps(data: Dataset, *fits: gc.Fit, loss: str = "squared") -> Measurements:
    """Column, P-value, RSS and misclassifications after each step, numbered on across fits."""
    measured: Measurements = {}
    position = 0
    for number, fit in enumerate(fits, 1):
        for k, index in enumerate(fit.indices):
            position += 1
            measured |= {
                f"set{position}": number,
                f"column{position}": index + 1,
                f"name{position}": data.names[index] if data.names else fit.names[k],
                f"p{position}": fit.p_values[k],
                f"rss{position}": fit.rss[k],
                f"wrong{position}": misclassified(data.X, data.y, fit.indices[: k + 1], loss),
            }
    return measured


def selection(data: Dataset, fit: gc.Fit) -> Measurements:
    wrong = gc.misclassifications(data.y, fit.predict(data.X))
    return {
        "count": len(fit.indices),
        "columns": numbers(fit.indices),
        "sorted": numbers(np.sort(fit.indices)),
        "rss": fit.rss[-1] if len(fit.rss) else fit.initial_rss,
        "wrong": wrong,
        "percent_wrong": 100 * wrong / len(data.y),
    }


def covariates_of(fits: Sequence[gc.Fit]) -> set[int]:
    return {index for fit in fits for index in fit.indices.tolist()}


def approximations(fits: Sequence[gc.Fit]) -> Measurements:
    sizes = [len(fit.indices) for fit in fits]
    return {"approximations": len(fits), "covariates": sum(sizes), "largest": max(sizes, default=0)}


def outliers(data: Dataset, fit: gc.Fit) -> Measurements:
    found = gc.hampel_outliers(data.y, fit.predict(data.X))
    values = {f"row{i + 1}": v for i, v in zip(found.indices, found.outlyingness, strict=True)}
    return {"rows": numbers(found.indices), **values}
