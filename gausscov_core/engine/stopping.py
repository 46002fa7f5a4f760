"""The P-value of a step, and the rule that ends a selection."""

import math

import numpy as np

from gausscov_core.engine.arrays import Bools
from gausscov_core.engine.problem import Problem
from gausscov_core.engine.pvalues import pooled_p_value
from gausscov_core.inference.permutation import Rivals, permutation_count
from gausscov_core.scoring.base import Proposal, Scorer
from gausscov_core.scoring.least_squares import LeastSquaresScorer

_MAX_HORIZON = 100


class Judge:
    """For one selection."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._options = problem, problem.options
        self._rivals: Rivals | None = None
        self._level = self._options.fdr or self._options.alpha
        self._count = permutation_count(self._level) if self._options.null == "permutation" else 0

    @property
    def remarks(self) -> list[str]:
        if not self._count:
            return []
        return [
            f"P-values come from up to {self._count} permutations with seed {self._options.seed}, "
            f"so none is below {1 / (self._count + 1):.2g}"
        ]

    def p_value(self, scorer: Scorer, proposal: Proposal, available: Bools, pool: int) -> float:
        options = self._options
        if not (self._count and isinstance(scorer, LeastSquaresScorer)):
            return float(pooled_p_value(proposal.single_p_value, pool, options.nu))
        source, directions, residual = scorer.residual_space()
        self._rivals = self._rivals or Rivals(source, self._problem.groups)
        self._rivals.given(directions, int(options.intercept))
        rng = np.random.default_rng([options.seed, pool])
        # With this many wins for noise, the step fails however the rest fall.
        wins = math.ceil(self._level * (self._count + 1)) if self._level < 1 else 0
        return self._rivals.step_p_value(
            residual, available, math.ceil(options.nu), self._count, rng, wins
        )

    def turns_down(self, p_values: list[float]) -> bool:
        """Whether the last of these steps ends the selection. The first are those of `include`."""
        options, count = self._options, len(p_values) - 1
        if options.fdr is None:
            return (
                options.alpha <= p_values[-1]
                and options.alpha < 1
                and count >= options.min_covariates
            )
        # Later steps may still bring the mean down, but not from as high as this.
        n, searched = len(self._problem.y), p_values[len(self._problem.included) :]
        horizon = min(n / math.log(n), _MAX_HORIZON)
        return bool(_evidence_against(searched).sum() > options.fdr * (len(searched) + horizon))


def forward_stop(p_values: list[float], fdr: float) -> int:
    """The last k at which the mean of -log(1 - P) is at most `fdr` (G'Sell et al., 2016)."""
    means = np.cumsum(_evidence_against(p_values)) / np.arange(1, len(p_values) + 1)
    return int(np.flatnonzero(means <= fdr).max(initial=-1)) + 1


def _evidence_against(p_values: list[float]) -> np.ndarray:
    return -np.log1p(-np.minimum(p_values, 1 - 1e-16))
