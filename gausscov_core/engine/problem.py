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
from gausscov_core.engine.standardised import standardise
from gausscov_core.engine.validation import check_count, check_nu, check_probability, check_response
from gausscov_core.losses import L1, Loss, as_loss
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
    alpha: float
    nu: float
    max_covariates: int
    min_covariates: int
    excluded: list[int]
    included: list[int]
    pool: int
    intercept: bool
    loss: Loss | L1 | None
    prune: bool

    @property
    def is_plain(self) -> bool:
        return self.loss is None and self.groups.all_single

    def available(self) -> Bools:
        available = np.ones(self.groups.count, dtype=bool)
        available[self.excluded] = False
        return available

    def scorer(self) -> Scorer:
        if self.loss is None:
            if factored := factored_scorer(self.candidates, self.y, self.intercept, self.groups):
                return factored
        ignored = [column for group in self.excluded for column in self.groups.members(group)]
        source = standardise(self.candidates, self.intercept, ignored)
        common = (source, self.y, self.intercept, self.groups)
        if self.loss is None:
            return LeastSquaresScorer(*common)
        if isinstance(self.loss, Loss):
            return SmoothScorer(*common, self.loss)
        pool = max(self.pool, 1)
        order = min(self.nu, pool)
        level = float(special.betaincinv(order, pool + 1 - order, self.alpha))
        return AbsoluteScorer(*common, self.loss, level)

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


def make_problem(
    X: Any,
    y: Any,
    alpha: float = 0.01,
    nu: float = 1,
    max_covariates: int | None = None,
    min_covariates: int = 0,
    exclude: Any = (),
    include: Any = (),
    pool_size: int | None = None,
    intercept: bool = True,
    loss: Any = "squared",
    prune: bool = False,
    groups: Any = None,
) -> Problem:
    candidates = as_candidates(X)
    n, q = candidates.shape
    grouping = Groups(q, candidates.group_labels() if groups is None else groups)
    excluded = grouping.containing(candidates.locate(exclude, "exclude"))
    included = grouping.containing(candidates.locate(include, "include"))
    if both := set(excluded) & set(included):
        column = candidates.describe(grouping.members(min(both))[0])
        raise ValueError(f"{column} is in both exclude and include")
    pool = grouping.count - len(excluded)
    least = check_count(min_covariates, "min_covariates")
    most = grouping.count + 1
    if max_covariates is not None:
        most = check_count(max_covariates, "max_covariates")
        if most < max(least, len(included)):
            raise ValueError(
                f"max_covariates is {most}, but min_covariates and include ask for "
                f"{max(least, len(included))}"
            )
    return Problem(
        candidates=candidates,
        y=check_response(y, n, bool(intercept)),
        groups=grouping,
        alpha=check_probability(alpha, "alpha"),
        nu=check_nu(nu),
        max_covariates=most,
        min_covariates=least,
        excluded=excluded,
        included=included,
        pool=pool if pool_size is None else check_count(pool_size, "pool_size", pool),
        intercept=bool(intercept),
        loss=as_loss(loss),
        prune=bool(prune),
    )
