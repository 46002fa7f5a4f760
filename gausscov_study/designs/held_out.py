"""Samples with held-out rows, and how much better a fit does on its own rows than on those."""

from typing import Any

import numpy as np

from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.regression import Linear, Noise, fold_of
from gausscov_study.designs.sample import Sample
from gausscov_study.values import Floats, Ints

_FOLDS = 5


def sample_with_held_out_rows(
    rng: np.random.Generator, dataset: Dataset | None = None, **design: Any
) -> Sample:
    """Return a dataset with a random fifth held out, or a draw of `Noise` or `Linear`."""
    if dataset is not None:
        return fold_of(dataset, rng, 0, _FOLDS)
    return Noise(**design).draw(rng) if "kind" in design else Linear(**design).draw(rng)


def optimism_of(sample: Sample, columns: Ints, coef: Floats, intercept: float) -> dict[str, float]:
    """Return mean squared errors as shares of the variance of y, and the false selections."""
    assert sample.X_test is not None and sample.y_test is not None
    variance = np.var(np.concatenate([sample.y, sample.y_test]))
    fitted = np.mean((sample.y - intercept - sample.X[:, columns] @ coef) ** 2) / variance
    predictions = intercept + sample.X_test[:, columns] @ coef
    held_out = np.mean((sample.y_test - predictions) ** 2) / variance
    measured = {
        "fitted": fitted,
        "held_out": held_out,
        "gap": held_out - fitted,
        "held_out_by_mean": np.mean((sample.y_test - sample.y.mean()) ** 2) / variance,
    }
    if sample.support is not None:
        measured["false"] = len(np.setdiff1d(columns, sample.support))
    return measured
