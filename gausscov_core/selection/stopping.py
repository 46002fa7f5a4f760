"""The papers' rule: a step must beat the nu-th best of as many Gaussian covariates, at alpha."""

from collections.abc import Sequence

import numpy as np

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.base.pvalues import critical_ratio, critical_single_p_value, pooled_p_value
from gausscov_core.scoring.base import Proposal, Scorer
from gausscov_core.selection.problem import Problem


class StoppingRule:
    """Gives the steps of one selection their P-values, and says which step is one too many."""

    # What the fit's notes should say of its P-values.
    remarks: Sequence[str] = ()
    # Whether a step of least squares passes exactly if it beats its `critical_ratios`.
    has_thresholds = True
    # Whether it reads the residual row by row, so that the rows must not be compressed.
    reads_the_rows = False

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._options = problem.options

    def best(self, scorer: Scorer, available: Bools) -> Proposal | None:
        return scorer.best(available)

    def p_value(self, scorer: Scorer, proposal: Proposal, available: Bools, pool: int) -> float:
        """Return the chance that noise in place of `pool` candidates does as well as `proposal`."""
        return float(pooled_p_value(proposal.single_p_value, pool, self._options.nu))

    def turns_down(self, p_values: list[float]) -> bool:
        """Return whether the last of these steps ends the selection. The first are `include`'s."""
        options = self._options
        is_forced = options.alpha == 1 or len(p_values) <= options.min_covariates
        return p_values[-1] >= options.alpha and not is_forced

    def single_level(self) -> float:
        """Return the P-value against one noise covariate that the first step has to beat."""
        pool = max(self._problem.pool, 1)
        return float(critical_single_p_value(self._options.alpha, pool, self._options.nu))

    def critical_ratios(self, count: int, depth: int) -> Floats:
        """Return the RSS ratios that up to `depth` steps after the first `count` must beat.

        Scorers guess from these how far a selection will go. They decide no step.
        """
        options, pool = self._options, self._problem.pool
        dof = len(self._problem.y) - options.intercept
        most = min(count + depth, dof - 1, pool, options.max_covariates or pool)
        if most == options.max_covariates:
            most -= 1  # nothing follows a last step
        counts = np.arange(count, most)
        ratios = critical_ratio(
            self._alpha_of_guesses(), dof - 1 - counts, pool - counts, options.nu
        )
        return np.where(counts < options.min_covariates, 1.0, ratios)

    def _alpha_of_guesses(self) -> float:
        return self._options.alpha
