"""Was Gaussian noise a fair rival at each step of a selection?

It is if the residual is near Gaussian. Where neither that nor the columns are, their extreme values
meet by chance far more often than any Gaussian covariate's would, and shuffles show it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Ints
from gausscov_core.base.pvalues import pooled_p_value, single_p_value
from gausscov_core.candidates.standardised import Standardised, standardise
from gausscov_core.candidates.stored import Dense
from gausscov_core.extensions.rivals import Rivals, shuffles
from gausscov_core.guard import doubts, limits
from gausscov_core.guard.shape import has_gaussian_steps, irregularity, is_near_gaussian
from gausscov_core.guard.shuffles import Shuffles
from gausscov_core.guard.wild_rows import is_wild, outstanding_row, stands_without
from gausscov_core.scoring.base import Scorer
from gausscov_core.scoring.least_squares import Response
from gausscov_core.scoring.span import Span
from gausscov_core.selection.problem import Problem

# A residual, its norm and the loadings, as from `Span.project`.
Projection = tuple[Floats, float, Floats]


@dataclass(frozen=True)
class _Step:
    """A group's entry after the groups `given`.

    `vector` is the unit residual before it, or the scores of another loss. `terms` are the rows'
    parts of the share of it that the group explains.
    """

    group: int
    given: tuple[int, ...]
    width: int
    vector: Floats
    terms: Floats

    @property
    def gain(self) -> float:
        return float(self.terms.sum())

    @cached_property
    def clarity(self) -> float:
        """The squared self-normalised sum of the terms. A few rows cannot make it large."""
        squares = float(self.terms @ self.terms)
        return self.gain**2 / squares if squares else 0.0


class StepCheck:
    """The check of the selections of one problem, which share their shuffles."""

    def __init__(
        self, problem: Problem, source: Standardised | None, remedy: str, allowed_share: float
    ) -> None:
        self._problem, self._given_source = problem, source
        self._remedy, self._allowed_share = remedy, allowed_share
        self._shuffles: dict[frozenset[int], Shuffles] = {}
        self.has_wild_row = False

    @cached_property
    def source(self) -> Standardised:
        return self._given_source or self._problem.standardised()

    @cached_property
    def response(self) -> Response:
        return Response.of(self._problem.y, self._problem.options.intercept)

    @cached_property
    def first_residual_is_irregular(self) -> bool:
        if self._problem.options.loss is not None:
            return True
        span, _ = self.span_of([])
        return not is_near_gaussian(span.project(self.response.unit)[0])

    def doubt(self, found: list[int], jointly: bool, scorer: Scorer | None) -> str | None:
        """Return the doubt about these steps, if there is one."""
        if scorer is not None and self._is_plainly_gaussian(scorer, jointly):
            return None
        problem = self._problem
        span, ends = self.span_of(found)
        fit = span.project(self.response.unit, self.response.noise)
        is_exact = fit[1] == 0
        if not is_exact:  # which no single row could explain
            row = outstanding_row(np.vstack([span.directions[ends[0] :], self.response.unit]))
            if row is not None and is_wild(self.source, row):
                if not stands_without(row, problem, found):
                    self.has_wild_row = True
                    return doubts.wild_row(row, problem.treated)
        if problem.options.null == "permutation":
            return None
        if problem.options.loss is None:
            steps = self._steps_with_irregular_residual(found, span, ends, fit, jointly)
            return self._worded(doubts.MISFIT, self._where_noise_is_unfair(steps))
        assert scorer is not None, "only it has the scores of another loss"
        steps = self._irregular_steps_of_scores(found, span, ends, scorer)
        separates = scorer.finished == "separation"
        doubt = doubts.CHANCE_SEPARATION if separates else doubts.APPROXIMATION_FAILS
        return self._worded(doubt, self._where_shuffles_do_as_well(steps))

    def _worded(self, doubt: str, p_values: dict[int, float]) -> str | None:
        if not p_values:
            return None
        return f"{doubt}{doubts.in_doubt(self._problem, p_values, 'by shuffling')}. {self._remedy}"

    def span_of(self, found: Sequence[int]) -> tuple[Span, list[int]]:
        """Return the span of the included and the found groups, and where each found one starts.

        Without a source at hand, only these columns are standardised, which spares a pass over X.
        """
        problem, source = self._problem, self._given_source
        given = problem.columns_of(problem.included)
        members = [problem.groups.members(group) for group in found]
        if source is None:
            columns = problem.candidates.take([*given, *problem.columns_of(found)] or [0])
            source = standardise(Dense(columns.T), problem.options.intercept)
            places = iter(range(len(columns)))
            given, *members = (list(islice(places, len(each))) for each in [given, *members])
        span = Span(source, problem.options.intercept)
        span.add(given)
        ends = [span.size]
        for columns_of_group in members:
            span.add(columns_of_group)
            ends.append(span.size)
        return span, ends

    @property
    def _clear(self) -> float:
        """The statistic of a clear step. One noise column reaches t with chance 2 exp(-t/2)."""
        return 2 * math.log(2 * max(self._problem.pool, 1) / limits.CLEAR)

    def _is_plainly_gaussian(self, scorer: Scorer, jointly: bool) -> bool:
        """Return whether the scorer's own fit shows that there is nothing to check.

        This is the usual case, and all that a selection on Gaussian data pays for.
        """
        if scorer.compresses_rows:
            # That takes 50 rows a column, and then few columns are extreme in any one given row.
            return is_near_gaussian(scorer.residual_in_rows())
        loadings = scorer.loadings()
        if loadings is None or jointly:
            return False
        problem = self._problem
        directions, residual = scorer.residual_space()
        first = problem.options.intercept + len(problem.columns_of(problem.included))
        return has_gaussian_steps(directions[first:], loadings[first:], residual, self._clear)

    def _where_noise_is_unfair(self, steps: list[_Step]) -> dict[int, float]:
        """Return the steps at which shuffles pass too often, with the share that do as well."""
        order, doubted = math.ceil(self._problem.options.nu), {}
        for rank, step in enumerate(self._suspects(steps)):
            p_value = float(pooled_p_value(self._single_p_value(step), self._pool_at(step), order))
            # A false step is nearly always the least clear. The others would add false alarms.
            share = self._allowed_share if rank == 0 else 2 * self._allowed_share
            if (shuffled := self._shuffles_at(step)).cast_doubt_on(p_value, share):
                doubted[step.group] = shuffled.share_that_reach(p_value)
        return doubted

    def _where_shuffles_do_as_well(self, steps: list[_Step]) -> dict[int, float]:
        """Return the steps that fail the permutation test of their scores, with its P-value."""
        options, doubted = self._problem.options, {}
        for step in self._suspects(steps):
            observed = self._single_p_value(step)
            rivals = islice(chain.from_iterable(self._rivals(step)), limits.SHUFFLES)
            wins = sum(rival <= observed for rival in rivals)
            if wins >= (options.fdr or options.alpha) * (limits.SHUFFLES + 1):
                doubted[step.group] = (wins + 1) / (limits.SHUFFLES + 1)
        return doubted

    def _steps_with_irregular_residual(
        self, found: list[int], span: Span, ends: list[int], fit: Projection, jointly: bool
    ) -> list[_Step]:
        """Return those steps. Against a Gaussian residual, noise is a fair rival for any column."""
        last_residual, norm, loadings = fit
        directions = span.directions
        # In an exact fit a step may look weak on its own, but each is needed given the others.
        duals = span.duals() if jointly or not norm else None
        residual, steps = last_residual, []
        for position in reversed(range(len(found))):
            part = slice(ends[position], ends[position + 1])
            if duals is None:
                given = found[:position]
                own = directions[part]
                residual = residual + loadings[part] @ own
            else:
                given = found[:position] + found[position + 1 :]
                weights = _orthonormal(duals[part])
                own = weights @ directions
                residual = last_residual + (weights @ loadings) @ own
            if len(own) and not is_near_gaussian(residual):
                steps.append(
                    self._step(found[position], given, residual / np.linalg.norm(residual), own)
                )
        return steps

    def _irregular_steps_of_scores(
        self, found: list[int], span: Span, ends: list[int], scorer: Scorer
    ) -> list[_Step]:
        """Return the steps whose scores or column are too far from Gaussian for chi-squared."""
        steps = []
        scores = scorer.earlier_scores[len(self._problem.included) :]
        for position, raw in enumerate(scores[: len(found)]):
            before = span.directions[: ends[position]]
            own = span.directions[ends[position] : ends[position + 1]]
            vector = raw - (before @ raw) @ before
            vector /= np.linalg.norm(vector) or 1.0
            completes_separation = scorer.finished == "separation" and position == len(found) - 1
            if completes_separation or irregularity(np.vstack([vector, own])).max() > 1:
                steps.append(self._step(found[position], found[:position], vector, own))
        return steps

    def _step(self, group: int, before: Sequence[int], vector: Floats, own: Floats) -> _Step:
        """Return the step that adds the orthonormal directions `own`."""
        terms = vector * ((own @ vector) @ own)
        return _Step(group, (*self._problem.included, *before), len(own), vector, terms)

    def _suspects(self, steps: list[_Step]) -> list[_Step]:
        """Return the least clear steps."""
        unclear = [
            step
            for step in steps
            if step.clarity < self._clear + limits.CLARITY_FOR_A_COLUMN * (step.width - 1)
        ]
        return sorted(unclear, key=lambda step: step.clarity)[: limits.MOST_SUSPECTS]

    def _single_p_value(self, step: _Step) -> float:
        """Return the step's single P-value, raised a little so that a tie counts against it."""
        problem = self._problem
        n_given = problem.options.intercept + len(problem.columns_of(step.given))
        dof = max(len(problem.y) - n_given - step.width, 1)
        shortfall = min(max(1 - step.gain, 0) + limits.LEAST_SHORTFALL, 1.0)
        return float(single_p_value(shortfall, dof, step.width))

    def _open_groups(self, step: _Step) -> Bools:
        available = self._problem.available()
        available[list(step.given)] = False
        if self._problem.groups.all_single:
            available &= self.source.scales > 0
        return available

    def _pool_at(self, step: _Step) -> int:
        return max(int(self._open_groups(step).sum()), 1)

    def _rivals(self, step: _Step) -> Iterator[Floats]:
        """Yield, pass by pass, the single P-value of the nu-th best group for each shuffle."""
        problem, options = self._problem, self._problem.options
        span = Span(self.source, options.intercept)
        span.add(problem.columns_of(step.given))
        rivals = Rivals(self.source, problem.groups)
        rivals.given(span.directions, int(options.intercept))
        order = math.ceil(options.nu)
        available = self._open_groups(step)
        if math.prod(problem.candidates.shape) <= limits.FEW_NUMBERS:
            return iter([rivals.p_values(step.vector[self._orders], available, order)])
        return rivals.shuffled(step.vector, available, order, limits.SEED, limits.SHUFFLES_A_PASS)

    @cached_property
    def _orders(self) -> Ints:
        """The rows in the order of each shuffle."""
        rng = np.random.default_rng(limits.SEED)
        return shuffles(np.arange(len(self._problem.y)), limits.SHUFFLES, rng)

    def _shuffles_at(self, step: _Step) -> Shuffles:
        key = frozenset(step.given)
        if key not in self._shuffles:
            pool = self._pool_at(step)
            order = math.ceil(self._problem.options.nu)
            passes = (pooled_p_value(each, pool, order).tolist() for each in self._rivals(step))
            self._shuffles[key] = Shuffles(chain.from_iterable(passes))
        return self._shuffles[key]


def _orthonormal(vectors: Floats) -> Floats:
    if len(vectors) == 1:  # it is the usual case, and far quicker
        return vectors / np.linalg.norm(vectors)
    return np.asarray(np.linalg.qr(vectors.T).Q.T)
