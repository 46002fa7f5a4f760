"""Score one selection on its sample."""

import copy
import math
import pkgutil
from typing import Any

import numpy as np

from gausscov_study.designs.sample import Sample
from gausscov_study.experiments.intervals import interval_quality
from gausscov_study.experiments.trial import errors, numbers
from gausscov_study.methods.base import Selection
from gausscov_study.values import Floats, Ints

Scores = dict[str, Any]
# A column is a true one's neighbour from this squared correlation on.
_NEAR = 0.5


def of(selection: Selection, sample: Sample, is_graph: bool = False) -> Scores:
    """Return each built-in score for which the sample and the selection have what it needs."""
    indices, support = selection.indices, sample.support
    scores: Scores = {"selected": len(indices), "columns": numbers(np.sort(indices))}
    if support is not None:
        scores |= _recovery(indices, support)
    if is_graph:
        return scores
    if support is not None:
        scores |= _neighbourhood(indices, support, sample.X)
    if selection.sets:
        scores["set_size"] = float(np.mean([len(each) for each in selection.sets]))
        if support is not None:
            hits = [np.isin(each, support).any() for each in selection.sets]
            scores["set_coverage"] = float(np.mean(hits))
    return scores | _prediction(selection, sample) | _intervals(selection, sample)


def by_own_measures(
    measures: list[dict[str, Any]], selection: Selection, sample: Sample
) -> tuple[Scores, list[str]]:
    """Return the values of the user's measures, and a message for each that failed."""
    scores, troubles = {}, []
    for measure in measures:
        name, function = measure["name"], pkgutil.resolve_name(measure["function"])
        try:
            # It gets copies, since it must not change what the next one sees.
            value = function(*copy.deepcopy((sample, selection)))
            if value is not None and math.isfinite(value):
                scores[name] = float(value)
        except Exception as error:  # a user's function may raise anything
            troubles.append(f"the measure {name} failed: {type(error).__name__}: {error}")
    return scores, troubles


def _intervals(selection: Selection, sample: Sample) -> Scores:
    beta = sample.coefficients
    if selection.lower is None or selection.upper is None or beta is None:
        return {}
    if beta.all() or not beta.any():  # one of the two groups is empty
        return {}
    quality = interval_quality(sample, selection.lower, selection.upper)
    return {name.replace(".", "_"): value for name, value in quality.items()}


def _recovery(selected: Ints, support: Ints) -> Scores:
    counts = errors(selected.tolist(), support.tolist())
    scores = {
        "false": counts["fp"],
        "missed": counts["fn"],
        "correct": counts["tp"],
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
