"""Least squares in one pass over X a step.

Each column keeps its product c with the residual and its remaining squared norm d, so its gain is
c²/d. These running values only screen: whichever columns could be best, allowing for rounding, are
orthogonalised afresh and compared exactly.
"""

import math
from functools import partial

import numpy as np

from gausscov_core.candidates.groups import Groups, solve_grams, weighted_grams
from gausscov_core.candidates.stored import Dense
from gausscov_core.engine import kernels
from gausscov_core.engine.arrays import Bools, Floats, Ints
from gausscov_core.engine.pvalues import log_single_p_value, single_p_value
from gausscov_core.engine.span import Span
from gausscov_core.engine.standardised import Standardised, standardise
from gausscov_core.scoring.base import Proposal, Scorer, strongest

TIE_TOLERANCE = 1e-13
# Once the residual has shrunk this far, c is recomputed, because its error has not shrunk with it.
_REFRESH_BELOW = 1e-4


class LeastSquaresScorer(Scorer):
    def __init__(self, source: Standardised, y: Floats, intercept: bool, groups: Groups) -> None:
        n, q = source.candidates.shape
        response = standardise(Dense(y[:, None]), intercept)
        self._source, self._groups = source, groups
        self._y_mean, self._y_norm = float(response.means[0]), 1 / float(response.scales[0])
        self._target, self._target_noise = response.column(0), float(response.noise[0])
        self._span = Span(source, intercept)
        self._first_dof = n - intercept
        self._first_fit = self._span.project(self._target)
        self._first_products = self._scaled_products(self._first_fit[0])
        self._error_growth = 2 + math.sqrt(n) / 2
        self._found = np.empty(q, dtype=np.int64)
        self._size_classes = [] if groups.all_single else groups.by_size()
        self._first_grams = [self._centred_grams(members) for _, members in self._size_classes]
        self.restart()

    def restart(self) -> None:
        self._span.keep_first(0)
        self._n_accepted = self._n_downdated = 0
        self._tried: Proposal | None = None
        self._residual, self._norm, self._loadings = self._first_fit
        self._products = self._first_products.copy()
        self._remaining = np.ones(len(self._products))
        self._spent = self._source.scales == 0
        self._grams = [grams.copy() for grams, _ in self._first_grams]
        self._norm_at_refresh = 1.0
        self.rss = self._y_norm * self._y_norm
        self.dof, self.finished, self.notes = self._first_dof, None, []

    def best(self, available: Bools) -> Proposal | None:
        self._catch_up()
        while True:
            listed = self._contenders(available)
            proposals = [self.propose(group) for group in listed]
            if all(proposals):
                return strongest(proposals, TIE_TOLERANCE)
            # A group that cannot enter may have crowded others off the list.
            for group, proposal in zip(listed, proposals, strict=True):
                if proposal is None:
                    self._spent[self._groups.members(group)] = True

    def propose(self, group: int) -> Proposal | None:
        self._span.keep_first(self._n_accepted)
        columns = self._span.add(self._groups.members(group))
        dof = self.dof - len(columns)
        self._tried = None
        if columns and dof >= 1:
            fit = self._span.project(self._target, self._target_noise)
            shortfall = min(fit[1] / self._norm, 1.0)
            test = (shortfall**2, dof, len(columns))
            log_p_value = partial(log_single_p_value, *test)
            single = float(single_p_value(*test))
            self._tried = Proposal(group, columns, single, shortfall, log_p_value, fit)
        return self._tried

    def accept(self, proposal: Proposal) -> None:
        if proposal is not self._tried:
            self._span.keep_first(self._n_accepted)
            self._span.add(proposal.columns)
        self._residual, self._norm, self._loadings = proposal.state
        self._n_accepted += len(proposal.columns)
        self.dof -= len(proposal.columns)
        length = self._norm * self._y_norm
        self.rss = length * length
        if self._norm == 0:
            self.finished = "exact_fit"

    def coefficients(self) -> tuple[Floats, float]:
        self._span.keep_first(self._n_accepted)
        slopes, intercept = self._span.coefficients(self._loadings * self._y_norm)
        return slopes, intercept + self._y_mean

    def _catch_up(self) -> None:
        """Make the pass over X that each accepted column owes. A last step never pays it."""
        self._span.keep_first(self._n_accepted)
        scales, directions = self._source.scales, self._span.directions
        for k in range(len(directions) - self._n_accepted + self._n_downdated, len(directions)):
            overlap = self._source.candidates.products(directions[k])
            kernels.downdate(self._products, self._remaining, overlap, scales, self._loadings[k])
            for (_, members), grams in zip(self._size_classes, self._grams, strict=True):
                along = overlap[members] * scales[members]
                grams -= along[:, :, None] * along[:, None, :]
        self._n_downdated = self._n_accepted
        if self._norm < _REFRESH_BELOW * self._norm_at_refresh:
            self._products = self._scaled_products(self._residual)
            self._norm_at_refresh = self._norm

    def _contenders(self, available: Bools) -> list[int]:
        if not self._groups.all_single:
            return self._contending_groups(available)
        drift = self._error_growth * (1 + math.sqrt(self._n_accepted))
        count = kernels.contenders(
            self._products,
            self._remaining,
            self._source.noise,
            drift * self._norm_at_refresh,
            2 * drift,
            available,
            self._spent,
            self._found,
        )
        return self._found[:count].tolist()

    def _contending_groups(self, available: Bools) -> list[int]:
        listed: list[int] = []
        for (numbers, members), grams, (_, raw_squares) in zip(
            self._size_classes, self._grams, self._first_grams, strict=True
        ):
            alive = available[numbers] & ~self._spent[members].all(axis=1)
            products = self._products[members[alive]]
            _, gains = solve_grams(grams[alive], products, raw_squares[alive])
            assured = gains[np.isfinite(gains)].max(initial=0.0)
            listed += numbers[alive][gains >= assured * (1 - 1e-4)].tolist()
        return listed

    def _centred_grams(self, members: Ints) -> tuple[Floats, Floats]:
        candidates, scales = self._source.candidates, self._source.scales[members]
        n = candidates.shape[0]
        with np.errstate(all="ignore"):
            raw = weighted_grams(candidates, np.ones(n), members)
            raw *= scales[:, :, None] * scales[:, None, :]
        means = self._source.means[members] * scales
        return raw - n * means[:, :, None] * means[:, None, :], np.einsum("gii->gi", raw)

    def _scaled_products(self, vector: Floats) -> Floats:
        return self._source.candidates.products(vector) * self._source.scales
