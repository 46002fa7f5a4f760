"""The guard's look at the rows: do they depend on each other in a way that misleads the P-values?

That takes a pattern which the residual and the columns share. The signs are a grouping that the
data name, likeness of neighbouring rows, rows that are large in both, and a residual that is too
close to most columns. Among few columns, likeness of the nearest rows takes the last one's place.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from gausscov_core.base.arrays import TINY, Bools, Floats, Ints, blocks
from gausscov_core.base.frames import is_categorical
from gausscov_core.base.pvalues import single_p_value
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.dependence.arguments import RowArguments, cluster_numbers
from gausscov_core.dependence.model import is_sorted
from gausscov_core.extensions.rivals import Rivals, shuffles
from gausscov_core.guard import doubts, limits
from gausscov_core.guard.allowances import Allowances
from gausscov_core.guard.shape import inflation, is_near_gaussian
from gausscov_core.scoring.span import Span
from gausscov_core.selection.problem import Problem

# How far a pattern's correlation within a vector is beyond chance. It is 0 if it is not.
Likeness = Callable[[Floats], float]


class Sign(NamedTuple):
    """`p_values` are those of the found groups once it is allowed for, perhaps only in part."""

    text: str
    remedy: str
    p_values: Callable[[], Floats]
    is_fully_allowed_for: bool = True
    is_by_sandwich: bool = False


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

    def signs(self, row_facts: Mapping[str, Any]) -> Iterator[Sign]:
        """Yield those that it finds. `row_facts` are the columns beside the user's X."""
        if not self.residual.any():
            return
        if groupings := self._groupings(row_facts):
            clusters = RowArguments(clusters=next(iter(groupings.values())))
            yield Sign(*doubts.grouped_rows(list(groupings)), lambda: self._allow.under(clusters))
        if is_sorted(self.problem.y):
            if self._wanders_beside_y():
                yield Sign(doubts.RISING, doubts.DIFFERENCES, self._as_a_series)
        elif self._has_alike_neighbours():
            yield Sign(doubts.NEIGHBOURS, doubts.SERIAL, self._as_a_series)
        if sign := self._sign_among_all_columns():
            yield sign

    def signs_among_few_columns(self) -> Iterator[Sign]:
        """Yield those that need no mean over many columns. After whitening, any X is looked at."""
        problem, treated = self.problem, self.problem.treated
        if not self.residual.any() or not self.found or problem.options.loss is not None:
            return
        has_few = problem.available().sum() - len(self.found) < limits.FEWEST_COLUMNS
        is_grouped = problem.options.clusters is not None or problem.options.kinship is not None
        if has_few and is_grouped and (harm := self._harm_among_nearest_rows()) > limits.HARM:
            factor = 1 + harm * len(problem.y) / limits.FEWEST_GROUPS / limits.NEAREST
            allowed = partial(self._allow.inflated_by, factor)
            yield Sign(doubts.NEAR_ROWS, doubts.OTHER_GROUPING, allowed)
        is_whitened = treated is not None and treated.model.whitens
        if not (has_few or is_whitened):
            return
        if all(is_near_gaussian(_centred_unit(each)) for each in (self.residual, problem.y)):
            return
        # A gap in a series makes a few large rows, which ranks do not show.
        if is_whitened or self._rows_differ_in_scale(problem.available()):
            if (factors := self._sandwich_factors()).max() >= limits.LEAST_SANDWICH:
                allowed = partial(self._allow.inflated_by, factors)
                yield Sign(doubts.UNEQUAL_SCALES, doubts.WEIGHTS, allowed, is_by_sandwich=True)

    @cached_property
    def _allow(self) -> Allowances:
        return Allowances(self.problem, self.found)

    def _as_a_series(self) -> Floats:
        return self._allow.under(RowArguments(serial=True))

    def _sandwich_factors(self) -> Floats:
        return self._allow.factors_of_unequal_variances(self._span, _centred_unit(self.residual))

    def _wanders_beside_y(self) -> bool:
        """For a sorted y. Sorting alone leaves a column unlike its neighbours, given y."""
        y, n = self.problem.y, len(self.problem.y)
        if len(np.unique(y)) < limits.DISTINCT_IN_A_SERIES * n:
            return False
        numbers = np.arange(min(limits.WAVES_OF_SORTING, n // 10) + 1)
        course = np.vstack([_centred_unit(y), np.cos(np.pi * np.outer(numbers, np.arange(n) / n))])
        basis = np.linalg.qr(course.T).Q
        beside = (part - basis @ (basis.T @ part) for part, _ in self._own_parts)
        return any(_of_neighbours(1, each) > 0 for each in beside)

    def _harm_among_nearest_rows(self) -> float:
        """Rows of one hidden group lie close together in the columns that were not selected."""
        from scipy.spatial import KDTree

        problem, n = self.problem, len(self.residual)
        others = np.setdiff1d(np.flatnonzero(problem.available()), [*problem.included, *self.found])
        if (
            len(others) < 2
            or not limits.FEWEST_ROWS_FOR_THE_REACH <= n <= limits.MOST_ROWS_FOR_NEAREST
        ):
            return 0.0
        points = _centred_units(problem.candidates.take(problem.columns_of(others.tolist()))).T
        closest = np.asarray(KDTree(points).query(points, limits.NEAREST + 1)[1])
        # Among equal rows, a row's own number need not come first.
        own_last = np.argsort(closest == np.arange(n)[:, None], axis=1, kind="stable")
        nearest = np.take_along_axis(closest, own_last, axis=1)[:, :-1]
        likeness = partial(_of_nearest, nearest)
        of_errors = likeness(self.residual)
        # False columns may have fitted most of the pattern away.
        if of_errors or self._fits_only(lambda vector: vector[nearest].mean(axis=1)):
            of_errors = max(of_errors, likeness(problem.y))
        return self._shared(of_errors, likeness, limits.NEAREST)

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

    def _groupings(self, row_facts: Mapping[str, Any]) -> dict[str, Ints]:
        """Return the columns beside X within whose groups the rows are alike, strongest first."""
        y, harms, named = self.problem.y, {}, dict(self._named_groupings(row_facts))
        for name, numbers in named.items():
            likeness = partial(_within_groups, numbers)
            size = len(y) / (numbers.max() + 1)
            of_y, of_errors = likeness(y), likeness(self.residual)
            is_one_y_a_group = of_y > 1 - 1e-9
            if is_one_y_a_group or (of_y and self._fits_only(partial(_group_means, numbers))):
                of_errors = of_y
            harms[name] = self._shared(of_errors, likeness, size - 1)
        harmful = [name for name in harms if harms[name] > limits.HARM]
        return {name: named[name] for name in sorted(harmful, key=lambda name: -harms[name])}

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
                if 1 < numbers.max() + 1 <= limits.MOST_GROUPS_A_ROW * len(numbers):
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

    def _sign_among_all_columns(self) -> Sign | None:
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
        inflated = self._allow.inflated_by
        if self._rows_differ_in_scale(available):
            factors = self._sandwich_factors
            return Sign(doubts.UNEQUAL_SCALES, doubts.WEIGHTS, lambda: inflated(factors()), False)
        if observed < 1 + max(limits.HARM, limits.ERRORS_FOR_SHUFFLES * error):
            return None
        if not self._beats_its_shuffles(available):
            return None
        return Sign(doubts.INFLATED, doubts.DESCRIBE_ROWS, partial(inflated, observed), False)

    def _beats_its_shuffles(self, available: Bools) -> bool:
        (observed,) = inflation(self._rivals.statistics(self.residual[None], available))
        shuffled: list[float] = []
        rng = np.random.default_rng(limits.SEED)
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
        rng = np.random.default_rng(limits.SEED)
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


def _of_nearest(nearest: Ints, vector: Floats) -> float:
    """Return the mean correlation of each value with those of its nearest rows, if it is clear."""
    unit = _centred_unit(vector)
    correlation = float(unit @ unit[nearest].mean(axis=1))
    # Most pairs are counted from both ends.
    return correlation * (correlation * math.sqrt(nearest.size / 2) > limits.ERRORS_OF_A_LAG)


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
