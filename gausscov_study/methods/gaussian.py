"""Gaussian covariates behind the interface of the other methods."""

import inspect
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import gausscov_core as gc
from gausscov_study.methods.base import Selection
from gausscov_study.values import Floats


class GaussianCovariates:
    """Stepwise selection by Gaussian covariates.

    Its parameters are those of `GaussianCovariateRegressor`. `stand_ins` adds the sets of the first
    approximation, to be scored by coverage and size. `intervals` adds the coefficients' intervals.
    """

    def __init__(self, *, stand_ins: bool = False, intervals: bool = False, **options: Any) -> None:
        self._options, self._with_stand_ins, self._with_intervals = options, stand_ins, intervals
        gc.GaussianCovariateRegressor(**options)._validate_params()
        if (stand_ins or intervals) and options.get("loss", "squared") != "squared":
            raise ValueError(f"{'stand_ins' if stand_ins else 'intervals'} needs loss 'squared'")

    # A study file is checked against the types that this declares.
    __signature__ = inspect.Signature(
        [
            *inspect.signature(gc.GaussianCovariateRegressor).parameters.values(),
            inspect.signature(__init__).parameters["stand_ins"],
            inspect.signature(__init__).parameters["intervals"],
        ]
    )

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        # Each draw gets its own permutations, so that their luck averages out.
        seed = self._options.get("seed", 0) + int(rng.integers(2**31))
        model = gc.GaussianCovariateRegressor(**self._options | {"seed": seed}).fit(X, y)
        in_order = dict.fromkeys(j for fit in model.approximations_ for j in fit.indices.tolist())
        indices = np.array(list(in_order), dtype=np.int64)
        if _has_link(model.fit_, X):  # then the coefficients do not predict y
            return Selection(indices)
        sets = [each.indices for each in model.stand_ins(X, y)] if self._with_stand_ins else None
        selection = Selection(indices, model.coef_[indices], model.intercept_, sets)
        return _with_intervals(selection, X, y) if self._with_intervals else selection


def _with_intervals(selection: Selection, X: Floats, y: Floats) -> Selection:
    bounds = gc.coefficient_intervals(X, y, selection.indices)
    return replace(selection, lower=bounds.lower, upper=bounds.upper)


def _has_link(fit: gc.Fit, X: Floats) -> bool:
    linear = fit.intercept + X[:, fit.indices] @ fit.coef
    return not np.allclose(fit.predict(X), linear, rtol=0, atol=1e-6 * np.abs(linear).max())


@dataclass(frozen=True)
class Preconditioned:
    """Gaussian covariates after preconditioning: ProPre2, or ProPre1 without `confirm`."""

    alpha: float = 0.01
    confirm: bool = True
    guard: bool = True
    intervals: bool = False

    def __post_init__(self) -> None:
        if not 0 < self.alpha <= 1:
            raise ValueError(f"alpha must be above 0 and at most 1, not {self.alpha!r}")

    def select(self, X: Floats, y: Floats, rng: np.random.Generator) -> Selection:
        fit = gc.preconditioned_stepwise(X, y, self.alpha, self.confirm, guard=self.guard)
        selection = Selection(fit.indices)
        return _with_intervals(selection, X, y) if self.intervals else selection


@dataclass(frozen=True)
class GaussianGraph:
    """The dependency graph by Gaussian covariates, at α = 0.05."""

    nu: float = 1

    def edges(self, X: Floats, rng: np.random.Generator) -> list[tuple[int, int]]:
        graph = gc.dependency_graph(X, nu=self.nu, guard=False)
        return [(i, j) for i, j in graph.edges.tolist()]
