"""Validated data and options of one selection, and the scorer that suits them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import special

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.base.frames import Target, response_values
from gausscov_core.base.pvalues import critical_ratio
from gausscov_core.base.validation import check_count, check_response
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.inputs import as_candidates
from gausscov_core.candidates.standardised import Standardised, standardise
from gausscov_core.candidates.stored import Dense
from gausscov_core.losses import Loss
from gausscov_core.scoring.absolute import AbsoluteScorer
from gausscov_core.scoring.base import Scorer
from gausscov_core.scoring.foresight import MAX_DIRECTIONS, Foresight
from gausscov_core.scoring.least_squares import LeastSquaresScorer, Response
from gausscov_core.scoring.smooth import SmoothScorer
from gausscov_core.scoring.tall import factored_scorer
from gausscov_core.selection.options import Options, checked

# The products of guessed directions take at most this share of the room of X. With room for fewer
# directions than the second number, guessing does not pay.
_SHARE_FOR_GUESSES, _FEWEST_GUESSES = 0.1, 8
# Under `fdr` a selection goes on through weak steps, so its guesses go on to this P-value.
_ALPHA_OF_GUESSES_UNDER_FDR = 0.9


@dataclass(frozen=True)
class Problem:
    """`excluded` and `included` hold groups, and `pool` is the q of the first P-value."""

    candidates: Candidates
    y: Floats
    target: Target
    groups: Groups
    options: Options
    excluded: list[int]
    included: list[int]
    pool: int

    @property
    def is_plain(self) -> bool:
        """Whether it is least squares on single columns."""
        return self.options.loss is None and self.groups.all_single

    def available(self) -> Bools:
        """Return a new mask of the groups that are not excluded."""
        available = np.ones(self.groups.count, dtype=bool)
        available[self.excluded] = False
        return available

    def standardised(self, vector: Floats | None = None) -> Standardised:
        """Return the columns' means and scales, from a pass that also multiplies by `vector`."""
        excluded = self.columns_of(self.excluded)
        return standardise(self.candidates, self.options.intercept, excluded, vector)

    def columns_of(self, groups: list[int]) -> list[int]:
        return [column for group in groups for column in self.groups.members(group)]

    def scorer(self, source: Standardised | None = None, n_sharing: int = 1) -> Scorer:
        """Return a new scorer. The `n_sharing` selections on one X at a time share a `source`."""
        loss, intercept = self.options.loss, self.options.intercept
        if loss is None:
            return self._least_squares_scorer(source, n_sharing)
        source = source or self.standardised()
        if isinstance(loss, Loss):
            return SmoothScorer(source, self.y, intercept, self.groups, loss)
        pool = max(self.pool, 1)
        order = min(self.options.nu, pool)
        single_level = float(special.betaincinv(order, pool + 1 - order, self.options.alpha))
        if self.options.null == "permutation":  # its own simulations then decide nothing
            single_level = self.options.alpha
        return AbsoluteScorer(source, self.y, intercept, self.groups, loss, single_level)

    def restricted_to(self, groups: list[int]) -> "Problem":
        """Return the same problem on a copy of these groups alone, renumbered in this order."""
        widths = [len(self.groups.members(group)) for group in groups]
        columns = self.columns_of(groups)
        return replace(
            self,
            candidates=Dense(self.candidates.take(columns).T),
            groups=Groups(len(columns), np.repeat(np.arange(len(groups)), widths)),
            excluded=[],
            included=[groups.index(group) for group in self.included],
        )

    def _least_squares_scorer(self, source: Standardised | None, n_sharing: int) -> Scorer:
        intercept = self.options.intercept
        needs_the_rows = source is not None or self.options.null == "permutation"
        if not needs_the_rows:
            factored = factored_scorer(self.candidates, self.y, intercept, self.groups)
            if factored:
                return factored
        response = Response.of(self.y, intercept)
        source = source or self.standardised(response.unit)
        foresight = self._foresight(source, n_sharing)
        return LeastSquaresScorer(source, response, intercept, self.groups, foresight)

    def _foresight(self, source: Standardised, n_sharing: int) -> Foresight | None:
        """Return what guesses the coming steps, or None where that would save no pass."""
        direction_bytes = 4 * self.groups.count
        fitting = int(_SHARE_FOR_GUESSES * self.candidates.budget_bytes) // direction_bytes
        capacity = min(fitting, MAX_DIRECTIONS) // n_sharing
        if self.is_plain and self.candidates.offers_rough_products and capacity >= _FEWEST_GUESSES:
            return Foresight(source, self._thresholds, capacity)
        return None

    def _thresholds(self, count: int, depth: int) -> Floats:
        """Return the RSS ratios that up to `depth` steps after the first `count` must beat."""
        options, dof = self.options, len(self.y) - self.options.intercept
        most = min(count + depth, dof - 1, self.pool, options.max_covariates or self.pool)
        if most == options.max_covariates:
            most -= 1  # the products of a last step are never needed
        alpha = options.alpha
        if options.lookahead:
            alpha = 1.0
        elif options.fdr:
            alpha = max(alpha, _ALPHA_OF_GUESSES_UNDER_FDR)
        counts = np.arange(count, most)
        ratios = critical_ratio(alpha, dof - 1 - counts, self.pool - counts, options.nu)
        return np.where(counts < options.min_covariates, 1.0, ratios)


def make_problem(X: Any, y: Any, options: Options) -> Problem:
    """Return the problem that the user's arguments describe, or say what is wrong with them."""
    options = checked(options)
    candidates = as_candidates(X)
    groups = _groups_of(candidates, options.groups)
    excluded = groups.containing(candidates.locate(options.exclude, "exclude"))
    included = groups.containing(candidates.locate(options.include, "include"))
    both = set(excluded) & set(included)
    if both:
        column = candidates.describe(groups.members(min(both))[0])
        raise ValueError(f"{column} is in both exclude and include")
    least = max(options.min_covariates, len(included))
    if options.max_covariates is not None and options.max_covariates < least:
        raise ValueError(
            f"max_covariates is {options.max_covariates}, but min_covariates and include ask for "
            f"{least}"
        )
    pool = groups.count - len(excluded)
    if options.pool_size is not None:
        pool = check_count(options.pool_size, "pool_size", pool)
    values, target = response_values(y, candidates.row_labels)
    response = check_response(values, candidates.shape[0], options.intercept)
    return Problem(candidates, response, target, groups, options, excluded, included, pool)


def _groups_of(candidates: Candidates, labels: Any) -> Groups:
    """Return the groups of the candidates. `labels` are the user's, one for each given column."""
    if labels is None:
        return Groups(candidates.shape[1], candidates.group_labels())
    of_given_columns = Groups(candidates.n_given_columns, labels)  # this also checks them
    if candidates.sources is None:
        return of_given_columns
    return Groups(candidates.shape[1], np.array(list(labels), dtype=object)[candidates.sources])
