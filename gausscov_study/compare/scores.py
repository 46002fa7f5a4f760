"""Draw one sample, and score one method on it."""

import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gausscov_study.compare import components
from gausscov_study.datasets import prepared
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.regression import Sample, fold_of
from gausscov_study.experiments.seeds import integer_seed
from gausscov_study.experiments.trial import Trial, errors, numbers, timed
from gausscov_study.methods.base import Selection


def draw(trial: Trial, cell: dict[str, Any], folds: int, dataset: Dataset | None) -> Sample:
    if "class" in cell:
        parameters = cell["parameters"] | ({"dataset": dataset} if dataset else {})
        drawn = components.build(cell["class"], parameters).draw(trial.rng())
        return drawn if isinstance(drawn, Sample) else Sample(*drawn)
    repetition, fold = divmod(trial.replicate, folds)
    rng = replace(trial, replicate=repetition).rng()
    return fold_of(dataset or prepared.load(Path(cell["table"])), rng, fold, folds)


def score(entry: dict[str, Any], sample: Sample, trial: Trial) -> dict[str, Any]:
    method, rng = components.build(entry["class"], entry["parameters"]), trial.rng("method")
    # Copies and a seeded global state keep one method from affecting the next.
    X, y = np.array(sample.X, dtype=float), np.array(sample.y, dtype=float)
    np.random.seed(integer_seed(trial.rng("global")))  # noqa: NPY002
    with warnings.catch_warnings(record=True) as caught:
        result, seconds = timed(_select, method, X, y, rng)
    selection = _checked(result, X.shape[1])
    scores: dict[str, Any] = {"seconds": seconds, "selected": len(selection.indices)}
    if sample.support is not None:
        counts = errors(selection.indices.tolist(), np.asarray(sample.support).tolist())
        scores |= {"false": counts["fp"], "missed": counts["fn"], "fwer": counts["fwer"]}
        scores |= {"mistakes": counts["fp"] + counts["fn"]}
        scores |= {"fdr": counts["fp"] / max(counts["selected"], 1)}
        scores |= {"power": counts["power"]} if len(sample.support) else {}
    if selection.sets:
        scores["set_size"] = float(np.mean([len(each) for each in selection.sets]))
        if sample.support is not None:
            scores["set_coverage"] = float(
                np.mean([np.isin(each, sample.support).any() for each in selection.sets])
            )
    if sample.X_test is not None and sample.y_test is not None:
        residuals = sample.y_test - _predict(selection, sample, sample.X_test)
        scores["test_error"] = float(np.mean(residuals**2))
    message = str(caught[0].message)[:300] if caught else ""
    return scores | {"columns": numbers(np.sort(selection.indices)), "message": message}


def _select(method: Any, X: np.ndarray, y: np.ndarray, rng: np.random.Generator) -> Any:
    if hasattr(method, "select"):
        return method.select(X, y, rng)
    method.fit(X, y)
    return method.get_support(indices=True)


def _checked(result: Any, q: int) -> Selection:
    selection = result if isinstance(result, Selection) else Selection(np.array(list(result)))
    indices = np.asarray(selection.indices)
    if indices.dtype == bool and indices.shape == (q,):
        indices = np.flatnonzero(indices)
    is_valid = indices.ndim == 1 and len(set(indices.tolist()) & set(range(q))) == len(indices)
    if not is_valid:
        raise ValueError(f"select must return distinct column indices from 0 to {q - 1}")
    return replace(selection, indices=indices.astype(np.int64))


def _predict(selection: Selection, sample: Sample, X_test: np.ndarray) -> np.ndarray:
    chosen, held_out = (np.asarray(X)[:, selection.indices] for X in (sample.X, X_test))
    if selection.coef is not None:
        return selection.intercept + held_out @ selection.coef
    means, scales, level = chosen.mean(axis=0), chosen.std(axis=0) + 1e-300, np.mean(sample.y)
    slopes = np.linalg.lstsq((chosen - means) / scales, sample.y - level)[0]
    return level + (held_out - means) / scales @ slopes
