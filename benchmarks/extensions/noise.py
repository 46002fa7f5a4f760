"""How often anything is selected when X and y are independent, in 1000 runs at α = 0.05."""

from collections.abc import Callable
from typing import Any

import numpy as np

import gausscov_core as gc
from benchmarks.measuring import Rows, dataset
from gausscov_study.experiments.trial import generator
from gausscov_study.values import Floats

Draw = Callable[[np.random.Generator], tuple[Any, Floats]]
ALPHA, RUNS = 0.05, 1000


def _cases(rng: np.random.Generator, n: int, count: int) -> Floats:
    return (rng.permutation(n) < count).astype(float)


def _gaussian(n: int, q: int) -> Draw:
    return lambda rng: (rng.standard_normal((n, q)), rng.standard_normal(n))


def _rare_genotypes(rng: np.random.Generator) -> tuple[Floats, Floats]:
    alleles = rng.random((2, 1000, 1000), np.float32) < 0.01
    return alleles.sum(axis=0, dtype=float), _cases(rng, 1000, 50)


_DRAWS: dict[str, Draw] = {
    "log-normal X and y": lambda rng: (rng.lognormal(size=(100, 2000)), rng.lognormal(size=100)),
    "log-normal X, 10 cases": lambda rng: (rng.lognormal(size=(100, 2000)), _cases(rng, 100, 10)),
    "rare genotypes, 50 cases": _rare_genotypes,
    "Gaussian 100 × 2000": _gaussian(100, 2000),
    "leukemia's X, Gaussian y": lambda rng: (dataset("leukemia").X, rng.standard_normal(72)),
}


def yardstick() -> Rows:
    for name, draw in _DRAWS.items():
        variants: dict[str, dict[str, Any]] = {
            "default": {},
            "permutation": {"null": "permutation"},
        }
        if name.startswith("leukemia"):
            variants = {
                "forced": {"min_covariates": 15, "prune": True},
                "lookahead": {"lookahead": True},
            }
        if name.startswith("Gaussian"):
            variants["fdr 0.1"] = {"fdr": 0.1}
        warned: dict[str, list[bool]] = {label: [] for label in variants}
        for k in range(RUNS):
            X, y = draw(generator("noise", name, k))
            for label, options in variants.items():
                if len((fit := gc.stepwise(X, y, ALPHA, seed=k, **options)).indices):
                    warned[label].append(any("may be noise" in note for note in fit.notes))
        for label, flags in warned.items():
            yield {
                "data": name,
                "options": label,
                "selects": len(flags) / RUNS,
                "warned": np.mean(flags),
            }


def adjusted() -> Rows:
    """Age drives both the 10 cases and every log-normal column, and nothing else links them."""
    nulls, selects = ("gaussian", "permutation"), []
    for k in range(RUNS):
        rng = generator("adjusted", k)
        age = rng.standard_normal(100)
        X = np.column_stack([age, rng.lognormal(size=(100, 2000)) + age[:, None]])
        y = (np.argsort(np.argsort(age + rng.logistic(size=100))) >= 90) * 1.0
        fits = [gc.stepwise(X, y, ALPHA, include=[0], null=null, seed=k) for null in nulls]
        selects.append([len(fit.indices) > 1 for fit in fits])
    yield dict(zip(nulls, np.mean(selects, axis=0), strict=True))


def lookahead() -> Rows:
    for n, q in ((30, 2000), (72, 3571), (100, 20_000), (200, 500), (200, 12_000)):
        draws = (_gaussian(n, q)(generator("lookahead", n, k)) for k in range(RUNS))
        fits = [gc.stepwise(X, y, ALPHA, lookahead=True) for X, y in draws]
        by_sets = np.mean([fit.stop_reason == "lookahead" for fit in fits])
        yield {
            "n": n,
            "q": q,
            "selects": np.mean([len(fit.indices) > 0 for fit in fits]),
            "by a set": by_sets,
        }
