"""The guard that every selection passes: could a selected covariate be noise despite its P-value?

It changes no selection. docs/method.md explains the steps, and docs/extensions.md measures them.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import islice

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, blocks
from gausscov_core.base.pvalues import pooled_p_value, single_p_value
from gausscov_core.base.shape import has_gaussian_steps, irregularity, is_near_gaussian
from gausscov_core.candidates.standardised import Standardised, standardise
from gausscov_core.candidates.stored import Dense
from gausscov_core.scoring.base import Scorer
from gausscov_core.scoring.dependent import DependentScorer
from gausscov_core.scoring.least_squares import LeastSquaresScorer, Response
from gausscov_core.scoring.span import Span
from gausscov_core.scoring.tall import FactoredScorer
from gausscov_core.selection import doubts
from gausscov_core.selection.dependence_guard import check_after
from gausscov_core.selection.loop import select
from gausscov_core.selection.permutation import Rivals
from gausscov_core.selection.problem import Problem
from gausscov_core.selection.shuffles import LEVEL, SHUFFLES, Shuffles
from gausscov_core.selection.wild_rows import is_wild, outstanding_row, stands_without

_SHUFFLES_A_PASS = 20
# Shuffles cost passes, so only the least clear steps get them, in the first selection of many.
_MOST_SUSPECTS, _FULLY_EXAMINED, _MOST_SETS = 3, 1, 5
# A step is clear if noise would pass its test with this chance, whatever the distribution.
_CLEAR = 1e-3
# Rounding decides among fits that leave less than this share.
_LEAST_SHORTFALL = 1e-5
_CLOSE_CORRELATION = 0.6
# A residual, its norm and the loadings, as from `Span.project`.
Projection = tuple[Floats, float, Floats]


@dataclass(frozen=True)
class _Step:
    """A group's entry after the groups `given`.

    `vector` is the unit residual before it, or the scores of another loss. `terms` are the rows'
    parts of the share of it that the group explains.
    """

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


class Guard:
    """The checks for one problem. Its selections share them, and share any doubt."""

    def __init__(
        self, problem: Problem, source: Standardised | None = None, remedy: str | None = None
    ) -> None:
        """A `source` that is at hand spares a pass over X."""
        self._problem, self._given_source = problem, source
        self._remedy = remedy or doubts.remedy_for(problem.options)
        # A step is doubted if this share of the shuffles does as well. A door may allow more.
        self.allowed_share = max(problem.options.fdr or problem.options.alpha, LEVEL)
        self.looks_at_rows = True
        self._doubt: str | None = None
        self._doubt_about_rows: str | None = None
        self._n_examined, self._has_wild_row = 0, False
        self._shuffles: dict[frozenset[int], Shuffles] = {}

    @classmethod
    def beside(cls, problem: Problem, scorer: Scorer, remedy: str | None = None) -> "Guard":
        """Return the guard for a problem whose columns `scorer` may have standardised already."""
        has_the_rows = not isinstance(scorer, FactoredScorer | DependentScorer)
        return cls(problem, scorer.source if has_the_rows else None, remedy)

    def notes_on(
        self,
        found: Sequence[int],
        jointly: bool = False,
        scores: Sequence[Floats] = (),
        scorer: Scorer | None = None,
    ) -> list[str]:
        """Return the doubts about these groups, which entered in this order after the included.

        Parameters
        ----------
        jointly : each was judged given all the others, and not only given those before it.
        scores : for another loss than least squares, its scores before each of these steps.
        scorer : one that has just taken these steps, if there is one.
        """
        options = self._problem.options
        if not found or (options.alpha == 1 and not options.fdr):  # no P-value decided anything
            return []
        on_sex = doubts.about_sex_chromosomes(self._problem, found, jointly)
        self._settle(scorer)
        self._n_examined += 1
        if self._n_examined == 1 and self.looks_at_rows:
            self._doubt_about_rows = self._look_at_rows(list(found), jointly, scorer)
        if jointly and self._n_examined > _MOST_SETS:
            found = []
        elif not jointly and self._n_examined > _FULLY_EXAMINED:
            # The first steps of all selections have one residual, so they share their shuffles.
            found = found[:1] if self._first_residual_is_irregular else []
        if found and not self._doubt and not self._is_plainly_gaussian(jointly, scorer):
            self._doubt = self._doubt_about(list(found), jointly, scores, scorer)
        if self._has_wild_row:  # which alone makes all columns look alike
            self._doubt_about_rows = None
        return [doubt for doubt in (self._doubt_about_rows, self._doubt, on_sex) if doubt]

    def notes_on_rate(self, found: Sequence[int]) -> list[str]:
        """Return the doubt about `fdr`, if one of these groups has a close stand-in."""
        problem = self._problem
        chosen = problem.columns_of(list(found))
        is_other = self._source.scales > 0
        is_other[[*chosen, *problem.columns_of(problem.included)]] = False
        for part in blocks(len(chosen), len(is_other)):
            columns = self._source.take(chosen[part])
            if problem.options.intercept:
                columns -= columns.mean(axis=1, keepdims=True)
            is_rough = problem.candidates.offers_rough_products
            multiply = self._source.rough_products if is_rough else self._source.products
            if (np.abs(multiply(columns)[:, is_other]) >= _CLOSE_CORRELATION).any():
                return [doubts.STAND_INS]
        return []

    def _settle(self, scorer: Scorer | None) -> None:
        """On dependent rows, look at the data as the first selection has whitened them."""
        if self._problem.covariance and isinstance(scorer, DependentScorer):
            self._problem, self._given_source = self._problem.whitened(scorer.whitening), None

    def _look_at_rows(self, found: list[int], jointly: bool, scorer: Scorer | None) -> str | None:
        problem = self._problem
        if jointly and scorer is None:  # such a set may leave signals, which would look the same
            scorer = problem.scorer(self._given_source)
            found = select(problem, scorer, problem.available(), problem.pool).groups

        @cache
        def fit() -> Span:
            span, members = self._span_of(found)
            span.add([column for columns in members for column in columns])
            return span

        check = check_after(problem, found, scorer, fit, lambda: self._source)
        return check.doubt(problem.given_candidates.row_facts)

    @property
    def _clear(self) -> float:
        """The statistic of a clear step. One noise column reaches t with chance 2 exp(-t/2)."""
        return 2 * math.log(2 * max(self._problem.pool, 1) / _CLEAR)

    @cached_property
    def _source(self) -> Standardised:
        return self._given_source or self._problem.standardised()

    @cached_property
    def _response(self) -> Response:
        return Response.of(self._problem.y, self._problem.options.intercept)

    @cached_property
    def _first_residual_is_irregular(self) -> bool:
        if self._problem.options.loss is not None:
            return True
        span, _ = self._span_of([])
        return not is_near_gaussian(span.project(self._response.unit)[0])

    def _is_plainly_gaussian(self, jointly: bool, scorer: Scorer | None) -> bool:
        """Return whether the scorer's own fit shows that there is nothing to check.

        This is the usual case, and all that a selection on Gaussian data pays for.
        """
        if isinstance(scorer, FactoredScorer):
            # With 50 rows a column, a column seldom has an extreme value in any one given row.
            return is_near_gaussian(scorer.residual_of(self._problem.candidates, self._problem.y))
        if not isinstance(scorer, LeastSquaresScorer) or jointly:
            return False
        directions, residual = scorer.residual_space()
        problem = self._problem
        first = problem.options.intercept + len(problem.columns_of(problem.included))
        return has_gaussian_steps(
            directions[first:], scorer.loadings[first:], residual, self._clear
        )

    def _doubt_about(
        self, found: list[int], jointly: bool, scores: Sequence[Floats], scorer: Scorer | None
    ) -> str | None:
        separates = scorer is not None and scorer.finished == "separation"
        problem, (span, members) = self._problem, self._span_of(found)
        # The directions of each found group lie between two of these.
        ends = [span.size]
        for columns in members:
            ends.append(ends[-1] + len(span.add(columns)))
        fit = span.project(self._response.unit, self._response.noise)
        is_exact = fit[1] == 0
        if not is_exact:  # which no single row could explain
            row = outstanding_row(np.vstack([span.directions[ends[0] :], self._response.unit]))
            if row is not None and not stands_without(row, problem, found):
                if is_wild(self._source, row):
                    self._has_wild_row = True
                    return doubts.wild_row(row, problem.treated)
        if problem.options.null == "permutation":
            return None
        if problem.options.loss is None:
            steps = self._steps_with_irregular_residual(found, span, ends, fit, jointly)
            return f"{doubts.MISFIT}. {self._remedy}" if self._noise_is_unfair(steps) else None
        steps = self._irregular_steps_of_scores(found, span, ends, scores, separates)
        if not self._shuffles_do_as_well(steps):
            return None
        doubt = doubts.CHANCE_SEPARATION if separates else doubts.APPROXIMATION_FAILS
        return f"{doubt}. {self._remedy}"

    def _noise_is_unfair(self, steps: list[_Step]) -> bool:
        """Return whether at some step shuffles pass too often, and too many do as well as it."""
        options, share = self._problem.options, self.allowed_share
        for rank, step in enumerate(self._suspects(steps)):
            single, pool = self._single_p_value(step), self._pool_at(step)
            p_value = float(pooled_p_value(single, pool, math.ceil(options.nu)))
            # A false step is nearly always the least clear. The others would add false alarms.
            if self._shuffles_at(step).cast_doubt_on(p_value, 2 * share if rank else share):
                return True
        return False

    def _shuffles_do_as_well(self, steps: list[_Step]) -> bool:
        """Return whether a step fails the permutation test of its scores."""
        options = self._problem.options
        for step in self._suspects(steps):
            observed = self._single_p_value(step)
            wins = sum(rival <= observed for rival in self._rivals(step, math.ceil(options.nu)))
            if wins >= (options.fdr or options.alpha) * (SHUFFLES + 1):
                return True
        return False

    def _span_of(self, found: Sequence[int]) -> tuple[Span, list[list[int]]]:
        """Return the span of the included columns, and each found group's columns in its source.

        Without a source at hand, that holds only these columns, which spares a pass over X.
        """
        problem, source = self._problem, self._given_source
        given = problem.columns_of(problem.included)
        members = [problem.groups.members(group) for group in found]
        if source is None:
            columns = problem.candidates.take([*given, *problem.columns_of(list(found))] or [0])
            source = standardise(Dense(columns.T), problem.options.intercept)
            places = iter(range(len(columns)))
            given, *members = (list(islice(places, len(each))) for each in [given, *members])
        span = Span(source, problem.options.intercept)
        span.add(given)
        return span, members

    def _steps_with_irregular_residual(
        self, found: list[int], span: Span, ends: list[int], fit: Projection, jointly: bool
    ) -> list[_Step]:
        """Return those steps. Against a Gaussian residual, noise is a fair rival for any column."""
        (last, norm, loadings), directions = fit, span.directions
        # In an exact fit a step may look weak on its own, but each is needed given the others.
        duals = span.duals() if jointly or not norm else None
        steps = []
        for position in reversed(range(len(found))):
            part = slice(ends[position], ends[position + 1])
            if duals is None:
                own, given = directions[part], found[:position]
                residual = last = last + loadings[part] @ own
            else:
                weights = np.linalg.qr(duals[part].T).Q.T
                own, given = weights @ directions, found[:position] + found[position + 1 :]
                residual = last + (weights @ loadings) @ own
            if len(own) and not is_near_gaussian(residual):
                steps.append(self._step(given, residual / np.linalg.norm(residual), own))
        return steps

    def _irregular_steps_of_scores(
        self,
        found: list[int],
        span: Span,
        ends: list[int],
        scores: Sequence[Floats],
        separates: bool,
    ) -> list[_Step]:
        """Return the steps whose scores or column are too far from Gaussian for chi-squared."""
        steps = []
        for position, raw in enumerate(scores[: len(found)]):
            before = span.directions[: ends[position]]
            own = span.directions[ends[position] : ends[position + 1]]
            vector = raw - (before @ raw) @ before
            vector /= np.linalg.norm(vector) or 1.0
            completes_separation = separates and position == len(found) - 1
            if completes_separation or irregularity(np.vstack([vector, own])).max() > 1:
                steps.append(self._step(found[:position], vector, own))
        return steps

    def _step(self, before: Sequence[int], vector: Floats, own: Floats) -> _Step:
        """Return the step that adds the orthonormal directions `own`."""
        terms = vector * ((own @ vector) @ own)
        return _Step((*self._problem.included, *before), len(own), vector, terms)

    def _suspects(self, steps: list[_Step]) -> list[_Step]:
        """Return the least clear steps."""
        unclear = [step for step in steps if step.clarity < self._clear + 3 * (step.width - 1)]
        return sorted(unclear, key=lambda step: step.clarity)[:_MOST_SUSPECTS]

    def _single_p_value(self, step: _Step) -> float:
        """Return the step's single P-value, raised a little so that a tie counts against it."""
        problem = self._problem
        n_given = problem.options.intercept + len(problem.columns_of(list(step.given)))
        dof = max(len(problem.y) - n_given - step.width, 1)
        shortfall = min(max(1 - step.gain, 0) + _LEAST_SHORTFALL, 1.0)
        return float(single_p_value(shortfall, dof, step.width))

    def _open_groups(self, step: _Step) -> Bools:
        available = self._problem.available()
        available[list(step.given)] = False
        if self._problem.groups.all_single:
            available &= self._source.scales > 0
        return available

    def _rivals(self, step: _Step, order: int = 1) -> Iterator[float]:
        """Yield the single P-value of the `order`-th best group, for each shuffle of the vector."""
        problem = self._problem
        span = Span(self._source, problem.options.intercept)
        span.add(problem.columns_of(list(step.given)))
        rivals = Rivals(self._source, problem.groups)
        rivals.given(span.directions, int(problem.options.intercept))
        rng = np.random.default_rng(problem.options.seed)
        shuffled = rivals.permuted(
            step.vector, self._open_groups(step), order, rng, _SHUFFLES_A_PASS
        )
        return islice(shuffled, SHUFFLES)

    def _shuffles_at(self, step: _Step) -> Shuffles:
        key, order = frozenset(step.given), math.ceil(self._problem.options.nu)
        if key not in self._shuffles:
            pool = self._pool_at(step)
            singles = self._rivals(step, order)
            self._shuffles[key] = Shuffles(pooled_p_value(each, pool, order) for each in singles)
        return self._shuffles[key]

    def _pool_at(self, step: _Step) -> int:
        return max(int(self._open_groups(step).sum()), 1)
