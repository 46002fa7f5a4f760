"""Validated data and options of one selection, and the scorer that suits them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import special

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.base.frames import Target, response_values
from gausscov_core.base.pvalues import critical_ratio
from gausscov_core.base.validation import check_count, check_response
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.inputs import as_candidates
from gausscov_core.candidates.standardised import Standardised, standardise
from gausscov_core.candidates.stored import Dense
from gausscov_core.dependence.arguments import checked_rows
from gausscov_core.dependence.model import Part, RowModel, Treated
from gausscov_core.dependence.random_effect import Covariance
from gausscov_core.dependence.whitened import Whitened
from gausscov_core.dependence.whitening import Whitening
from gausscov_core.losses import Loss
from gausscov_core.scoring.absolute import AbsoluteScorer
from gausscov_core.scoring.base import Scorer
from gausscov_core.scoring.dependent import DependentScorer, Search
from gausscov_core.scoring.foresight import MAX_DIRECTIONS, Foresight
from gausscov_core.scoring.least_squares import LeastSquaresScorer, Response
from gausscov_core.scoring.smooth import SmoothScorer
from gausscov_core.scoring.stratified import StratifiedScorer
from gausscov_core.scoring.tall import factored_scorer
from gausscov_core.selection.options import Options, checked, row_keywords_of

# The products of guessed directions take at most this share of the room of X. With room for fewer
# directions than the second number, guessing does not pay.
_SHARE_FOR_GUESSES, _FEWEST_GUESSES = 0.1, 8
# Under `fdr` a selection goes on through weak steps, so its guesses go on to this P-value.
_ALPHA_OF_GUESSES_UNDER_FDR = 0.9
# On dependent rows, a step with a smaller P-value is taken without a new search.
_CLEAR_STEP = 1e-3


@dataclass(frozen=True)
class Problem:
    """`excluded` and `included` hold groups, and `pool` is the q of the first P-value.

    With keywords on rows, `candidates` and `y` are those of `treated`, which `rows` has made.
    """

    candidates: Candidates
    y: Floats
    target: Target
    groups: Groups
    options: Options
    excluded: list[int]
    included: list[int]
    pool: int
    rows: RowModel | None = None
    treated: Treated | None = None

    @property
    def covariance(self) -> Covariance | None:
        """That of the errors, if the selection has to estimate it."""
        return self.treated.covariance if self.treated else None

    @property
    def remarks(self) -> tuple[str, ...]:
        """What every fit should say of the treatment of its rows."""
        return self.treated.remarks if self.treated else ()

    @property
    def given_candidates(self) -> Candidates:
        """The user's X, with all its rows and on its own scale."""
        return self.rows.given if self.rows else self.candidates

    @property
    def is_plain(self) -> bool:
        """Whether it is least squares on single columns, with no covariance to estimate."""
        return self.options.loss is None and self.groups.all_single and not self.covariance

    @property
    def heeds_strata(self) -> bool:
        """Whether it has variants of sex chromosomes, and judges them as `plink2 --glm` does."""
        return bool(self.candidates.strata) and self.is_plain and self.options.null == "gaussian"

    def for_response(self, y: Floats, target: Target) -> "Problem":
        """Return the problem for this response, which has a value for each row of the user's X."""
        if self.rows is None:
            return replace(self, y=y, target=target)
        treated = self.rows.treat(y, self.options.loss)
        _check_treated(treated, self.options)
        return replace(
            self, candidates=treated.candidates, y=treated.y, target=target, treated=treated
        )

    def whitened(self, whitening: Whitening) -> "Problem":
        """Return the ordinary problem that remains once the covariance is taken as known."""
        return replace(
            self,
            candidates=Whitened(self.candidates, whitening),
            y=whitening.apply(self.y[None])[0],
            treated=self.treated and replace(self.treated, covariance=None, parts=()),
        )

    def available(self) -> Bools:
        """Return a new mask of the groups that are not excluded."""
        available = np.ones(self.groups.count, dtype=bool)
        available[self.excluded] = False
        return available

    def standardised(self, vector: Floats | None = None) -> Standardised:
        """Return the columns' means and scales, from a pass that also multiplies by `vector`."""
        excluded = self.columns_of(self.excluded)
        return standardise(self.candidates, self.options.intercept, excluded, vector)

    def columns_of(self, groups: list[int]) -> list[int]:
        return [column for group in groups for column in self.groups.members(group)]

    def scorer(self, source: Standardised | None = None, n_sharing: int = 1) -> Scorer:
        """Return a new scorer. The `n_sharing` selections on one X at a time share a `source`."""
        loss, intercept = (self.treated or self.options).loss, self.options.intercept
        if self.covariance:
            return self.dependent_scorer()
        if loss is None:
            return self._least_squares_scorer(source, n_sharing)
        source = source or self.standardised()
        if isinstance(loss, Loss):
            return SmoothScorer(source, self.y, intercept, self.groups, loss)
        pool = max(self.pool, 1)
        order = min(self.options.nu, pool)
        single_level = float(special.betaincinv(order, pool + 1 - order, self.options.alpha))
        if self.options.null == "permutation":  # its own simulations then decide nothing
            single_level = self.options.alpha
        return AbsoluteScorer(source, self.y, intercept, self.groups, loss, single_level)

    def restricted_to(self, groups: list[int]) -> "Problem":
        """Return the same problem on a copy of these groups alone, renumbered in this order."""
        widths = [len(self.groups.members(group)) for group in groups]
        columns = self.columns_of(groups)
        return replace(
            self,
            candidates=Dense(self.candidates.take(columns).T),
            groups=Groups(len(columns), np.repeat(np.arange(len(groups)), widths)),
            excluded=[],
            included=[groups.index(group) for group in self.included],
        )

    def dependent_scorer(self) -> DependentScorer:
        """Return a new scorer for a problem that has a covariance."""
        assert self.rows and self.treated and self.covariance
        options, everything = self.options, np.arange(self.groups.count)
        searches = [self._search_in(part) for part in self.treated.parts]
        if searches:  # the other columns are covariates, which are few, or constant
            others = np.setdiff1d(everything, np.hstack([each.numbers for each in searches]))
            searches.insert(0, Search(self.covariance, others, None))
        else:
            searches = [Search(self.covariance, everything, self._searcher)]
        level = min(options.fdr or options.alpha, _CLEAR_STEP)
        clear = 0.0 if options.null == "permutation" else level / max(self.pool, 1)
        response = Response.of(self.y, options.intercept)
        fit = (self.candidates, response, options.intercept, self.groups, self.rows.weights)
        return DependentScorer(*fit, searches, clear)

    def _search_in(self, part: Part) -> Search:
        """Return the search among the variants of one part of the genome."""
        numbers = self.groups.containing(part.columns.tolist())
        columns = np.array(self.columns_of(numbers))
        candidates = self.candidates.part(columns)
        chromosomes = set(self.candidates.details(part.columns.tolist())["chromosome"])
        is_apart = set(self.candidates.details(columns.tolist())["chromosome"]) <= chromosomes
        if candidates is None or not is_apart:
            raise ValueError(
                "kinship='estimate' leaves out the tested chromosome, so each of the groups must "
                "lie on one. Pass the kinship as a matrix"
            )
        widths = [len(self.groups.members(group)) for group in numbers]
        groups = Groups(len(columns), np.repeat(np.arange(len(numbers)), widths))
        own = replace(self, candidates=candidates, groups=groups, excluded=[], included=[])
        return Search(part.covariance, np.array(numbers), own._searcher)

    def _searcher(self, whitening: Whitening) -> LeastSquaresScorer:
        whitened, intercept = self.whitened(whitening), self.options.intercept
        response = Response.of(whitened.y, intercept)
        source = whitened.standardised(response.unit)
        is_whole = self.treated is not None and not self.treated.parts
        foresight = whitened._foresight(source, 1) if is_whole else None
        return LeastSquaresScorer(source, response, intercept, self.groups, foresight)

    def _least_squares_scorer(self, source: Standardised | None, n_sharing: int) -> Scorer:
        intercept = self.options.intercept
        needs_the_rows = source is not None or self.options.null == "permutation"
        if not needs_the_rows:
            factored = factored_scorer(self.candidates, self.y, intercept, self.groups)
            if factored:
                return factored
        response = Response.of(self.y, intercept)
        source = source or self.standardised(response.unit)
        foresight = self._foresight(source, n_sharing)
        if self.heeds_strata:
            return StratifiedScorer(source, response, intercept, foresight, self.candidates.strata)
        return LeastSquaresScorer(source, response, intercept, self.groups, foresight)

    def _foresight(self, source: Standardised, n_sharing: int) -> Foresight | None:
        """Return what guesses the coming steps, or None where that would save no pass."""
        direction_bytes = 4 * self.groups.count
        fitting = int(_SHARE_FOR_GUESSES * self.candidates.budget_bytes) // direction_bytes
        capacity = min(fitting, MAX_DIRECTIONS) // n_sharing
        if self.is_plain and self.candidates.offers_rough_products and capacity >= _FEWEST_GUESSES:
            return Foresight(source, self._thresholds, capacity)
        return None

    def _thresholds(self, count: int, depth: int) -> Floats:
        """Return the RSS ratios that up to `depth` steps after the first `count` must beat."""
        options, dof = self.options, len(self.y) - self.options.intercept
        most = min(count + depth, dof - 1, self.pool, options.max_covariates or self.pool)
        if most == options.max_covariates:
            most -= 1  # the products of a last step are never needed
        alpha = options.alpha
        if options.fdr:
            alpha = max(alpha, _ALPHA_OF_GUESSES_UNDER_FDR)
        counts = np.arange(count, most)
        ratios = critical_ratio(alpha, dof - 1 - counts, self.pool - counts, options.nu)
        return np.where(counts < options.min_covariates, 1.0, ratios)


def make_problem(X: Any, y: Any, options: Options, estimated_kinships: Any = None) -> Problem:
    """Return the problem that the user's arguments describe, or say what is wrong with them."""
    options = checked(options)
    candidates = as_candidates(X)
    groups = _groups_of(candidates, options.groups)
    arguments = checked_rows(candidates, row_keywords_of(options))
    excluded = groups.containing(candidates.locate(options.exclude, "exclude"))
    included = groups.containing(candidates.locate(options.include, "include"))
    both = set(excluded) & set(included)
    if both:
        column = candidates.describe(groups.members(min(both))[0])
        raise ValueError(f"{column} is in both exclude and include")
    named = groups.containing(arguments.named_columns)
    excluded += [group for group in named if group not in excluded and group not in included]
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
    problem = Problem(candidates, response, target, groups, options, excluded, included, pool)
    if not arguments.as_keywords():
        return problem
    rows = RowModel(candidates, arguments, problem.columns_of(excluded), estimated_kinships)
    return replace(problem, rows=rows).for_response(response, target)


def _check_treated(treated: Treated, options: Options) -> None:
    try:
        check_response(treated.y, len(treated.y), options.intercept)
    except ValueError as error:
        raise ValueError(f"without the offset and the rows of weight 0, {error}") from None
    in_the_way = [name for name in ("prune", "lookahead") if getattr(options, name)]
    in_the_way += ["null='permutation'"] * (options.null == "permutation")
    if treated.parts and in_the_way:
        raise ValueError(
            f"kinship='estimate' cannot be combined with {in_the_way[0]} on genotypes: each "
            "chromosome is judged against a kinship of its own. Pass the kinship as a matrix"
        )


def _groups_of(candidates: Candidates, labels: Any) -> Groups:
    """Return the groups of the candidates. `labels` are the user's, one for each given column."""
    if labels is None:
        return Groups(candidates.shape[1], candidates.group_labels())
    of_given_columns = Groups(candidates.n_given_columns, labels)  # this also checks them
    if candidates.sources is None:
        return of_given_columns
    return Groups(candidates.shape[1], np.array(list(labels), dtype=object)[candidates.sources])
