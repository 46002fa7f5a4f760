"""Validated data and options of one selection, and the scorer that suits them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import special

from gausscov_core.candidates import as_candidates
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.stored import Dense
from gausscov_core.engine.arrays import Bools, Floats
from gausscov_core.engine.options import Options, checked
from gausscov_core.engine.standardised import standardise
from gausscov_core.engine.validation import check_count, check_response
from gausscov_core.losses import Loss
from gausscov_core.scoring.absolute import AbsoluteScorer
from gausscov_core.scoring.base import Scorer
from gausscov_core.scoring.least_squares import LeastSquaresScorer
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

    def scorer(self) -> Scorer:
        loss, intercept = self.options.loss, self.options.intercept
        if loss is None:
            if factored := factored_scorer(self.candidates, self.y, intercept, self.groups):
                return factored
        ignored = [column for group in self.excluded for column in self.groups.members(group)]
        source = standardise(self.candidates, intercept, ignored)
        common = (source, self.y, intercept, self.groups)
        if loss is None:
            return LeastSquaresScorer(*common)
        if isinstance(loss, Loss):
            return SmoothScorer(*common, loss)
        pool = max(self.pool, 1)
        order = min(self.options.nu, pool)
        level = float(special.betaincinv(order, pool + 1 - order, self.options.alpha))
        return AbsoluteScorer(*common, loss, level)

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
    candidates = as_candidates(X)
    n, q = candidates.shape
    grouping = Groups(q, candidates.group_labels() if options.groups is None else options.groups)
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
    response = check_response(y, n, options.intercept)
    return Problem(candidates, response, grouping, options, excluded, included, pool)
