"""Draw one sample, and score one method on it."""

import inspect
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_study.compare import components
from gausscov_study.datasets import prepared
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.regression import fold_of
from gausscov_study.designs.sample import Sample, checked_sample, column_indices
from gausscov_study.errors import InputError
from gausscov_study.experiments.trial import Trial, errors, integer_seed, numbers, timed
from gausscov_study.methods.base import Selection
from gausscov_study.values import Floats, Ints, finite_array

Scores = dict[str, Any]
# A column is a true one's neighbour from this squared correlation on.
_NEAR = 0.5
_LONGEST_MESSAGE = 700


def draw(trial: Trial, cell: dict[str, Any], folds: int, dataset: Dataset | None) -> Sample:
    if "class" in cell:
        parameters = cell["parameters"] | ({"dataset": dataset} if dataset else {})
        drawn = components.build(cell["class"], parameters).draw(trial.rng())
        try:
            return checked_sample(drawn)
        except ValueError as error:
            raise InputError(f"the design {cell['label']!r}: {error}") from None
    repetition, fold = divmod(trial.replicate, folds)
    rng = replace(trial, replicate=repetition).rng()
    return fold_of(dataset or prepared.load(Path(cell["table"])), rng, fold, folds)


def score(entry: dict[str, Any], sample: Sample, trial: Trial) -> Scores:
    method, rng = components.method_of(entry), trial.rng("method")
    # Copies and a seeded global state keep one method from affecting the next.
    X, y = np.array(sample.X, dtype=float), np.array(sample.y, dtype=float)
    np.random.seed(integer_seed(trial.rng("global")))  # noqa: NPY002
    extras = _extras(method, sample)
    with warnings.catch_warnings(record=True) as caught:
        result, seconds = timed(_select, method, X, y, rng, extras)
    selection = _checked(result, X.shape[1])
    scores: Scores = {"seconds": seconds, "selected": len(selection.indices)}
    if sample.support is not None:
        scores |= _recovery(selection.indices, sample.support)
        scores |= _neighbourhood(selection.indices, sample.support, sample.X)
    if selection.sets:
        scores["set_size"] = float(np.mean([len(each) for each in selection.sets]))
        if sample.support is not None:
            hits = [np.isin(each, sample.support).any() for each in selection.sets]
            scores["set_coverage"] = float(np.mean(hits))
    scores |= _prediction(selection, sample)
    message = ". ".join(dict.fromkeys(str(each.message) for each in caught))[:_LONGEST_MESSAGE]
    return scores | {"columns": numbers(np.sort(selection.indices)), "message": message}


def _extras(method: Any, sample: Sample) -> dict[str, Any]:
    """What the design knows beyond X and y, for a `select` that has a parameter for it."""
    asked = inspect.signature(method.select).parameters if hasattr(method, "select") else ()
    extras: dict[str, Any] = {}
    if "validation" in asked and sample.X_validation is not None:
        extras["validation"] = np.array(sample.X_validation), np.array(sample.y_validation)
    if "covariance" in asked and sample.covariance is not None:
        extras["covariance"] = np.array(sample.covariance_matrix())
    return extras


def _select(
    method: Any, X: Floats, y: Floats, rng: np.random.Generator, extras: dict[str, Any]
) -> Any:
    if hasattr(method, "select"):
        return method.select(X, y, rng, **extras)
    method.fit(X, y)
    return method.get_support(indices=True)


def _checked(result: Any, q: int) -> Selection:
    selection = result if isinstance(result, Selection) else Selection(result)
    indices = column_indices(selection.indices, q, "what select returns")
    coef = None if selection.coef is None else finite_array(selection.coef, "coef", 1)
    if coef is not None and len(coef) != len(indices):
        raise ValueError(f"coef has {len(coef)} values for {len(indices)} selected columns")
    if not np.isfinite(selection.intercept):
        raise ValueError("the intercept is not finite")
    sets = [column_indices(each, q, "each set") for each in selection.sets or ()]
    return replace(selection, indices=indices, coef=coef, sets=sets)


def _recovery(selected: Ints, support: Ints) -> Scores:
    counts = errors(selected.tolist(), support.tolist())
    scores = {
        "false": counts["fp"],
        "missed": counts["fn"],
        "fwer": counts["fwer"],
        "mistakes": counts["fp"] + counts["fn"],
        "fdr": counts["fp"] / max(len(selected), 1),
    }
    if len(support):
        scores["power"] = counts["power"]
        scores["f1"] = 2 * counts["tp"] / (len(selected) + len(support))
    return scores


def _neighbourhood(selected: Ints, support: Ints, X: Floats) -> Scores:
    def unit(columns: Ints) -> Floats:
        centred = X[:, columns] - X[:, columns].mean(axis=0)
        return centred / np.maximum(np.linalg.norm(centred, axis=0), 1e-300)

    is_near = ((unit(selected).T @ unit(support)) ** 2 >= _NEAR) | (selected[:, None] == support)
    scores = {"fdr_near": float((~is_near.any(axis=1)).sum() / max(len(selected), 1))}
    if len(support):
        scores["power_near"] = float(is_near.any(axis=0).mean())
    return scores


def _prediction(selection: Selection, sample: Sample) -> Scores:
    slopes, intercept = _coefficients(selection, sample)
    scores: Scores = {}
    if sample.X_test is not None and sample.y_test is not None:
        squares = (sample.y_test - intercept - sample.X_test[:, selection.indices] @ slopes) ** 2
        scores["test_error"] = float(squares.mean())
        if sample.test_rows is not None:
            scores |= {"rows": sample.test_rows.tolist(), "row_errors": squares.tolist()}
    if (beta := sample.coefficients) is None or (covariance := sample.covariance_matrix()) is None:
        return scores
    miss = beta.copy()
    miss[selection.indices] -= slopes
    risk = float(miss @ covariance @ miss) + intercept**2
    if beta.any():
        scores["relative_risk"] = risk / float(beta @ covariance @ beta)
    if sample.noise_variance:
        scores["relative_test_error"] = 1 + risk / sample.noise_variance
    return scores


def _coefficients(selection: Selection, sample: Sample) -> tuple[Floats, float]:
    if selection.coef is not None:
        return selection.coef, float(selection.intercept)
    chosen, level = sample.X[:, selection.indices].astype(float), sample.y.mean()
    means = chosen.mean(axis=0)
    scales = np.where(np.ptp(chosen, axis=0) > 0, chosen.std(axis=0), np.inf)
    slopes = np.linalg.lstsq((chosen - means) / scales, sample.y - level)[0] / scales
    return slopes, float(level - means @ slopes)
