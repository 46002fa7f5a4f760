"""The guard of the finished fits of one problem."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from itertools import chain
from typing import Any

import numpy as np

from gausscov_core.assembly import scorer_for, select
from gausscov_core.base.arrays import blocks
from gausscov_core.candidates.standardised import Standardised
from gausscov_core.extensions.rows import whitened
from gausscov_core.fit import Fit, warn_of
from gausscov_core.guard import doubts, limits
from gausscov_core.guard.rows import RowCheck, Sign
from gausscov_core.guard.shape import inflation
from gausscov_core.guard.steps import StepCheck
from gausscov_core.scoring.base import Scorer
from gausscov_core.scoring.span import Span
from gausscov_core.selection.problem import Problem


class Guard:
    """The fits of one problem share its checks, and a doubt about one holds for all later ones."""

    def __init__(
        self,
        problem: Problem,
        source: Standardised | None = None,
        remedy: str | None = None,
        allowed_share: float = 0.0,
        takes_rows: bool = True,
    ) -> None:
        """A `source` that is at hand spares a pass over X.

        A step is doubted if a share of the shuffles does as well. That is the selection's own
        level, at least 5%, and at least `allowed_share`. `takes_rows` is False for a procedure
        that refuses the keywords on rows.
        """
        self._problem, self._source = problem, source
        self._remedy = remedy or doubts.remedy_for(problem.options)
        level = problem.options.fdr or problem.options.alpha
        self._allowed_share = max(level, limits.LEVEL, allowed_share)
        self._doubt_about_steps: str | None = None
        self._doubt_about_rows: str | None = None
        self._inflations: dict[frozenset[int], float] = {}
        self._n_examined = 0
        self._takes_rows = takes_rows
        # A selection may survive a sign of dependence, and the next one not.
        self._rows_need_a_look = True
        self._has_only_the_sandwich = False

    def checked(self, fit: Fit, scorer: Scorer, was_forced: bool = False) -> Fit:
        """Return a fit of stepwise selection with any doubts among its notes, and warn of them.

        `scorer` has just taken its steps. `was_forced` if it was pruned from steps that
        `min_covariates` had let in.
        """
        options = self._problem.options
        n_included = len(self._problem.included)
        found = self._groups_in(fit)[n_included:]
        p_values = list(dict(zip(fit.steps.tolist(), fit.p_values, strict=True)).values())
        # Steps that only min_covariates let in claim nothing.
        claimed = list(found)
        while (
            claimed and not options.fdr and p_values[n_included + len(claimed) - 1] >= options.alpha
        ):
            claimed.pop()
        notes = [doubts.forced(options)] if found and was_forced else []
        jointly = options.prune or fit.stop_reason == "lookahead"
        notes += self.doubts_about(claimed, jointly, scorer)
        if found and options.fdr and self._has_close_stand_in(found):
            notes.append(doubts.stand_ins(options))
        return with_doubts(fit, notes, after=scorer.notes)

    def checked_set(self, fit: Fit) -> Fit:
        """Return `checked` for a fit in which each covariate was judged given all the others."""
        return with_doubts(fit, self.doubts_about(self._groups_in(fit), jointly=True))

    def doubts_about(
        self,
        found: Sequence[int],
        jointly: bool = False,
        scorer: Scorer | None = None,
        looks_at_rows: bool = True,
    ) -> list[str]:
        """Return the doubts about these groups, which entered in this order after the included.

        Parameters
        ----------
        jointly : each was judged given all the others, and not only given those before it.
        scorer : one that has just taken these steps, if there is one.
        """
        options = self._problem.options
        found = list(found)
        if not found or (options.alpha == 1 and not options.fdr):  # no P-value decided anything
            return []
        doubt_about_sex = doubts.about_sex_chromosomes(self._problem, found, jointly)
        if self._problem.has_dependent_rows and scorer is not None:
            # From now on the data are those that the first selection has whitened.
            self._problem = whitened(self._problem, scorer.whitening())
            self._source = None
        self._n_examined += 1
        if self._rows_need_a_look and looks_at_rows:
            self._doubt_about_rows = self._look_at_rows(found, jointly, scorer)
        if not self._doubt_about_steps and (examined := self._worth_examining(found, jointly)):
            self._doubt_about_steps = self._steps.doubt(examined, jointly, scorer)
        if self._steps.has_wild_row:  # which alone makes all columns look alike
            self._doubt_about_rows = None
        if self._doubt_about_steps and self._has_only_the_sandwich:  # which skewed data move too
            self._doubt_about_rows = None
        return list(
            filter(None, [self._doubt_about_rows, self._doubt_about_steps, doubt_about_sex])
        )

    def take_note_of(self, scorer: Scorer, groups: Sequence[int]) -> None:
        """Keep what the scorer knows after these groups, which may later spare a pass over X."""
        statistics = scorer.running_statistics()
        if statistics is not None:
            self._inflations[frozenset(groups)] = float(inflation(statistics))

    @cached_property
    def _steps(self) -> StepCheck:
        return StepCheck(self._problem, self._source, self._remedy, self._allowed_share)

    def _groups_in(self, fit: Fit) -> list[int]:
        return self._problem.groups.containing(fit._candidate_indices.tolist())

    def _worth_examining(self, found: list[int], jointly: bool) -> list[int]:
        if jointly:
            return found if self._n_examined <= limits.MOST_SETS else []
        if self._n_examined == 1:
            return found
        # The first steps of all selections have one residual, so they share their shuffles.
        return found[:1] if self._steps.first_residual_is_irregular else []

    def _look_at_rows(self, found: list[int], jointly: bool, scorer: Scorer | None) -> str | None:
        problem, steps = self._problem, self._steps
        if jointly and scorer is None:  # such a set may leave signals, which would look the same
            scorer = scorer_for(problem, self._source)
            found = select(problem, scorer).groups

        @cache
        def span() -> Span:
            return steps.span_of(found)[0]

        if scorer is None:
            residual, norm, _ = span().project(steps.response.unit, steps.response.noise)
            residual = residual * (norm > 0)
        else:
            residual = np.zeros(len(problem.y)) if scorer.finished else scorer.residual_in_rows()
            self.take_note_of(scorer, [*problem.included, *found])
        running = self._inflations.get(frozenset([*problem.included, *found]))
        check = RowCheck(problem, found, residual, span, lambda: steps.source, running)
        self._rows_need_a_look = False
        signs = chain(check.signs(_columns_beside(problem)), check.signs_among_few_columns())
        level = problem.options.fdr or problem.options.alpha
        if problem.options.loss is not None:  # its steps are retraced by another loss
            level = min(level, limits.CLEAR)
        for sign in signs:
            p_values = dict(zip(found, sign.p_values().tolist(), strict=True)) if found else {}
            failing = {group: p_value for group, p_value in p_values.items() if p_value >= level}
            # The members of a set are not those of the selection that was looked at.
            if failing or jointly or not sign.is_fully_allowed_for:
                self._rows_need_a_look, self._has_only_the_sandwich = False, sign.is_by_sandwich
                return self._worded(sign, failing or p_values)
            self._rows_need_a_look = self._n_examined < limits.MOST_SETS
        return None

    def _worded(self, sign: Sign, p_values: dict[int, float]) -> str:
        problem = self._problem
        weakest_first = dict(sorted(p_values.items(), key=lambda each: -each[1]))
        detail = (
            doubts.in_doubt(problem, weakest_first, "once that is allowed for") if p_values else ""
        )
        remedy = doubts.usable(sign.remedy, problem.options, self._takes_rows)
        is_whitened = problem.treated is not None and problem.treated.model.whitens
        return doubts.dependent_rows(sign.text, detail, remedy, is_whitened)

    def _has_close_stand_in(self, found: Sequence[int]) -> bool:
        problem, source = self._problem, self._steps.source
        chosen = problem.columns_of(found)
        is_other = source.scales > 0
        is_other[[*chosen, *problem.columns_of(problem.included)]] = False
        is_rough = problem.candidates.offers_rough_products
        multiply = source.rough_products if is_rough else source.products
        for part in blocks(len(chosen), len(is_other)):
            columns = source.take(chosen[part])
            if problem.options.intercept:
                columns -= columns.mean(axis=1, keepdims=True)
            if (np.abs(multiply(columns)[:, is_other]) >= limits.CLOSE_CORRELATION).any():
                return True
        return False


def _columns_beside(problem: Problem) -> Mapping[str, Any]:
    """Return those that may name a grouping. Beside `clusters`, a frame's excluded ones may too."""
    given = problem.given_candidates
    frame = getattr(given, "frame", None)
    if frame is None or problem.options.clusters is None:
        return given.row_facts
    excluded = {given.given_column(index) for index in problem.columns_of(problem.excluded)}
    return {str(frame.columns[j]): frame.iloc[:, j].astype(object) for j in sorted(excluded)}


def with_doubts(fit: Fit, found: Sequence[str], after: Sequence[str] = ()) -> Fit:
    """Warn of the doubts, and return the fit with them in its notes, `after` some of those."""
    if not found:
        return fit
    warn_of(found)
    return replace(fit, notes=tuple(dict.fromkeys([*after, *found, *fit.notes])))
