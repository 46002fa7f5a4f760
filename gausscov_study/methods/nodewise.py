"""Lassos of each column on all others. They share one Gram matrix, and glmnet checks a sample."""

from functools import partial
from typing import NamedTuple

import numpy as np

from gausscov_study.methods import gram_kernels
from gausscov_study.methods.cross_validation import (
    GRID_SIZE,
    CrossValidated,
    Cut,
    HeldOut,
    grid,
    usual_cut,
    validate,
)
from gausscov_study.values import Bools, Floats, Ints

_WIDE_STRIDE = 4
_MAX_GAP = 0.1
# A single penalty is reached in these steps, each a warm start for the next.
_APPROACH = np.array([6, 3, 1.5, 1.01, 1])
# A path that may be cut goes at first only until it has this many columns.
_FIRST_SIZE = 60


class NodePath(NamedTuple):
    """`coefficients` has a row for each penalty, and a column for each of `members`."""

    penalties: Floats
    is_cut: bool
    members: Ints
    coefficients: Floats

    def selected(self, position: int) -> Ints:
        return np.sort(self.members[self.coefficients[position] != 0])


class Nodewise:
    """Coefficients and penalties are those of the standardised columns `Z`."""

    def __init__(self, X: Floats) -> None:
        deviations = X.std(axis=0)
        self.Z = (X - X.mean(axis=0)) / np.where(np.ptp(X, axis=0) > 0, deviations, np.inf)
        self._singles = np.ascontiguousarray(self.Z, dtype=np.float32)
        self._gram = np.ascontiguousarray(self.Z.T @ self.Z, dtype=np.float32)
        self._make_room(128)

    def cross_validate(self, node: int, folds: Ints) -> tuple[NodePath, CrossValidated]:
        n, q = self.Z.shape
        whole, without = partial(self._whole, node), partial(self._without, node)
        if depth := usual_cut(n, q - 1).depth:
            pilot = self._solve(node, np.arange(0), grid(n, q - 1, depth), True, _FIRST_SIZE)[0]
            depth = 1.001 * pilot.penalties[-1] / pilot.penalties[0]
        # Any rise will do: lambda.1se lies before the minimum, and glmnet checks the outcome.
        return validate(whole, without, self.Z[:, node], folds, "gaussian", Cut(depth, rise=0.0))

    def residuals(self, node: int, penalty: float) -> Floats:
        path, _ = self._solve(node, np.arange(0), penalty * _APPROACH, False)
        return self.Z[:, node] - self.Z[:, path.members] @ path.coefficients[-1]

    def _whole(self, node: int, depth: float) -> NodePath:
        n, q = self.Z.shape
        return self._solve(node, np.arange(0), grid(n, q - 1, depth), True)[0]

    def _without(self, node: int, held: Bools, depth: float) -> HeldOut:
        (n, q), rows = self.Z.shape, np.flatnonzero(held)
        path, residuals = self._solve(node, rows, grid(n - len(rows), q - 1, depth), True)
        return HeldOut(path.penalties, path.is_cut, self.Z[rows, node, None] - residuals.T)

    def _solve(
        self, node: int, held: Ints, shares: Floats, is_relative: bool, enough: int = 1 << 30
    ) -> tuple[NodePath, Floats]:
        # On very wide data the look at all columns is most of the cost. A fold gives errors only.
        stride = _WIDE_STRIDE if len(held) and self.Z.shape[1] > 10 * len(self.Z) else 1
        while True:
            room, penalties = self._room, shares.copy()
            coefficients, residuals = (
                np.empty((len(shares), len(room.members))),
                np.empty((len(shares), len(held))),
            )
            given = (
                self._gram,
                self._singles,
                int(node),
                held,
                penalties,
                is_relative,
                stride,
                enough,
            )
            length, size = gram_kernels.lasso_path(*given, room, coefficients, residuals)
            if size >= 0:
                is_cut = length == len(shares) < GRID_SIZE
                members = room.members[:size].copy()
                return NodePath(
                    penalties[:length], is_cut, members, coefficients[:length, :size]
                ), residuals[:length]
            self._make_room(2 * len(room.members))

    def _make_room(self, size: int) -> None:
        n, q = self.Z.shape
        self._room = gram_kernels.Room(
            by_column=np.empty((5, q), np.float32),
            members=np.empty(size, np.int64),
            block=np.empty((size, size + 8)),
            held_values=np.empty((size, n // 2 + 1), np.float32),
            state=np.empty((3, size)),
            weights=np.empty(size + n, np.float32),
            rows=np.empty(size + 1, np.int64),
        )


def check_agreement(gaps: list[float]) -> None:
    """`gaps` are relative differences from glmnet, whose own convergence explains a few percent."""
    if np.median(gaps) > _MAX_GAP:
        raise RuntimeError(f"our own lassos differ from glmnet's by {gaps}")
