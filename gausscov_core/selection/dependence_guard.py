"""The guard's look at the rows: do they depend on each other in a way that misleads the P-values?

That takes a pattern which the residual and the columns share. Four signs are checked: a grouping
that the data name, likeness of neighbouring rows, rows that are large in both, and a residual that
is too close to most columns.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Ints
from gausscov_core.base.frames import is_categorical
from gausscov_core.base.pvalues import single_p_value
from gausscov_core.base.shape import inflation
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.dependence.arguments import cluster_numbers
from gausscov_core.scoring.base import Scorer
from gausscov_core.scoring.dependent import DependentScorer
from gausscov_core.scoring.least_squares import Response
from gausscov_core.scoring.span import Span
from gausscov_core.scoring.tall import FactoredScorer
from gausscov_core.selection import doubts
from gausscov_core.selection.permutation import Rivals
from gausscov_core.selection.problem import Problem

# A sign counts if it raises the variance of a column's statistic by this share.
_HARM = 0.1
_TINY = 1e-300
_FEWEST_COLUMNS, _MOST_COLUMNS = 30, 50
# With many rows, fewer columns or shuffles are held at once.
_MOST_NUMBERS, _FEWEST_SAMPLED = 1 << 20, 3
_STANDARD_ERRORS_OF_A_LAG, _LEVEL_OF_A_GROUPING = 2.5, 1e-3
# In the wider sense, a row's neighbours are so many on each side.
_REACH, _FEWEST_ROWS_FOR_THE_REACH = 4, 20
_STANDARD_ERRORS_OF_SCALES = 2.7
# Shuffles cost passes, so they are drawn only for an inflation of so many standard errors. Their
# test has a level of 3%, and ends early once the residual lies so many deviations out.
_LEAST_ERRORS_FOR_SHUFFLES, _CLEAR_DEVIATIONS = 1.8, 6.0
_N_BATCHES, _SHUFFLES_A_BATCH, _MOST_WINS = 5, 20, 2
# How far a pattern's correlation within a vector is beyond chance. It is 0 if it is not.
Likeness = Callable[[Floats], float]


@dataclass(eq=False)
class DependenceCheck:
    """The check of one selection, whose groups after the included ones are `found`.

    `residual` is the last one, or the scores of another loss. `fit` returns the span of the fit,
    and `source` all columns. Both cost time, so they are asked for only once there is a sign.
    `running_inflation` is that of the selection's own products, if they are up to date.
    """

    problem: Problem
    found: list[int]
    residual: Floats
    fit: Callable[[], Span]
    source: Callable[[], Standardised]
    running_inflation: float | None = None

    def doubt(self, row_facts: Mapping[str, Any]) -> str | None:
        """Return the doubt, if there is a sign. `row_facts` are the columns beside the user's X."""
        if not self.residual.any():
            return None
        is_treated = self.problem.rows is not None and self.problem.rows.whitens
        if groupings := self._groupings(row_facts):
            return doubts.grouped_rows(groupings, is_treated)
        if self._has_alike_neighbours():
            return doubts.dependent_rows(doubts.NEIGHBOURS, is_treated)
        sign = self._sign_among_all_columns()
        return sign and doubts.dependent_rows(sign, is_treated)

    def _has_alike_neighbours(self) -> bool:
        of_errors = _of_neighbours(1, self.residual)
        if self._shared(of_errors, partial(_of_neighbours, 1), 2) > _HARM:
            return True
        if len(self.residual) < _FEWEST_ROWS_FOR_THE_REACH:
            return False
        likeness = partial(_of_neighbours, _REACH)
        of_y = likeness(self.problem.y)
        is_shared = self._shared(of_y, likeness, 2 * _REACH) > _HARM
        return is_shared and self._fits_only(_sums_of_neighbours)

    def _fits_only(self, smoothed: Callable[[Floats], Floats]) -> bool:
        """Return whether the found columns fit y by their smooth part alone, as in Hausman's test.

        A few false columns can fit the levels of a few clusters, and leave none in the residual.
        A true column has the same effect within clusters, so its smooth part adds nothing.
        """
        y, residual = _centred_unit(self.problem.y), _centred_unit(self.residual)
        added, norm, _ = self._span.project(smoothed(y - (y @ residual) * residual))
        dof = len(y) - self._span.size
        return abs(float(added @ residual)) * math.sqrt(dof) > _STANDARD_ERRORS_OF_A_LAG * norm

    def _groupings(self, row_facts: Mapping[str, Any]) -> list[str]:
        """Return the columns beside X within whose groups the rows are alike, strongest first."""
        y, harms = self.problem.y, {}
        for name, numbers in self._named_groupings(row_facts):
            likeness, size = partial(_within_groups, numbers), len(y) / (numbers.max() + 1)
            of_y, of_errors = likeness(y), likeness(self.residual)
            is_one_y_a_group = of_y > 1 - 1e-9
            if is_one_y_a_group or (of_y and self._fits_only(partial(_group_means, numbers))):
                of_errors = of_y
            harms[name] = self._shared(of_errors, likeness, size - 1)
        return sorted((name for name in harms if harms[name] > _HARM), key=lambda k: -harms[k])

    def _named_groupings(self, row_facts: Mapping[str, Any]) -> Iterator[tuple[str, Ints]]:
        problem, treated = self.problem, self.problem.treated
        if treated and treated.n_clusters:
            return
        for name, labels in row_facts.items():
            if name != problem.target.name and _holds_labels(labels):
                numbers = cluster_numbers(labels)
                if treated and treated.given_rows is not None:
                    numbers = numbers[treated.given_rows]
                numbers = np.unique(numbers, return_inverse=True)[1]
                if 0 < numbers.max() < 0.9 * len(numbers):
                    yield str(name), numbers

    def _shared(self, of_errors: float, likeness: Likeness, n_partners: float) -> float:
        """Return how far a pattern raises the variance for the found column that has most of it.

        A column must show it given y too. Else data that are sorted by y would look dependent.
        """
        if abs(of_errors) * n_partners <= _HARM:
            return 0.0
        sign = math.copysign(1, of_errors)
        of_columns = (min(sign * likeness(a), sign * likeness(b)) for a, b in self._own_parts)
        return n_partners * abs(of_errors) * max(of_columns, default=0.0)

    @cached_property
    def _span(self) -> Span:
        return self.fit()

    @cached_property
    def _own_parts(self) -> list[tuple[Floats, Floats]]:
        """Each found column given the included ones, and given those and y."""
        problem, directions = self.problem, self._span.directions
        given = directions[: problem.options.intercept + len(problem.columns_of(problem.included))]
        columns = problem.candidates.take(problem.columns_of(self.found)[:_MOST_COLUMNS])
        units = _centred_units(np.vstack([columns, problem.y]))
        *parts, y = map(_centred_unit, units - (units @ given.T) @ given)
        return [(part, part - (part @ y) * y) for part in parts]

    def _sign_among_all_columns(self) -> str | None:
        """Return a sign that the columns as a whole fit the residual better than its shuffles."""
        problem = self.problem
        available = problem.available()
        available[[*problem.included, *self.found]] = False
        # A selection that was cut short leaves signals, and a few of those sway a few columns.
        was_cut_short = len(problem.included) + len(self.found) == problem.options.max_covariates
        if was_cut_short or available.sum() < _FEWEST_COLUMNS:
            return None
        error = math.sqrt(2 / problem.pool)
        observed = self.running_inflation
        if observed is None:
            (observed,) = inflation(self._rivals.statistics(self.residual[None], available))
        if observed < 1 + _HARM - 2 * min(error, _HARM):
            return None
        if self._rows_differ_in_scale(available):
            return doubts.UNEQUAL_SCALES
        if observed < 1 + max(_HARM, _LEAST_ERRORS_FOR_SHUFFLES * error):
            return None
        return doubts.INFLATED if self._beats_its_shuffles(available) else None

    def _beats_its_shuffles(self, available: Bools) -> bool:
        (observed,) = inflation(self._rivals.statistics(self.residual[None], available))
        rng, shuffled = np.random.default_rng(self.problem.options.seed), list[float]()
        at_once = max(2 * _MOST_NUMBERS // len(self.residual), 1)
        for _ in range(_N_BATCHES):
            for start in range(0, _SHUFFLES_A_BATCH, at_once):
                copies = np.tile(self.residual, (min(at_once, _SHUFFLES_A_BATCH - start), 1))
                statistics = self._rivals.statistics(rng.permuted(copies, axis=1), available)
                shuffled += inflation(statistics).tolist()
            level, spread = np.mean(shuffled), np.std(shuffled)
            n_wins = sum(each >= observed for each in shuffled)
            if n_wins > _MOST_WINS or observed < (1 + _HARM) * level:
                return False
            if not n_wins and observed > level + _CLEAR_DEVIATIONS * spread:
                break
        return True

    def _rows_differ_in_scale(self, available: Bools) -> bool:
        """Return whether the residual is large in the rows in which a sample of columns is."""
        groups = np.flatnonzero(available)
        count = min(max(_MOST_NUMBERS // len(self.residual), _FEWEST_SAMPLED), _MOST_COLUMNS)
        sample = self.problem.columns_of(groups[:: -(-len(groups) // count)].tolist())[:count]
        squares = (_centred_units(self.problem.candidates.take(sample)) ** 2).sum(axis=0)
        own = _centred_unit(self.residual) ** 2
        if len(own) * (own @ squares) <= (1 + _HARM) * squares.sum():
            return False
        # Ties are broken at random, so that sorted rows make no pattern.
        order = np.random.default_rng(self.problem.options.seed).permuted(
            np.tile(np.arange(len(own)), (2, 1)), axis=1
        )
        ranks = [np.lexsort(pair).argsort() for pair in zip(order, (own, squares), strict=True)]
        first, second = _centred_units(np.array(ranks, float))
        correlation = float(first @ second)
        return correlation * math.sqrt(len(own)) > _STANDARD_ERRORS_OF_SCALES

    @cached_property
    def _rivals(self) -> Rivals:
        rivals = Rivals(self.source(), self.problem.groups)
        rivals.given(self._span.directions, int(self.problem.options.intercept))
        return rivals


def check_after(
    problem: Problem,
    found: list[int],
    scorer: Scorer | None,
    fit: Callable[[], Span],
    source: Callable[[], Standardised],
) -> DependenceCheck:
    """Return the check of a selection. `scorer` has just taken its steps, if there is one."""
    if scorer is None:
        response = Response.of(problem.y, problem.options.intercept)
        residual, norm, _ = fit().project(response.unit, response.noise)
        return DependenceCheck(problem, found, residual * (norm > 0), fit, source)
    if scorer.finished:
        residual = np.zeros(len(problem.y))
    elif isinstance(scorer, FactoredScorer):
        residual = scorer.residual_of(problem.candidates, problem.y)
    elif isinstance(scorer, DependentScorer):
        residual = scorer.whitened_residual
    else:
        residual = scorer.residual_space()[1]
    return DependenceCheck(problem, found, residual, fit, source, scorer.running_inflation())


def _holds_labels(column: Any) -> bool:
    return is_categorical(column) or column.dtype.kind in "OSU"


def _centred_unit(vector: Floats) -> Floats:
    centred = vector / (np.abs(vector).max() or 1.0)
    centred -= centred.mean()
    return centred / (math.sqrt(centred @ centred) or 1.0)


def _centred_units(vectors: Floats) -> Floats:
    centred = vectors / np.maximum(np.abs(vectors).max(axis=1, keepdims=True), _TINY)
    centred -= centred.mean(axis=1, keepdims=True)
    return centred / np.maximum(np.linalg.norm(centred, axis=1, keepdims=True), _TINY)


def _of_neighbours(reach: int, vector: Floats) -> float:
    """Return the mean correlation of each value with the next `reach` ones."""
    unit = _centred_unit(vector)
    sums = np.cumsum(unit)
    earlier = sums[:-1].copy()
    earlier[reach:] -= sums[: -reach - 1]
    correlation = float(unit[1:] @ earlier) / reach + 1 / len(unit)  # centring gives -1/n
    is_clear = abs(correlation) * math.sqrt(reach * len(unit)) > _STANDARD_ERRORS_OF_A_LAG
    return correlation if is_clear else 0.0


def _sums_of_neighbours(vector: Floats) -> Floats:
    window = np.arange(-_REACH, _REACH + 1) != 0
    return np.convolve(vector, window, "same")


def _group_means(numbers: Ints, vector: Floats) -> Floats:
    return (np.bincount(numbers, vector) / np.bincount(numbers))[numbers]


def _within_groups(numbers: Ints, vector: Floats) -> float:
    """Return the correlation of the values of one group, by an analysis of variance."""
    sizes = np.bincount(numbers)
    between = float((np.bincount(numbers, _centred_unit(vector)) ** 2 / sizes).sum())
    width, dof = len(sizes) - 1, len(vector) - len(sizes)
    if single_p_value(max(1 - between, 0), dof, width) > _LEVEL_OF_A_GROUPING:
        return 0.0
    return 1 - (1 - between) * (width + dof) / dof
