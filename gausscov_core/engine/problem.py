"""Validated data and options of one selection, and the scorer that suits them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import special

from gausscov_core.candidates import as_candidates, response_for
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.stored import Dense
from gausscov_core.engine.arrays import Bools, Floats
from gausscov_core.engine.options import Options, checked
from gausscov_core.engine.pvalues import critical_ratio
from gausscov_core.engine.standardised import Standardised, standardise
from gausscov_core.engine.validation import check_count
from gausscov_core.losses import Loss
from gausscov_core.scoring.absolute import AbsoluteScorer
from gausscov_core.scoring.base import Scorer
from gausscov_core.scoring.foresight import MAX_DIRECTIONS, Foresight
from gausscov_core.scoring.least_squares import LeastSquaresScorer, Response
from gausscov_core.scoring.smooth import SmoothScorer
from gausscov_core.scoring.tall import factored_scorer


@dataclass(frozen=True)
class Problem:
    candidates: Candidates
    y: Floats
    groups: Groups
    options: Options
    excluded: list[int]
    included: list[int]
    pool: int

    @property
    def is_plain(self) -> bool:
        return self.options.loss is None and self.groups.all_single

    def available(self) -> Bools:
        available = np.ones(self.groups.count, dtype=bool)
        available[self.excluded] = False
        return available

    def standardised(self, vector: Floats | None = None) -> Standardised:
        return standardise(self.candidates, self.options.intercept, self.excluded_columns(), vector)

    def excluded_columns(self) -> list[int]:
        return [column for group in self.excluded for column in self.groups.members(group)]

    def scorer(self, source: Standardised | None = None, n_sharing: int = 1) -> Scorer:
        """`source` spares a pass to the `n_sharing` selections that run on one X at a time."""
        loss, intercept = self.options.loss, self.options.intercept
        if loss is None:
            needs_rows = source or self.options.null == "permutation"
            if not needs_rows and (
                factored := factored_scorer(self.candidates, self.y, intercept, self.groups)
            ):
                return factored
            response = Response.of(self.y, intercept)
            source = source or self.standardised(response.unit)
            foresight = self._foresight(source, n_sharing)
            return LeastSquaresScorer(source, response, intercept, self.groups, foresight)
        common = (source or self.standardised(), self.y, intercept, self.groups)
        if isinstance(loss, Loss):
            return SmoothScorer(*common, loss)
        pool = max(self.pool, 1)
        order = min(self.options.nu, pool)
        level = float(special.betaincinv(order, pool + 1 - order, self.options.alpha))
        return AbsoluteScorer(*common, loss, level)

    def _foresight(self, source: Standardised, n_sharing: int) -> Foresight | None:
        # Its products take at most a tenth of the room of X.
        room = self.candidates.budget_bytes // (40 * self.groups.count * n_sharing)
        capacity = min(room, MAX_DIRECTIONS // n_sharing)
        is_of_use = self.is_plain and self.candidates.offers_rough_products and capacity >= 8
        return Foresight(source, self._thresholds, capacity) if is_of_use else None

    def _thresholds(self, count: int, depth: int) -> Floats:
        options, dof = self.options, len(self.y) - self.options.intercept
        most = min(count + depth, dof - 1, self.pool, options.max_covariates or self.pool)
        # The products of a last step are never needed.
        counts = np.arange(count, most - (most == options.max_covariates))
        alpha = 1.0 if options.lookahead else max(options.alpha, 0.9 if options.fdr else 0)
        ratios = critical_ratio(alpha, dof - 1 - counts, self.pool - counts, options.nu)
        return np.where(counts < options.min_covariates, 1.0, ratios)

    def restricted_to(self, groups: list[int]) -> "Problem":
        """The same problem on a copy of these groups alone, renumbered in this order."""
        members = [self.groups.members(group) for group in groups]
        columns = [column for group in members for column in group]
        labels = np.repeat(np.arange(len(groups)), [len(group) for group in members])
        return replace(
            self,
            candidates=Dense(self.candidates.take(columns).T),
            groups=Groups(len(columns), labels),
            excluded=[],
            included=[groups.index(group) for group in self.included],
        )


def make_problem(X: Any, y: Any, options: Options) -> Problem:
    options = checked(options)
    candidates = as_candidates(X, dummies=True)
    grouping = _groups_of(candidates, options.groups)
    excluded = grouping.containing(candidates.locate(options.exclude, "exclude"))
    included = grouping.containing(candidates.locate(options.include, "include"))
    if both := set(excluded) & set(included):
        column = candidates.describe(grouping.members(min(both))[0])
        raise ValueError(f"{column} is in both exclude and include")
    pool = grouping.count - len(excluded)
    least = max(options.min_covariates, len(included))
    if options.max_covariates is not None and options.max_covariates < least:
        raise ValueError(
            f"max_covariates is {options.max_covariates}, but min_covariates and include ask for "
            f"{least}"
        )
    if options.pool_size is not None:
        pool = check_count(options.pool_size, "pool_size", pool)
    response = response_for(candidates, y, options.intercept)
    return Problem(candidates, response, grouping, options, excluded, included, pool)


def _groups_of(candidates: Candidates, labels: Any) -> Groups:
    if labels is None:
        return Groups(candidates.shape[1], candidates.group_labels())
    given = Groups(candidates.n_given_columns, labels)
    if candidates.sources is None:
        return given
    return Groups(candidates.shape[1], np.array(list(labels), dtype=object)[candidates.sources])
