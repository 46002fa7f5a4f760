"""The checked data of one selection."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.base.frames import Target, response_values
from gausscov_core.base.validation import check_count, check_response
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.standardised import Standardised, standardise
from gausscov_core.candidates.stored import Dense
from gausscov_core.dependence.model import Treated
from gausscov_core.options import Options


@dataclass(frozen=True)
class Problem:
    """A *group* is the columns that enter together. As a rule, each column is its own."""

    candidates: Candidates
    y: Floats
    # The name of y, and its classes.
    target: Target
    groups: Groups
    options: Options
    # The groups that never enter, and those that enter first.
    excluded: list[int]
    included: list[int]
    # The q of the first P-value.
    pool: int
    # If our keywords on rows were given: how `candidates` and `y` were made from the user's.
    treated: Treated | None = None

    @property
    def given_candidates(self) -> Candidates:
        """The user's X, with all its rows and on its own scale."""
        return self.treated.model.given if self.treated else self.candidates

    @property
    def remarks(self) -> tuple[str, ...]:
        """What every fit should say of the treatment of its rows."""
        return self.treated.remarks if self.treated else ()

    @property
    def has_dependent_rows(self) -> bool:
        """Whether the selection has to estimate a covariance of the errors."""
        return self.treated is not None and self.treated.covariance is not None

    @property
    def is_plain(self) -> bool:
        """Whether it is least squares on single columns and independent rows."""
        return self.options.loss is None and self.groups.all_single and not self.has_dependent_rows

    def available(self) -> Bools:
        """Return a new mask of the groups that are not excluded."""
        available = np.ones(self.groups.count, dtype=bool)
        available[self.excluded] = False
        return available

    def columns_of(self, groups: Sequence[int]) -> list[int]:
        return [column for group in groups for column in self.groups.members(group)]

    def standardised(self, vector: Floats | None = None) -> Standardised:
        """Return the columns' means and scales, from a pass that also multiplies by `vector`."""
        excluded = self.columns_of(self.excluded)
        return standardise(self.candidates, self.options.intercept, excluded, vector)

    def restricted_to(self, groups: list[int]) -> "Problem":
        """Return the same problem on a copy of these groups alone, renumbered in this order."""
        return replace(
            self,
            candidates=Dense(self.candidates.take(self.columns_of(groups)).T),
            groups=self.groups.restricted_to(groups),
            excluded=[],
            included=[groups.index(group) for group in self.included],
        )


def make_problem(
    candidates: Candidates, y: Any, options: Options, set_aside: Sequence[int] = ()
) -> Problem:
    """Return the problem with these checked options, or say what does not fit the data.

    The columns `set_aside` are no candidates, unless they are included.
    """
    groups = _groups_of(candidates, options.groups)
    excluded = groups.containing(candidates.locate(options.exclude, "exclude"))
    included = groups.containing(candidates.locate(options.include, "include"))
    both = set(excluded) & set(included)
    if both:
        column = candidates.describe(groups.members(min(both))[0])
        raise ValueError(f"{column} is in both exclude and include")
    for group in groups.containing(set_aside):
        if group not in excluded and group not in included:
            excluded.append(group)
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
