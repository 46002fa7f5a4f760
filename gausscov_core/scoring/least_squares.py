"""Least squares by running products.

Each column keeps its product c with the residual and its remaining squared norm d, so its gain is
c²/d. These running values only screen: whichever columns could be best, allowing for rounding, are
orthogonalised afresh and compared exactly. So on large data they can be rough, in single precision.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Ints, Singles
from gausscov_core.base.pvalues import log_single_p_value, single_p_value
from gausscov_core.candidates.groups import Groups, solve_grams
from gausscov_core.candidates.standardised import Standardised, standardise
from gausscov_core.candidates.stored import Dense
from gausscov_core.scoring import kernels
from gausscov_core.scoring.base import Proposal, Scorer, strongest
from gausscov_core.scoring.foresight import Foresight
from gausscov_core.scoring.span import Span

# Once the residual has shrunk this far, c is recomputed, because its error has not shrunk with it.
_REFRESH_BELOW, _REFRESH_ROUGH_BELOW = 1e-4, 0.02
# If rough values leave more columns than this in doubt, double precision takes over.
_MAX_ROUGH_CONTENDERS = 200
# A group's gain from its downdated Gram matrix is good to this share.
_GROUP_GAIN_ERROR = 1e-4
# A column with less of its squared norm left has a running gain that is mostly rounding.
_LEAST_LEFT = 1e-4
_NOISE_OF_A_VECTOR = 1e-13
# Once less of the RSS is left than this, other columns are the likeliest.
_SHARE_FOR_A_SCREEN = 0.5


class Response(NamedTuple):
    """y is `mean + norm * unit`, and `unit` is known to within `noise`."""

    unit: Floats
    mean: float
    norm: float
    noise: float

    @classmethod
    def of(cls, y: Floats, intercept: bool) -> "Response":
        scaled = standardise(Dense(y[:, None]), intercept)
        unit = scaled.column(0)
        if intercept:
            unit -= unit.mean()
        return cls(
            unit, float(scaled.means[0]), 1 / float(scaled.scales[0]), float(scaled.noise[0])
        )


class LeastSquaresScorer(Scorer):
    def __init__(
        self,
        source: Standardised,
        response: Response,
        intercept: bool,
        groups: Groups,
        foresight: Foresight | None = None,
    ) -> None:
        """`source.surveyed`, if it is set, must hold the products with `response.unit`."""
        self.source, self._response, self._groups = source, response, groups
        self._foresight = foresight
        self._is_rough = groups.all_single and source.candidates.offers_rough_products
        self._span = Span(source, intercept)
        self._first_dof = source.candidates.shape[0] - intercept
        self._first_fit = self._span.project(response.unit)
        self._first_products: Floats | None = source.surveyed
        self._size_classes = [] if groups.all_single else groups.by_size()
        self._first_grams = [source.grams(members) for _, members in self._size_classes]
        self.restart()

    def restart(self) -> None:
        self._span.keep_first(0)
        self._n_accepted = 0
        self._tried: Proposal | None = None
        self._residual, self._norm, self._loadings = self._first_fit
        self._has_products = False
        self._norm_at_refresh = 1.0
        self._spent = self.source.scales == 0
        if self._foresight:
            self._foresight.forget()
        self.rss = self._response.norm * self._response.norm
        self.dof = self._first_dof
        self.finished = None
        self.notes = []

    def loadings(self) -> Floats:
        return self._loadings

    def residual_space(self) -> tuple[Floats, Floats]:
        self._span.keep_first(self._n_accepted)
        self._tried = None
        return self._span.directions, self._residual

    def best(self, available: Bools) -> Proposal | None:
        while True:
            listed = self._up_to_date_contenders(available)
            if self._is_rough and len(listed) > _MAX_ROUGH_CONTENDERS:
                self._is_rough = self._has_products = False
                continue
            if self._groups.all_single:
                self.source.candidates.expect(listed)
            proposals = [self.propose(group) for group in listed]
            if all(proposals):
                return strongest(proposals, kernels.TIE_TOLERANCE)
            # A group that cannot enter may have crowded others off the list.
            for group, proposal in zip(listed, proposals, strict=True):
                if proposal is None:
                    self._spent[self._groups.members(group)] = True

    def leaders(self, available: Bools, count: int, share: float) -> list[int]:
        """Return the groups that may be best, and up to `count` of each width that are near.

        Those have at least this `share` of the largest gain.
        """
        listed = self._up_to_date_contenders(available)
        if len(listed) > count or not self._groups.all_single:
            listed = [best.group] if (best := self.best(available)) else []
        for numbers, gains in self._running_gains(available) if listed else ():
            near = np.flatnonzero(gains >= share * gains[np.isfinite(gains)].max(initial=0))
            if len(near) > count:
                near = near[np.argpartition(gains[near], -count)[-count:]]
            listed += numbers[near].tolist()
        return sorted(set(listed))

    def can_screen(self) -> bool:
        return self._foresight is not None and self._is_rough

    def screened_steps(self, available: Bools, count: int) -> list[int]:
        assert self._foresight
        self._span.keep_first(self._n_accepted)
        if not self._has_products:
            self._start_from(self._exact_first_products())
        if len(owed := self._span.directions[self._n_downdated :]):
            for overlap in self.source.rough_products(owed):
                self._downdate(overlap)
        self.wanted(available)  # it may refresh the products
        state = (self._residual, self._products, self._remaining, available & ~self._spent)
        self._foresight.run_ahead(
            self._span.size, self._span, *state, np.ones(count), _SHARE_FOR_A_SCREEN
        )
        steps, self._tried = self._span.columns[self._n_accepted :], None
        self._span.keep_first(self._n_accepted)
        return steps

    def running_statistics(self) -> Floats | None:
        self._span.keep_first(self._n_accepted)
        if not self._has_products or self._n_downdated < self._span.size or not self._norm:
            return None
        return self._statistics(self._products, self._remaining)

    def _statistics(self, products: Any, remaining: Any) -> Floats:
        is_open = ~self._spent & (remaining > _LEAST_LEFT) & np.isfinite(remaining)
        return products[is_open] ** 2 / remaining[is_open] * (self.dof / self._norm**2)

    def adjust_for(self, vectors: Floats) -> None:
        """Take these vectors into the fit, as if they were columns. It then has no coefficients."""
        self._span.keep_first(self._n_accepted)
        for vector in vectors:
            if norm := float(np.linalg.norm(vector)):
                self._span.add_vector(vector / norm, _NOISE_OF_A_VECTOR / min(norm, 1))
        self.dof -= len(self._span.columns) - self._n_accepted
        self._n_accepted = len(self._span.columns)
        self._tried = None
        fit = self._span.project(self._response.unit, self._response.noise)
        self._residual, self._norm, self._loadings = fit
        self.finished = None if self._norm else "exact_fit"

    def wanted(self, available: Bools) -> Floats | None:
        """Bring c and d up to date, or name the vectors whose rough products that needs.

        An accepted column owes a pass only now, so a last step never pays it.
        """
        self._span.keep_first(self._n_accepted)
        if not self._has_products:
            if self._first_products is None and self._is_rough:
                return self._first_fit[0][None]
            self._start_from(self._exact_first_products())
        foresight = self._foresight if self._is_rough else None
        while len(owed := self._span.directions[self._n_downdated :]):
            if not self._is_rough:
                self._downdate(self.source.products(owed[0]))
            elif not foresight:
                return owed
            elif foresight.knows(owed[0]):
                self._downdate(foresight.overlap(owed[0]))
            else:
                before = self._residual + self._loadings[self._n_downdated :] @ owed
                state = (self._products, self._remaining, available & ~self._spent)
                return foresight.wanted(len(owed), self._span, before, *state)
        limit = _REFRESH_ROUGH_BELOW if self._is_rough else _REFRESH_BELOW
        if self._norm < limit * self._norm_at_refresh:
            self._products[:] = self.source.products(self._residual)
            self._norm_at_refresh = self._norm
        return None

    def receive(self, products: Singles) -> None:
        if not self._has_products:
            self._start_from(products[0])
        elif self._foresight:
            self._foresight.learn(products.copy() if products.base is not None else products)
        else:
            for overlap in products:
                self._downdate(overlap)

    def propose(self, group: int) -> Proposal | None:
        self._span.keep_first(self._n_accepted)
        columns = self._span.add(self._groups.members(group))
        dof = self.dof - len(columns)
        self._tried = None
        if columns and dof >= 1:
            fit = self._span.project(self._response.unit, self._response.noise)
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
        length = self._norm * self._response.norm
        self.rss = length * length
        if self._norm == 0:
            self.finished = "exact_fit"

    def coefficients(self) -> tuple[Floats, float]:
        self._span.keep_first(self._n_accepted)
        slopes, intercept = self._span.coefficients(self._loadings * self._response.norm)
        return slopes, intercept + self._response.mean

    def averages(self) -> Floats:
        self._span.keep_first(self._n_accepted)
        return self._span.averages()

    def _exact_first_products(self) -> Floats:
        if self._first_products is None:
            self._first_products = self.source.products(self._first_fit[0])
        return self._first_products

    def _start_from(self, products: Floats | Singles) -> None:
        self._products: Any = products.astype(np.float32 if self._is_rough else np.float64)
        self._remaining = np.ones_like(self._products)
        self._grams = [grams.copy() for grams, _ in self._first_grams]
        self._n_downdated = self._span.size - len(self._span.columns)
        self._has_products = True
        self._norm_at_refresh = 1.0

    def _downdate(self, overlap: Any) -> None:
        loading = self._products.dtype.type(self._loadings[self._n_downdated])
        kernels.downdate(self._products, self._remaining, overlap, loading)
        for (_, members), grams in zip(self._size_classes, self._grams, strict=True):
            grams -= overlap[members][:, :, None] * overlap[members][:, None, :]
        self._n_downdated += 1

    def _up_to_date_contenders(self, available: Bools) -> list[int]:
        while (vectors := self.wanted(available)) is not None:
            self.receive(self.source.rough_products(vectors))
        return self._contenders(available)

    def _contenders(self, available: Bools) -> list[int]:
        if not self._groups.all_single:
            return self._contending_groups(available)
        drift = 1 + math.sqrt(self._n_accepted)
        found = np.empty(len(available), dtype=np.int64)
        count = kernels.contenders(
            self._products,
            self._remaining,
            self.source.rough_errors if self._is_rough else self.source.errors,
            drift * self._norm_at_refresh,
            2 * drift,
            available & ~self._spent,
            found,
        )
        return found[:count].tolist()

    def _contending_groups(self, available: Bools) -> list[int]:
        listed: list[int] = []
        for numbers, gains in self._running_gains(available):
            assured = gains[np.isfinite(gains)].max(initial=0.0)
            listed += numbers[gains >= assured * (1 - _GROUP_GAIN_ERROR)].tolist()
        return listed

    def _running_gains(self, available: Bools) -> Iterator[tuple[Ints, Floats]]:
        """Yield, for each width, the open groups and their gains by the running values."""
        if self._groups.all_single:
            numbers = np.flatnonzero(available & ~self._spent & (self._remaining > _LEAST_LEFT))
            yield numbers, self._products[numbers] ** 2 / self._remaining[numbers]
        for (numbers, members), grams, (_, raw_squares) in zip(
            self._size_classes, self._grams, self._first_grams, strict=True
        ):
            alive = available[numbers] & ~self._spent[members].all(axis=1)
            products = self._products[members[alive]]
            yield numbers[alive], solve_grams(grams[alive], products, raw_squares[alive])[1]
