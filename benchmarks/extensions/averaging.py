"""Held-out squared error of the averaged fit, as a multiple of the lasso's at lambda.min."""

from collections.abc import Iterator

import numpy as np
from sklearn.model_selection import RepeatedKFold

import gausscov_core as gc
from benchmarks.measuring import Rows, dataset
from gausscov_study.designs.regression import Sample
from gausscov_study.experiments.trial import generator
from gausscov_study.methods.cross_validation import draw_folds
from gausscov_study.methods.lasso import Lasso, Paths

# The best of `simulated` in geometric mean.
COUNT, ALPHA = 10, 0.5


def _error_ratios(splits: Iterator[Sample], settings: list[tuple[int, float]]) -> dict[str, float]:
    totals = np.zeros(1 + len(settings))
    for k, sample in enumerate(splits):
        folds, test = draw_folds(generator("folds", k), len(sample.y)), np.asarray(sample.X_test)
        lasso = Lasso("min").select_from(Paths(sample.X, sample.y, screen=True), folds)
        predictions = [lasso.intercept + test[:, lasso.indices] @ lasso.coef]
        for count, alpha in settings:
            model = gc.GaussianCovariateRegressor(alpha, n_approximations=count)
            predictions.append(model.fit(sample.X, sample.y).predict(test))
        totals += ((np.array(predictions) - sample.y_test) ** 2).mean(axis=1)
    return {
        f"{count} at {alpha}": total / totals[0]
        for (count, alpha), total in zip(settings, totals[1:], strict=True)
    }


def _hidden_factors(rng: np.random.Generator, n_factors: int, snr: float) -> Sample:
    """70 rows of 3000 columns. Each factor moves a tenth of them, and three move y."""
    factors = rng.standard_normal((370, n_factors))
    loadings = rng.standard_normal((n_factors, 3000)) * (rng.random((n_factors, 3000)) < 0.1)
    X = factors @ loadings + rng.standard_normal((370, 3000))
    y = factors[:, :3] @ np.array([3, 2, 1]) * np.sqrt(snr / 14) + rng.standard_normal(370)
    return Sample(X[:70], y[:70], None, X[70:], y[70:])


def simulated() -> Rows:
    settings = [(count, alpha) for alpha in (0.01, 0.05, 0.2, 0.5) for count in (1, 3, 10, 30)]
    for n_factors, snr in ((5, 2), (5, 8), (20, 2), (20, 8)):
        draws = (
            _hidden_factors(generator("factors", n_factors, snr, k), n_factors, snr)
            for k in range(20)
        )
        yield {"factors": n_factors, "snr": snr} | _error_ratios(draws, settings)


def genes() -> Rows:
    """Five-fold cross-validation, five times over."""
    for name in ("leukemia", "colon", "prostate", "lymphoma", "srbct", "riboflavin"):
        X, y = dataset(name).X, dataset(name).y
        folds = RepeatedKFold(n_splits=5, n_repeats=5, random_state=0).split(X)
        splits = (Sample(X[kept], y[kept], None, X[held], y[held]) for kept, held in folds)
        yield {"data": name} | _error_ratios(
            splits, [(1, 0.01), (COUNT, 0.01), (COUNT, 0.05), (COUNT, ALPHA)]
        )
