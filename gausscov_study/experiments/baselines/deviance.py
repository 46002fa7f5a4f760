"""The cross-validation error of some genes: the least ten-fold deviance of their binomial lasso."""

from gausscov_study.datasets.dataset import Dataset
from gausscov_study.experiments.baselines.stored import selections
from gausscov_study.experiments.trial import Measurements, Trial
from gausscov_study.methods.cross_validation import draw_folds
from gausscov_study.methods.lasso import Paths


def of_named_genes(trial: Trial, dataset: Dataset, genes: list[int], times: int) -> Measurements:
    """`genes` holds the 1-based columns that the paper spells out."""
    columns = [gene - 1 for gene in genes]
    return {"error": [_error(trial, dataset, columns, str(k)) for k in range(times)]}


def cross_validation_errors(trial: Trial, dataset: Dataset, record: Measurements) -> Measurements:
    """Of each stored selection. glmnet needs two columns."""
    chosen = {
        name: columns for name, (columns, _) in selections(record).items() if len(columns) > 1
    }
    return {"errors": [_error(trial, dataset, columns, name) for name, columns in chosen.items()]}


def _error(trial: Trial, dataset: Dataset, columns: list[int], name: str) -> float:
    folds = draw_folds(trial.rng(f"error of {name}"), len(dataset.y))
    return float(
        Paths(dataset.X[:, columns], dataset.y, "binomial").cross_validate(folds)[1].errors.min()
    )
