"""A dataset as a design of a study, where the papers select on all its rows."""

from dataclasses import dataclass

import numpy as np

import gausscov_core as gc
from gausscov_study.datasets.dataset import Dataset
from gausscov_study.designs.sample import Sample


@dataclass(frozen=True)
class Whole:
    """All rows of a dataset. The replicates differ in the methods' own random numbers alone.

    With `degree`, the columns are all products of up to that many covariates.
    """

    dataset: Dataset
    degree: int | None = None

    def draw(self, rng: np.random.Generator) -> Sample:
        if self.degree is None:
            return Sample(self.dataset.X, self.dataset.y)
        terms = gc.Interactions(self.dataset.X, self.degree)
        return Sample(terms.take(np.arange(1, terms.shape[1])).T, self.dataset.y)
