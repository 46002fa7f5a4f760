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

from gausscov_core.base.arrays import TINY, Bools, Floats, Ints, blocks
from gausscov_core.base.frames import is_categorical
from gausscov_core.base.pvalues import single_p_value
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.dependence.arguments import cluster_numbers
from gausscov_core.extensions.rivals import Rivals, shuffles
from gausscov_core.guard import doubts, limits
from gausscov_core.guard.shape import inflation
from gausscov_core.scoring.span import Span
from gausscov_core.selection.problem import Problem

# How far a pattern's correlation within a vector is beyond chance. It is 0 if it is not.
Likeness = Callable[[Floats], float]


@dataclass(eq=False)
class RowCheck:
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

    def doubt(self, row_facts: Mapping[str, Any], is_whitened: bool) -> str | None:
        """Return the doubt, if there is a sign. `row_facts` are the columns beside the user's X."""
        if not self.residual.any():
            return None
        if groupings := self._groupings(row_facts):
            return doubts.grouped_rows(groupings, is_whitened)
        if self._has_alike_neighbours():
            return doubts.dependent_rows(doubts.NEIGHBOURS, is_whitened)
        sign = self._sign_among_all_columns()
        return sign and doubts.dependent_rows(sign, is_whitened)

    def _has_alike_neighbours(self) -> bool:
        of_errors = _of_neighbours(1, self.residual)
        if self._shared(of_errors, partial(_of_neighbours, 1), 2) > limits.HARM:
            return True
        if len(self.residual) < limits.FEWEST_ROWS_FOR_THE_REACH:
            return False
        likeness = partial(_of_neighbours, limits.REACH)
        of_y = likeness(self.problem.y)
        is_shared = self._shared(of_y, likeness, 2 * limits.REACH) > limits.HARM
        return is_shared and self._fits_only(_sums_of_neighbours)

    def _fits_only(self, smoothed: Callable[[Floats], Floats]) -> bool:
        """Return whether the found columns fit y by their smooth part alone, as in Hausman's test.

        A few false columns can fit the levels of a few clusters, and leave none in the residual.
        A true column has the same effect within clusters, so its smooth part adds nothing.
        """
        y, residual = _centred_unit(self.problem.y), _centred_unit(self.residual)
        added, norm, _ = self._span.project(smoothed(y - (y @ residual) * residual))
        dof = len(y) - self._span.size
        return abs(float(added @ residual)) * math.sqrt(dof) > limits.ERRORS_OF_A_LAG * norm

    def _groupings(self, row_facts: Mapping[str, Any]) -> list[str]:
        """Return the columns beside X within whose groups the rows are alike, strongest first."""
        y, harms = self.problem.y, {}
        for name, numbers in self._named_groupings(row_facts):
            likeness = partial(_within_groups, numbers)
            size = len(y) / (numbers.max() + 1)
            of_y, of_errors = likeness(y), likeness(self.residual)
            is_one_y_a_group = of_y > 1 - 1e-9
            if is_one_y_a_group or (of_y and self._fits_only(partial(_group_means, numbers))):
                of_errors = of_y
            harms[name] = self._shared(of_errors, likeness, size - 1)
        return sorted(
            (name for name in harms if harms[name] > limits.HARM), key=lambda k: -harms[k]
        )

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
                if 0 < numbers.max() < limits.MOST_GROUPS_A_ROW * len(numbers):
                    yield str(name), numbers

    def _shared(self, of_errors: float, likeness: Likeness, n_partners: float) -> float:
        """Return how far a pattern raises the variance for the found column that has most of it.

        A column must show it given y too. Else data that are sorted by y would look dependent.
        """
        if abs(of_errors) * n_partners <= limits.HARM:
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
        columns = problem.candidates.take(
            problem.columns_of(self.found)[: limits.MOST_SAMPLED_COLUMNS]
        )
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
        if was_cut_short or available.sum() < limits.FEWEST_COLUMNS:
            return None
        error = math.sqrt(2 / problem.pool)
        observed = self.running_inflation
        if observed is None:
            (observed,) = inflation(self._rivals.statistics(self.residual[None], available))
        if observed < 1 + limits.HARM - 2 * min(error, limits.HARM):
            return None
        if self._rows_differ_in_scale(available):
            return doubts.UNEQUAL_SCALES
        if observed < 1 + max(limits.HARM, limits.ERRORS_FOR_SHUFFLES * error):
            return None
        return doubts.INFLATED if self._beats_its_shuffles(available) else None

    def _beats_its_shuffles(self, available: Bools) -> bool:
        (observed,) = inflation(self._rivals.statistics(self.residual[None], available))
        shuffled: list[float] = []
        rng = np.random.default_rng(self.problem.options.seed)
        for _ in range(limits.MOST_PASSES):
            for part in blocks(limits.SHUFFLES_A_PASS, len(self.residual) // 8):
                copies = shuffles(self.residual, part.stop - part.start, rng)
                shuffled += inflation(self._rivals.statistics(copies, available)).tolist()
            level = np.mean(shuffled)
            spread = np.std(shuffled)
            n_wins = sum(each >= observed for each in shuffled)
            if n_wins > limits.MOST_WINS or observed < (1 + limits.HARM) * level:
                return False
            if not n_wins and observed > level + limits.CLEAR_DEVIATIONS * spread:
                break
        return True

    def _rows_differ_in_scale(self, available: Bools) -> bool:
        """Return whether the residual is large in the rows in which a sample of columns is."""
        groups = np.flatnonzero(available)
        fitting = max(limits.MOST_NUMBERS // len(self.residual), limits.FEWEST_SAMPLED_COLUMNS)
        count = min(fitting, limits.MOST_SAMPLED_COLUMNS)
        evenly_spaced = groups[:: math.ceil(len(groups) / count)]
        sample = self.problem.columns_of(evenly_spaced.tolist())[:count]
        squares = (_centred_units(self.problem.candidates.take(sample)) ** 2).sum(axis=0)
        own = _centred_unit(self.residual) ** 2
        if len(own) * (own @ squares) <= (1 + limits.HARM) * squares.sum():
            return False
        # Ties are broken at random, so that sorted rows make no pattern.
        rng = np.random.default_rng(self.problem.options.seed)
        order = shuffles(np.arange(len(own)), 2, rng)
        ranks = [np.lexsort(pair).argsort() for pair in zip(order, (own, squares), strict=True)]
        first, second = _centred_units(np.array(ranks, float))
        correlation = float(first @ second)
        return correlation * math.sqrt(len(own)) > limits.ERRORS_OF_SCALES

    @cached_property
    def _rivals(self) -> Rivals:
        rivals = Rivals(self.source(), self.problem.groups)
        rivals.given(self._span.directions, int(self.problem.options.intercept))
        return rivals


def _holds_labels(column: Any) -> bool:
    return is_categorical(column) or column.dtype.kind in "OSU"


def _centred_unit(vector: Floats) -> Floats:
    centred = vector / (np.abs(vector).max() or 1.0)
    centred -= centred.mean()
    return centred / (math.sqrt(centred @ centred) or 1.0)


def _centred_units(vectors: Floats) -> Floats:
    centred = vectors / np.maximum(np.abs(vectors).max(axis=1, keepdims=True), TINY)
    centred -= centred.mean(axis=1, keepdims=True)
    return centred / np.maximum(np.linalg.norm(centred, axis=1, keepdims=True), TINY)


def _of_neighbours(reach: int, vector: Floats) -> float:
    """Return the mean correlation of each value with the next `reach` ones."""
    unit = _centred_unit(vector)
    sums = np.cumsum(unit)
    earlier = sums[:-1].copy()
    earlier[reach:] -= sums[: -reach - 1]
    correlation = float(unit[1:] @ earlier) / reach + 1 / len(unit)  # centring gives -1/n
    is_clear = abs(correlation) * math.sqrt(reach * len(unit)) > limits.ERRORS_OF_A_LAG
    return correlation if is_clear else 0.0


def _sums_of_neighbours(vector: Floats) -> Floats:
    window = np.arange(-limits.REACH, limits.REACH + 1) != 0
    return np.convolve(vector, window, "same")


def _group_means(numbers: Ints, vector: Floats) -> Floats:
    return (np.bincount(numbers, vector) / np.bincount(numbers))[numbers]


def _within_groups(numbers: Ints, vector: Floats) -> float:
    """Return the correlation of the values of one group, by an analysis of variance."""
    sizes = np.bincount(numbers)
    between = float((np.bincount(numbers, _centred_unit(vector)) ** 2 / sizes).sum())
    width, dof = len(sizes) - 1, len(vector) - len(sizes)
    if single_p_value(max(1 - between, 0), dof, width) > limits.LEVEL_OF_A_GROUPING:
        return 0.0
    return 1 - (1 - between) * (width + dof) / dof
