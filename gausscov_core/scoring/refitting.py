"""Scoring by a full refit for every candidate, shared by all losses but least squares."""

from abc import abstractmethod
from collections.abc import Callable, Iterator

import numpy as np

from gausscov_core.base.arrays import BLOCK_ELEMENTS, EPSILON, Bools, Floats, Ints
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.scoring.base import Proposal, Scorer, strongest
from gausscov_core.scoring.designs import Designs, candidate_designs
from gausscov_core.scoring.solvers import MAX_ITERATIONS, Minima
from gausscov_core.scoring.span import Span

_TIE_TOLERANCE = 1e-10


class RefittingScorer(Scorer):
    def __init__(self, source: Standardised, y: Floats, intercept: bool, groups: Groups) -> None:
        self.source, self._y, self._intercept, self._groups = source, y, intercept, groups
        self._span = Span(source, intercept)
        self._size_classes = groups.by_size()
        self.restart()

    @abstractmethod
    def _begin(self) -> float:
        """Reset the loss, and return a first guess of the intercept."""

    @abstractmethod
    def _minimise(self, designs: Designs) -> Minima: ...

    @abstractmethod
    def _test(self, value: float, width: int) -> tuple[float, Callable[[], float]]:
        """The single P-value of reaching `value` with `width` columns, and its logarithm."""

    @abstractmethod
    def _scores(self) -> Floats:
        """Return the slope of the loss at each observation."""

    def _adapt(self) -> None:
        """Update the loss after a step."""

    def _gain_bounds(self, members: Ints) -> Floats:
        return np.full(len(members), np.inf)

    def restart(self) -> None:
        self._span.keep_first(0)
        self.dof = len(self._y) - self._intercept
        self.finished = None
        self.notes = []
        self.earlier_scores = []
        self._eta = np.full(len(self._y), self._begin() * self._intercept)
        self._refit()

    def best(self, available: Bools) -> Proposal | None:
        values = np.full(len(available), np.inf)
        widths = np.zeros(len(available), dtype=np.int64)
        failures = 0
        for numbers, designs, minima in self._sweep(available):
            values[numbers] = minima.values
            widths[numbers] = designs.own.any(axis=2).sum(axis=1)
            failures += int((~minima.converged).sum())
        if failures:
            self._note_failure(f"the fits of {failures} candidates")
        leaders = [
            self._first_feasible(np.where(widths == width, values, np.inf))
            for width in np.unique(widths[(widths > 0) & (widths < self.dof)])
        ]
        winner = strongest(leaders, _TIE_TOLERANCE)
        if winner is not None:
            ties = int(((values == 0) & (widths > 0)).sum())
            winner = winner._replace(state=(winner.state[0], ties))
        return winner

    def propose(self, group: int) -> Proposal | None:
        before = len(self._span.columns)
        shared = self._span.size
        columns = self._span.add(self._groups.members(group))
        directions = self._span.directions.copy()
        self._span.keep_first(before)
        if not 0 < len(columns) < self.dof:
            return None
        minima = self._minimise(Designs(directions[:shared], directions[None, shared:]))
        if not minima.converged[0]:
            self._note_failure(f"the fit with {self.source.candidates.name(columns[0])}")
        value = min(float(minima.values[0]), self._value)
        single, log_p_value = self._test(value, len(columns))
        return Proposal(group, columns, single, value, log_p_value, (minima.eta[0], 0))

    def accept(self, proposal: Proposal) -> None:
        self.earlier_scores = [*self.earlier_scores, self.residual_space()[1]]
        self._span.add(proposal.columns)
        self._eta, self._perfect_ties = proposal.state
        self.dof -= len(proposal.columns)
        self._measure()
        exact = 1e-9 * np.abs(self._y - self._y.mean()).max() + 8 * EPSILON * np.abs(self._y).max()
        if self.rss <= len(self._y) * exact**2:
            self.finished = "exact_fit"
        self._adapt()

    def residual_space(self) -> tuple[Floats, Floats]:
        scores = self._scores()
        return self._span.directions, scores / (np.abs(scores).max() or 1.0)

    def coefficients(self) -> tuple[Floats, float]:
        return self._span.coefficients(self._span.project(self._eta)[2])

    def averages(self) -> Floats:
        return self._span.averages()

    def _refit(self) -> None:
        minima = self._minimise(Designs(self._span.directions, np.empty((1, 0, len(self._y)))))
        if not minima.converged[0]:
            self._note_failure("the refit")
        self._eta = minima.eta[0]
        self._value = float(minima.values[0])
        self._measure()

    def _measure(self) -> None:
        self.rss = float(((self._y - self._eta) ** 2).sum())

    def _sweep(self, available: Bools) -> Iterator[tuple[Ints, Designs, Minima]]:
        """Fit every available group, but for those that a valid bound shows cannot win."""
        for numbers, members in self._size_classes:
            numbers, members = numbers[available[numbers]], members[available[numbers]]
            width = members.shape[1]
            bounds = self._gain_bounds(members)
            queue = np.argsort(-bounds, kind="stable")
            largest = max(1, BLOCK_ELEMENTS // 4 // (len(self._y) * width))
            size = largest if np.isinf(bounds).all() else 1
            while len(queue):
                now, queue = queue[:size], queue[size:]
                designs = candidate_designs(self.source, self._span.directions, members[now])
                minima = self._minimise(designs)
                yield numbers[now], designs, minima
                if width < self.dof:
                    gain = self._value - minima.values.min()
                    queue = queue[bounds[queue] >= gain - 1e-6 * abs(self._value)]
                size = min(2 * size, largest)

    def _first_feasible(self, values: Floats) -> Proposal | None:
        while np.isfinite(values).any():
            group = int(np.argmax(values <= values.min() + _TIE_TOLERANCE * abs(self._value)))
            if proposal := self.propose(group):
                return proposal
            values[group] = np.inf
        return None

    def _note_failure(self, subject: str) -> None:
        self.notes.append(
            f"with {len(self._span.columns)} covariates selected, {subject} "
            f"did not converge in {MAX_ITERATIONS} iterations"
        )
