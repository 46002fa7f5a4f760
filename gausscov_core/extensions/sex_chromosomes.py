"""Least squares in which some columns are judged on rows and adjustments of their own.

This is how `plink2 --glm` treats the sex chromosomes: X given sex, and Y on the males alone. A
column that wins there enters the one fit on all rows, like any other.
"""

from collections.abc import Sequence

import numpy as np

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.candidates.base import Rows
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.names import Stratum
from gausscov_core.candidates.standardised import Standardised, standardise
from gausscov_core.scoring.base import Proposal
from gausscov_core.scoring.foresight import Foresight, foresight_for
from gausscov_core.scoring.least_squares import LeastSquaresScorer, Response
from gausscov_core.selection.problem import Problem
from gausscov_core.selection.stopping import StoppingRule

# A stratum with fewer rows has no degree of freedom for a step.
_FEWEST_ROWS = 4


def heeds_strata(problem: Problem) -> bool:
    """Return whether it has variants of sex chromosomes, and judges them in this way."""
    is_gaussian = problem.options.null == "gaussian"
    return bool(problem.candidates.strata) and problem.is_plain and is_gaussian


def stratified_scorer(
    problem: Problem, rule: StoppingRule, source: Standardised | None, n_sharing: int
) -> "StratifiedScorer":
    intercept = problem.options.intercept
    response = Response.of(problem.y, intercept)
    source = source or problem.standardised(response.unit)
    foresight = foresight_for(source, rule.critical_ratios, n_sharing)
    return StratifiedScorer(source, response, intercept, foresight, problem.candidates.strata)


class _Apart:
    """The search within one stratum."""

    def __init__(self, stratum: Stratum, source: Standardised, y: Floats, intercept: bool) -> None:
        self._stratum = stratum
        part = source.candidates.part(stratum.columns)
        self._scorer = None
        if part is not None and len(stratum.rows) >= _FEWEST_ROWS and np.ptp(y[stratum.rows]):
            own = standardise(Rows(part, stratum.rows), intercept)
            response = Response.of(y[stratum.rows], intercept)
            self._scorer = LeastSquaresScorer(own, response, intercept, Groups(part.shape[1]))
        self.restart()

    def restart(self) -> None:
        self._n_known = 0
        if self._scorer:
            self._scorer.restart()
            self._scorer.adjust_for(self._stratum.adjustments[:, self._stratum.rows])

    def best(self, available: Bools, directions: Floats) -> Proposal | None:
        """Return the best of its columns given these directions, under its number among all."""
        if self._scorer is None:
            return None
        self._scorer.adjust_for(directions[self._n_known :, self._stratum.rows])
        self._n_known = len(directions)
        best = (
            None if self._scorer.finished else self._scorer.best(available[self._stratum.columns])
        )
        return best and best._replace(group=int(self._stratum.columns[best.group]))


class StratifiedScorer(LeastSquaresScorer):
    """Each column is a group of its own."""

    def __init__(
        self,
        source: Standardised,
        response: Response,
        intercept: bool,
        foresight: Foresight | None,
        strata: Sequence[Stratum],
    ) -> None:
        self._searches = [_Apart(each, source, response.unit, intercept) for each in strata]
        self._is_general = np.ones(source.candidates.shape[1], dtype=bool)
        for stratum in strata:
            self._is_general[stratum.columns] = False
        super().__init__(source, response, intercept, Groups(len(self._is_general)), foresight)

    def restart(self) -> None:
        super().restart()
        for search in self._searches:
            search.restart()

    def can_screen(self) -> bool:
        return False  # screening knows no strata

    def best(self, available: Bools) -> Proposal | None:
        proposals = [super().best(available & self._is_general)]
        directions = self.residual_space()[0].copy()
        for search in self._searches:
            own = search.best(available, directions)
            if own and (entry := self.propose(own.group)):
                proposals.append(own._replace(columns=entry.columns, state=entry.state))
        return min(filter(None, proposals), key=lambda each: each.log_p_value(), default=None)
