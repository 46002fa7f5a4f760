"""How often a selection is false: without the keyword, with it, and with the true covariance."""

import re
import warnings
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

import gausscov_core as gc
from benchmarks.dependence.designs import DESIGNS
from gausscov_core.base.arrays import Floats
from gausscov_study.experiments.trial import generator

ALPHA, COLUMNS, N_TRUE = 0.05, 500, 3
# A true column has this expected t-statistic under the true covariance, for a power near 0.7.
_STRENGTH = 4.7


class Outcome(NamedTuple):
    is_false: bool
    power: float
    warned: bool
    names_the_options: bool


def watched(X: Any, y: Floats, n_true: int, **options: Any) -> Outcome:
    """Return how a selection fares. The first `n_true` columns are the true ones."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        selected = np.setdiff1d(
            gc.stepwise(X, y, ALPHA, **options).indices, options.get("include", [])
        )
    names_the_options = any(re.search("--clusters|--weights", str(each.message)) for each in caught)
    power = (selected < n_true).sum() / max(n_true, 1)
    return Outcome(bool((selected >= n_true).any()), power, bool(caught), names_the_options)


def summary(plain: list[Outcome], ours: list[Outcome]) -> dict[str, Any]:
    """Return the shares of runs without the keyword, and with it."""
    wrong = [each.names_the_options for each in plain if each.is_false]
    return {
        "runs": len(plain),
        "false_without": len(wrong) / len(plain),
        "wrong_runs_warned": np.mean(wrong) if wrong else np.nan,
        "warned_without": np.mean([each.names_the_options for each in plain]),
        "false": np.mean([each.is_false for each in ours]),
        "silent": np.mean([each.is_false and not each.warned for each in ours]),
        "warned": np.mean([each.warned for each in ours]),
        "power": np.mean([each.power for each in ours]),
    }


def measure_level(cell: tuple[str, bool, int]) -> dict[str, Any]:
    name, has_signals, runs = cell
    design, n_true = DESIGNS[name](), N_TRUE * has_signals
    root = np.linalg.cholesky(design.covariance)
    of_columns = root if design.of_columns is None else np.linalg.cholesky(design.of_columns)
    whitening, n = np.linalg.inv(root), len(root)
    constant = whitening.sum(axis=1)
    spread = whitening @ of_columns
    spread -= np.outer(constant, constant @ spread) / (constant @ constant)
    effect = _STRENGTH / np.linalg.norm(spread)
    plain, ours, known = [], [], []
    with threadpool_limits(1):
        for number in range(runs):
            rng = generator("dependence", name, has_signals, number)
            X = of_columns @ rng.standard_normal((n, COLUMNS))
            y = effect * X[:, :n_true].sum(axis=1) + root @ rng.standard_normal(n)
            plain.append(watched(X, y, n_true))
            ours.append(watched(X, y, n_true, **design.keywords))
            whitened = np.column_stack([whitening @ X, constant])
            known.append(watched(whitened, whitening @ y, n_true, include=COLUMNS, intercept=False))
    true_false, true_power = np.mean([each[:2] for each in known], axis=0)
    return {
        "design": name,
        "signals": has_signals,
        **summary(plain, ours),
        "false_if_known": true_false,
        "power_if_known": true_power,
    }
