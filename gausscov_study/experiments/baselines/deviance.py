"""The cross-validation error of some genes: the least ten-fold deviance of their binomial lasso."""

from gausscov_study.datasets.dataset import Dataset
from gausscov_study.experiments.trial import Measurements, Trial
from gausscov_study.methods.cross_validation import draw_folds
from gausscov_study.methods.lasso import Paths


def of_named_genes(trial: Trial, dataset: Dataset, genes: list[int], times: int) -> Measurements:
    """`genes` holds the 1-based columns that the paper spells out."""
    paths = Paths(dataset.X[:, [gene - 1 for gene in genes]], dataset.y, "binomial")
    all_folds = [draw_folds(trial.rng(f"error of {k}"), len(dataset.y)) for k in range(times)]
    return {"error": [paths.cross_validate(folds)[1].errors.min() for folds in all_folds]}
