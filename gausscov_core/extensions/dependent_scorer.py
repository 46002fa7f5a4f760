"""Least squares on dependent rows. The covariance is estimated afresh before each step.

A new estimate changes the whitened norm of every column, which costs passes over X. So the search
keeps an earlier whitening and names a few leaders, and those are judged exactly under the present
one. It starts again when the estimate has moved far, and before a step that may be the last.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, groupby
from typing import Any

import numpy as np
from scipy import special

from gausscov_core.base.arrays import Bools, Floats, Ints
from gausscov_core.base.pvalues import log_single_p_value, single_p_value
from gausscov_core.base.threads import in_parallel
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.standardised import OnDemand
from gausscov_core.dependence.random_effect import Covariance
from gausscov_core.dependence.whitening import Whitening
from gausscov_core.extensions.between_clusters import ClusterColumns
from gausscov_core.extensions.generalised import GeneralisedFit
from gausscov_core.scoring import kernels
from gausscov_core.scoring.base import Proposal, Scorer, strongest
from gausscov_core.scoring.designs import designs_of
from gausscov_core.scoring.least_squares import LeastSquaresScorer, Response
from gausscov_core.scoring.span import Span

# An old whitening seldom ranks the best column below so many others.
_N_LEADERS = 8
# How far the search's whitening may lie from the present one: at a clear step, and at any other.
_FAR, _NEAR = math.log(10), 0.1


@dataclass(eq=False)
class Search:
    """The search among the groups `numbers`, which are judged against one covariance.

    `start` returns their scorer under a whitening. Without it, every group is a leader.
    """

    covariance: Covariance
    numbers: Ints
    start: Callable[[Whitening], LeastSquaresScorer] | None

    def __post_init__(self) -> None:
        self._first: tuple[Whitening, LeastSquaresScorer] | None = None
        self.restart()

    def restart(self) -> None:
        self.state = self._first
        # How many directions of the fit its scorer has taken in. None asks for a restart.
        self.n_known: int | None = None

    def distance(self, whitening: Whitening) -> float:
        if self.start is None:
            return 0.0
        return self.state[0].distance(whitening) if self.state else math.inf

    def leaders(self, available: Bools, present: Whitening, added: Floats, limit: float) -> Ints:
        """Return the groups that may be best. `added` are the fit's directions, unwhitened."""
        if self.start is None:
            return self.numbers[available[self.numbers]]
        if self.state is None or self.distance(present) > limit:
            self.state = (present, self.start(present))
            self.n_known = 0
            self._first = self._first or self.state
        whitening, scorer = self.state
        if self.n_known is None:
            scorer.restart()
        if len(unknown := added[self.n_known or 0 :]):
            scorer.adjust_for(whitening.apply(unknown))
        self.n_known = len(added)
        share = math.exp(-2 * self.distance(present))
        return self.numbers[scorer.leaders(available[self.numbers], _N_LEADERS, share)]


class DependentScorer(Scorer):
    """Its RSS is that of the fit on the original scale, with the rows' weights."""

    def __init__(
        self,
        candidates: Candidates,
        response: Response,
        intercept: bool,
        groups: Groups,
        weights: Floats,
        searches: Sequence[Search],
        clear_p_value: float,
        of_clusters: ClusterColumns | None = None,
    ) -> None:
        """The first search has the covariance of the fit. A smaller single P-value is clear."""
        self._columns = OnDemand.of(candidates)
        self._response = response
        self._intercept = intercept
        self._groups = groups
        self._weights = weights
        self.searches = searches
        self._clear = clear_p_value
        self._of_clusters = of_clusters
        # No whitening ranks these groups as their own test does, so they are always leaders.
        nearly = np.flatnonzero(of_clusters.is_nearly_constant) if of_clusters else np.arange(0)
        self._cluster_groups = np.array(groups.containing(nearly.tolist()), dtype=np.int64)
        self._search_of = np.zeros(groups.count, np.int64)
        for number, search in enumerate(searches):
            self._search_of[search.numbers] = number
        self._span = Span(self._columns, intercept)
        self._fits: dict[Search, GeneralisedFit] = {}
        self._fit: GeneralisedFit
        self.restart()

    def whitening(self) -> Whitening:
        return self._fit.whitening

    def source_in_rows(self) -> None:
        return None

    def residual_in_rows(self) -> Floats:
        residual = self._residual - self._fit.correction @ self._span.directions
        return self.whitening().apply(residual[None])[0]

    def whitening_for(self, group: int) -> Whitening:
        """Return the one under which this group is judged."""
        return self._fit_for(self.searches[self._search_of[group]]).whitening

    def estimates(self) -> dict[str, Any]:
        return self._fit.estimates(self._response.norm)

    def restart(self) -> None:
        self._span.keep_first(0)
        self.dof = len(self._weights) - self._intercept
        self.finished = None
        self.notes = []
        for search in self.searches:
            search.restart()
        self._refit()

    def best(self, available: Bools) -> Proposal | None:
        if not self._clear:  # permutations need the present whitening of every column
            return self._best_within(available, 0.0)
        best = self._best_within(available, _FAR)
        is_clear = best is not None and best.single_p_value < self._clear
        if is_clear or all(self._distance(search) <= _NEAR for search in self.searches):
            return best
        return self._best_within(available, _NEAR)

    def propose(self, group: int) -> Proposal | None:
        return next(iter(self._judged([group], self.searches[self._search_of[group]])), None)

    def accept(self, proposal: Proposal) -> None:
        before = self._span.size
        for index, unit in zip(proposal.columns, proposal.state, strict=True):
            self._span.add_vector(unit, self._columns.noise[index], index)
        self.dof -= self._span.size - before
        self._refit()

    def running_statistics(self) -> Floats | None:
        search = self.searches[0]
        if search.start is None:  # leaving a chromosome out leaves its own small effects in
            return np.zeros(0)
        is_current = search.n_known == len(self._span.columns) and self._distance(search) <= _NEAR
        return self._searcher.running_statistics() if is_current else None

    def residual_space(self) -> tuple[Floats, Floats]:
        return self._searcher.residual_space()

    def coefficients(self) -> tuple[Floats, float]:
        slopes, intercept = self._span.coefficients(self._loadings * self._response.norm)
        return slopes, intercept + self._response.mean

    def averages(self) -> Floats:
        return self._span.averages()

    @property
    def _searcher(self) -> LeastSquaresScorer:
        state = self.searches[0].state
        assert state is not None, "it is only asked for after a search"
        return state[1]

    def _refit(self) -> None:
        self._residual, norm, self._loadings = self._span.project(
            self._response.unit, self._response.noise
        )
        if not norm:  # the last estimate stays, since nothing is left to estimate from
            self.rss = 0.0
            self.finished = "exact_fit"
            self._fits = dict.fromkeys(self.searches, self._fit)
            return
        self._fits = {}
        self._fit = self._fit_for(self.searches[0])
        self._loadings = self._loadings + self._fit.correction
        residual = self._residual - self._fit.correction @ self._span.directions
        length = math.sqrt(self._weights @ residual**2) * self._response.norm
        self.rss = length * length

    def _fit_for(self, search: Search) -> GeneralisedFit:
        if search not in self._fits:
            fit = GeneralisedFit(search.covariance, self._span.directions, self._residual)
            self._fits[search] = fit
        return self._fits[search]

    def _distance(self, search: Search) -> float:
        return search.distance(self._fit_for(search).whitening)

    def _best_within(self, available: Bools, limit: float) -> Proposal | None:
        added = self._span.directions[self._intercept :]
        available = available.copy()

        def judged_leaders(search: Search) -> list[Proposal]:
            present = self._fit_for(search).whitening
            while True:
                leaders = search.leaders(available, present, added, limit)
                leaders = np.union1d(leaders, self._cluster_groups[available[self._cluster_groups]])
                available[leaders] = False
                proposals = self._judged(leaders.tolist(), search) if len(leaders) else []
                if proposals or not len(leaders):  # else none of them adds anything, so try others
                    return proposals

        if len(self.searches) == 1:
            proposals = judged_leaders(self.searches[0])
        else:
            proposals = list(chain.from_iterable(in_parallel(judged_leaders, self.searches)))
        if self.searches[0].state:
            self.source = self._searcher.source
        return strongest(proposals, kernels.TIE_TOLERANCE)

    def _judged(self, groups: list[int], search: Search) -> list[Proposal]:
        """Return the proposals of those groups that add something to the fit."""
        members = {group: self._groups.members(group) for group in groups}
        self._columns.candidates.expect([j for columns in members.values() for j in columns])
        proposals = []
        by_width = sorted(groups, key=lambda group: len(members[group]))
        for _, of_one_width in groupby(by_width, key=lambda group: len(members[group])):
            numbers = list(of_one_width)
            columns = np.array([members[group] for group in numbers])
            units = self._columns.measure(columns.ravel().tolist(), self._intercept)
            own = designs_of(units.copy(), self._columns.noise[columns], self._span.directions).own
            shortfalls = self._fit_for(search).shortfalls(own).tolist()
            for k, group in enumerate(numbers):
                is_new = own[k].any(axis=1)
                new = columns[k, is_new].tolist()
                values = units.reshape(own.shape)[k, is_new]
                if 0 < len(new) < self.dof:
                    test = (shortfalls[k] ** 2, self.dof - len(new), len(new))
                    single = float(single_p_value(*test))
                    log = partial(log_single_p_value, *test)
                    proposal = Proposal(group, new, single, shortfalls[k], log, values)
                    proposals.append(self._judged_between_clusters(proposal, search))
        return proposals

    def _judged_between_clusters(self, proposal: Proposal, search: Search) -> Proposal:
        """Return it with the test on the clusters' means, if its columns call for that."""
        kinds, columns = self._of_clusters, proposal.columns
        if kinds is None or not kinds.is_nearly_constant[columns].all():
            return proposal
        test = self._fit_for(search).between_clusters.test_of(kinds.means_of(proposal.state))
        if test is None:
            return proposal
        log = log_single_p_value(*test)
        if not kinds.is_constant[columns].all():  # either test may be the better, so both count
            log = min(min(log, proposal.log_p_value()) + math.log(2), 0.0)
        # Proposals of one width are ranked by their shortfall, so it gets the one of this P-value.
        single, width = math.exp(log), len(columns)
        shortfall = math.sqrt(special.betaincinv((self.dof - width) / 2, width / 2, single))
        return Proposal(proposal.group, columns, single, shortfall, lambda: log, proposal.state)
