"""The P-value of a step, and the rule that ends a selection."""

import math

import numpy as np

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.base.pvalues import pooled_p_value
from gausscov_core.scoring.base import Proposal, Scorer
from gausscov_core.selection.permutation import Rivals, permutation_count
from gausscov_core.selection.problem import Problem

# Under `fdr`, at most so many perfect steps are hoped for after the present one.
_MAX_HOPED_FOR_STEPS = 100
_LARGEST_P_VALUE = 1 - 1e-16


class StoppingRule:
    """Gives the steps of one selection their P-values, and says which step is one too many."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._options = problem, problem.options
        self._rivals: Rivals | None = None
        self._level = self._options.fdr or self._options.alpha
        permutes = self._options.null == "permutation"
        self._n_permutations = permutation_count(self._level) if permutes else 0

    @property
    def remarks(self) -> list[str]:
        """What the fit's notes should say of its P-values."""
        count = self._n_permutations
        if not count:
            return []
        return [
            f"P-values come from up to {count} permutations with seed {self._options.seed}, "
            f"so none is below {1 / (count + 1):.2g}"
        ]

    def best(self, scorer: Scorer, available: Bools) -> Proposal | None:
        """Return the next step. Where scores are permuted, it is the group that fits them best."""
        if not self._n_permutations or self._options.loss is None:
            return scorer.best(available)
        (rivals, scores), available = self._rivals_of(scorer), available.copy()
        while (group := rivals.best_group(scores, available)) is not None:
            if proposal := scorer.propose(group):
                return proposal
            available[group] = False
        return None

    def p_value(self, scorer: Scorer, proposal: Proposal, available: Bools, pool: int) -> float:
        """Return the chance that noise in place of `pool` candidates does as well as `proposal`."""
        options, count = self._options, self._n_permutations
        if not count:
            return float(pooled_p_value(proposal.single_p_value, pool, options.nu))
        rivals, residual = self._rivals_of(scorer)
        rng = np.random.default_rng([options.seed, pool])
        # With this many wins for noise, the step fails however the rest fall.
        fatal_wins = math.ceil(self._level * (count + 1)) if self._level < 1 else 0
        order = math.ceil(options.nu)
        return rivals.step_p_value(residual, available, order, count, rng, fatal_wins)

    def _rivals_of(self, scorer: Scorer) -> tuple[Rivals, Floats]:
        directions, residual = scorer.residual_space()
        if self._rivals is None or self._rivals.source is not scorer.source:  # a new whitening
            self._rivals = Rivals(scorer.source, self._problem.groups)
        self._rivals.given(directions, int(self._options.intercept))
        return self._rivals, residual

    def turns_down(self, p_values: list[float]) -> bool:
        """Return whether the last of these steps ends the selection. The first are `include`'s."""
        options = self._options
        if options.fdr is None:
            is_forced = options.alpha == 1 or len(p_values) <= options.min_covariates
            return p_values[-1] >= options.alpha and not is_forced
        # Later steps may still bring the mean down, but not from as high as this.
        n, searched = len(self._problem.y), p_values[len(self._problem.included) :]
        hoped_for = min(n / math.log(n), _MAX_HOPED_FOR_STEPS)
        return bool(_evidence_against(searched).sum() > options.fdr * (len(searched) + hoped_for))


def forward_stop(p_values: list[float], fdr: float) -> int:
    """Return the last k at which the mean of -log(1 - P) is at most `fdr` (G'Sell et al., 2016)."""
    means = np.cumsum(_evidence_against(p_values)) / np.arange(1, len(p_values) + 1)
    passing = np.flatnonzero(means <= fdr)
    return int(passing[-1]) + 1 if len(passing) else 0


def _evidence_against(p_values: list[float]) -> Floats:
    return -np.log1p(-np.minimum(p_values, _LARGEST_P_VALUE))
