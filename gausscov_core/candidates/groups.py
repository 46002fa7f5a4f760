"""Columns that enter together. A group is the unit that the selection loop counts."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.candidates.base import Candidates

# A Gram matrix with a smaller eigenvalue, relative to the raw squares, is mostly rounding.
_LEAST_TRUSTED_EIGENVALUE = 1e-6


class Groups:
    """Groups numbered by their first column. Without labels, each column is its own group."""

    def __init__(self, n_columns: int, labels: Any = None) -> None:
        self.count = n_columns
        self._of_column: Ints | None = None
        if labels is None:
            return
        if np.ndim(labels) != 1 or len(labels) != n_columns:
            raise ValueError(f"groups must give one label for each of the {n_columns} columns of X")
        numbers: dict[Any, int] = {}
        of_column = np.array([numbers.setdefault(label, len(numbers)) for label in labels])
        if len(numbers) < n_columns:
            self.count = len(numbers)
            self._of_column = of_column
            self._sorted_columns = np.argsort(of_column, kind="stable")
            self._starts = np.concatenate([[0], np.cumsum(np.bincount(of_column))])

    @property
    def all_single(self) -> bool:
        return self._of_column is None

    def members(self, group: int) -> list[int]:
        if self._of_column is None:
            return [group]
        return self._sorted_columns[self._starts[group] : self._starts[group + 1]].tolist()

    def containing(self, columns: Iterable[int]) -> list[int]:
        if self._of_column is None:
            return list(columns)
        return list(dict.fromkeys(int(self._of_column[column]) for column in columns))

    def restricted_to(self, groups: list[int]) -> "Groups":
        """Return the groups of a matrix that has only the columns of these, in this order."""
        widths = [len(self.members(group)) for group in groups]
        return Groups(sum(widths), np.repeat(np.arange(len(groups)), widths))

    def by_size(self) -> list[tuple[Ints, Ints]]:
        """Return, for each size, the numbers of the groups and their columns, one group a row."""
        if self._of_column is None:
            everything = np.arange(self.count)
            return [(everything, everything[:, None])]
        sizes = np.diff(self._starts)
        classes = []
        for size in np.unique(sizes):
            numbers = np.flatnonzero(sizes == size)
            places = self._starts[numbers, None] + np.arange(size)
            classes.append((numbers, self._sorted_columns[places]))
        return classes


def weighted_grams(candidates: Candidates, weights: Floats, members: Ints) -> Floats:
    """Return each group's own weighted Gram matrix, of the raw columns."""
    count, size = members.shape
    left = np.repeat(members, size, axis=1).ravel()
    right = np.tile(members, size).ravel()
    return candidates.cross(weights, left, right).reshape(count, size, size)


def solve_grams(grams: Floats, products: Floats, raw_squares: Floats) -> tuple[Floats, Floats]:
    """Return the coefficients and the gains from each group's normal equations.

    The gain is infinite where downdating has cancelled too much of the raw sums of squares to be
    trusted, which sends that group to an exact evaluation.
    """
    with np.errstate(all="ignore"):
        scales = 1 / np.sqrt(raw_squares)
        scaled = grams * scales[:, :, None] * scales[:, None, :]
    scaled[~np.isfinite(scaled).all(axis=(1, 2))] = 0.0
    values, vectors = np.linalg.eigh(scaled)
    trusted = values[:, 0] > _LEAST_TRUSTED_EIGENVALUE
    values[~trusted], scales[~trusted] = 1.0, 0.0
    along = np.einsum("gij,gi->gj", vectors, products * scales)
    coefficients = np.einsum("gij,gj->gi", vectors, along / values) * scales
    return coefficients, np.where(trusted, (along**2 / values).sum(axis=1), np.inf)
