"""Our other stopping rules: permuted residuals as the yardstick, and a false discovery rate."""

import math
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.extensions.rivals import Rivals
from gausscov_core.scoring.base import Proposal, Scorer
from gausscov_core.selection.loop import Path, enter
from gausscov_core.selection.problem import Problem
from gausscov_core.selection.stopping import StoppingRule

# A step draws enough permutations for ten to lie beyond its level, within these limits.
_BEYOND_THE_LEVEL = 10
_FEWEST_PERMUTATIONS, _MOST_PERMUTATIONS = 999, 999_999
# Besag and Clifford's sequential rule: once noise has won this often, P is known well enough.
_ENOUGH_WINS = 50
# P-values within this share are a tie. Rounding must not break those of discrete data.
_TIE = 1e-3
# More permutations in one pass than this save no further time.
_PERMUTATIONS_A_PASS = 128
# Under `fdr`, at most so many perfect steps are hoped for after the present one.
_MOST_HOPED_FOR_STEPS = 100
# There a selection goes on through weak steps, so its guesses go on to this P-value.
_ALPHA_OF_GUESSES = 0.9
# A P-value of 1 would be infinite evidence against a step.
_LARGEST_P_VALUE = 1 - 1e-16


def extended_rule(problem: Problem) -> StoppingRule:
    """Return the rule for `null="permutation"`, for `fdr`, or for both."""
    if problem.options.null != "permutation":
        return RateRule(problem)
    return PermutationRateRule(problem) if problem.options.fdr else PermutationRule(problem)


class PermutationRule(StoppingRule):
    """A step must beat permuted residuals, after Freedman and Lane (1983).

    For another loss than least squares, its scores take the residual's place.
    """

    has_thresholds = False
    reads_the_rows = True

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._level = self._options.fdr or self._options.alpha
        self._count = _permutation_count(self._level)
        self._rivals: Rivals | None = None
        self.remarks = [
            f"P-values come from up to {self._count} permutations with seed {self._options.seed}, "
            f"so none is below {1 / (self._count + 1):.2g}"
        ]

    def best(self, scorer: Scorer, available: Bools) -> Proposal | None:
        """Where scores are permuted, the next step is the group that fits them best."""
        if self._options.loss is None:
            return scorer.best(available)
        rivals, scores = self._rivals_of(scorer)
        untried = available.copy()
        while (group := rivals.best_group(scores, untried)) is not None:
            if proposal := scorer.propose(group):
                return proposal
            untried[group] = False
        return None

    def p_value(self, scorer: Scorer, proposal: Proposal, available: Bools, pool: int) -> float:
        """Return the share of permutations, the identity too, in which a rival does as well."""
        rivals, residual = self._rivals_of(scorer)
        observed = float(rivals.p_values(residual[None], available)[0])
        order = math.ceil(self._options.nu)
        seed = (self._options.seed, pool)
        batches = rivals.shuffled(residual, available, order, seed, _PERMUTATIONS_A_PASS)
        # With this many wins for noise, the step fails however the rest fall.
        fatal_wins = math.ceil(self._level * (self._count + 1)) if self._level < 1 else 0
        wins = 0
        for tried, rival in enumerate(islice(chain.from_iterable(batches), self._count), 1):
            wins += bool(rival <= observed * (1 + _TIE))
            if wins >= max(fatal_wins, _ENOUGH_WINS):
                return wins / tried
        return (wins + 1) / (self._count + 1)

    def single_level(self) -> float:
        """A loss's own simulations decide nothing here, so they need not be many."""
        return self._options.alpha

    def _rivals_of(self, scorer: Scorer) -> tuple[Rivals, Floats]:
        directions, residual = scorer.residual_space()
        if self._rivals is None or self._rivals.source is not scorer.source:  # a new whitening
            self._rivals = Rivals(scorer.source, self._problem.groups)
        self._rivals.given(directions, int(self._options.intercept))
        return self._rivals, residual


class RateRule(StoppingRule):
    """It goes on for as long as a longer path could keep to `fdr`. `cut_at_rate` then ends it."""

    has_thresholds = False

    def turns_down(self, p_values: list[float]) -> bool:
        n = len(self._problem.y)
        searched = p_values[len(self._problem.included) :]
        hoped_for = min(n / math.log(n), _MOST_HOPED_FOR_STEPS)
        allowed = (self._options.fdr or 0) * (len(searched) + hoped_for)
        return bool(_evidence_against(searched).sum() > allowed)

    def _alpha_of_guesses(self) -> float:
        return max(self._options.alpha, _ALPHA_OF_GUESSES)


class PermutationRateRule(PermutationRule, RateRule):
    """It has the P-values of the one, and stops as the other does."""


def cut_at_rate(problem: Problem, scorer: Scorer, path: Path, fdr: float) -> Path:
    """Return the longest start of the path that keeps to this false discovery rate."""
    n_included = len(problem.included)
    count = n_included + forward_stop(path.p_values[n_included:], fdr)
    if count == len(path.groups) and path.stop_reason != "p_value":
        return path
    shorter = enter(problem, scorer, path.groups[:count])
    return replace(shorter, p_values=path.p_values[:count], stop_reason="fdr", remarks=path.remarks)


def forward_stop(p_values: list[float], fdr: float) -> int:
    """Return the last k at which the mean of -log(1 - P) is at most `fdr` (G'Sell et al., 2016)."""
    means = np.cumsum(_evidence_against(p_values)) / np.arange(1, len(p_values) + 1)
    passing = np.flatnonzero(means <= fdr)
    return int(passing[-1]) + 1 if len(passing) else 0


def _evidence_against(p_values: list[float]) -> Floats:
    return -np.log1p(-np.minimum(p_values, _LARGEST_P_VALUE))


def _permutation_count(level: float) -> int:
    count = max(_FEWEST_PERMUTATIONS, math.ceil(min(_BEYOND_THE_LEVEL / level, 1e18)) - 1)
    if count > _MOST_PERMUTATIONS:
        raise ValueError(
            f"alpha = {level:g} needs {count:,} permutations a step, and the limit is "
            f"{_MOST_PERMUTATIONS:,}: raise alpha"
        )
    return count
