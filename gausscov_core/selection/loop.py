"""The general selection loop. It knows neither where candidates come from nor their loss."""

from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from gausscov_core.base.arrays import Bools, Floats
from gausscov_core.base.threads import borrowed_threads
from gausscov_core.candidates.recipes import file_facts_of, recipe_for
from gausscov_core.dependence.whitened import Whitened
from gausscov_core.fit import Fit
from gausscov_core.losses import Loss, name_of_loss
from gausscov_core.scoring.base import Proposal, Scorer
from gausscov_core.scoring.dependent import DependentScorer
from gausscov_core.scoring.refitting import RefittingScorer
from gausscov_core.selection.doubts import warn_of
from gausscov_core.selection.problem import Problem
from gausscov_core.selection.stopping import StoppingRule


@dataclass
class Path:
    """The steps of one selection."""

    initial_rss: float
    groups: list[int] = field(default_factory=list)
    columns: list[list[int]] = field(default_factory=list)
    p_values: list[float] = field(default_factory=list)
    single_p_values: list[float] = field(default_factory=list)
    rss: list[float] = field(default_factory=list)
    # Those before each step, for the guard. Least squares keeps none, since it can recompute them.
    scores: list[Floats] = field(default_factory=list)
    stop_reason: str = ""
    turned_down: tuple[int, float] | None = None
    threshold_basis: tuple[int, int, float] | None = None
    # Both become notes of the fit, and a doubt also a warning.
    remarks: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def take_step(self, scorer: Scorer, proposal: Proposal, p_value: float) -> None:
        if isinstance(scorer, RefittingScorer):
            self.scores.append(scorer.residual_space()[1])
        scorer.accept(proposal)
        self.groups.append(proposal.group)
        self.columns.append(proposal.columns)
        self.p_values.append(p_value)
        self.single_p_values.append(float(proposal.single_p_value))
        self.rss.append(scorer.rss)


def enter(problem: Problem, scorer: Scorer, groups: list[int]) -> Path:
    """Return a new path of these groups. None was searched for, so each has a single P-value."""
    scorer.restart()
    path = Path(scorer.rss)
    for group in groups:
        if scorer.finished:
            break
        proposal = scorer.propose(group)
        if proposal is None:
            column = problem.candidates.describe(problem.groups.members(group)[0])
            raise ValueError(
                f"cannot include {column}: it is constant, a combination of the columns before "
                "it, or one too many for the rows"
            )
        path.take_step(scorer, proposal, proposal.single_p_value)
    return path


def retraced(problem: Problem, scorer: Scorer, path: Path) -> Path:
    """Return a path of the whitened problem with the RSS of `problem`, whose scorer walks it."""
    walked = enter(problem, scorer, path.groups)
    return replace(path, initial_rss=walked.initial_rss, rss=walked.rss, threshold_basis=None)


def select(problem: Problem, scorer: Scorer, available: Bools, pool: int) -> Path:
    """Return the path that adds the best available group until a `pool` of noise does as well."""
    path = enter(problem, scorer, problem.included)
    is_least_squares = problem.options.loss is None and problem.groups.all_single
    is_rough = is_least_squares and problem.candidates.offers_rough_products
    # Passes then use threads of our own, which the idle ones of BLAS would slow down.
    with borrowed_threads() if is_rough else nullcontext():
        for _ in steps(problem, scorer, path, available, pool):
            pass
    return path


def steps(
    problem: Problem, scorer: Scorer, path: Path, available: Bools, pool: int
) -> Iterator[Bools]:
    """Extend `path`. It pauses before each search, so that several selections can share a pass."""
    options, rule = problem.options, StoppingRule(problem)
    path.remarks += rule.remarks
    has_threshold = options.null == "gaussian" and options.fdr is None
    if problem.is_plain and has_threshold and not problem.included:
        path.threshold_basis = (scorer.dof, pool, options.nu)
    available = available.copy()
    available[path.groups] = False
    while True:
        reason = _reason_to_stop(problem, scorer, len(path.groups))
        if reason:
            break
        yield available
        proposal = rule.best(scorer, available)
        if proposal is None:
            reason = "no_candidates"
            break
        p_value = rule.p_value(scorer, proposal, available, pool - len(path.groups))
        if rule.turns_down([*path.p_values, p_value]):
            reason, path.turned_down = "p_value", (proposal.columns[0], p_value)
            break
        path.take_step(scorer, proposal, p_value)
        available[proposal.group] = False
    path.stop_reason = reason


def _reason_to_stop(problem: Problem, scorer: Scorer, count: int) -> str | None:
    if scorer.finished:
        return scorer.finished
    if count == problem.options.max_covariates:
        return "max_covariates"
    return "no_degrees_of_freedom" if scorer.dof < 2 else None


def to_fit(problem: Problem, scorer: Scorer, path: Path) -> Fit:
    """Return `path` as a fit, and warn of its doubts. `scorer` must just have walked that path."""
    indices = [column for columns in path.columns for column in columns]
    widths = [len(columns) for columns in path.columns]
    step_of_column = np.repeat(np.arange(len(widths)), np.array(widths, dtype=np.int64))
    slopes, intercept = scorer.coefficients()
    next_index, next_p_value = path.turned_down or (None, None)
    warn_of([*scorer.notes, *path.doubts])
    origin = origin_of(problem, indices, scorer.averages(), next_index)
    loss = problem.options.loss
    if origin["_details"]:  # geneticists compare this with their own threshold
        origin["_details"]["single_p_value"] = [path.single_p_values[k] for k in step_of_column]
    return Fit(
        **origin,
        steps=step_of_column + 1,
        p_values=np.array(path.p_values)[step_of_column],
        rss=np.array(path.rss)[step_of_column],
        initial_rss=path.initial_rss,
        coef=slopes,
        intercept=intercept,
        stop_reason=path.stop_reason,
        next_p_value=next_p_value,
        notes=tuple(dict.fromkeys([*scorer.notes, *path.doubts, *path.remarks, *problem.remarks])),
        dependence=scorer.estimates if isinstance(scorer, DependentScorer) else None,
        _inverse_link=loss.inverse_link if isinstance(loss, Loss) else None,
        _threshold_basis=path.threshold_basis,
    )


def origin_of(
    problem: Problem, indices: list[int], averages: Floats, next_index: int | None
) -> dict[str, Any]:
    """Return the fields of a `Fit` that say where its covariates came from, and by what options."""
    candidates, options, rows = problem.given_candidates, problem.options, problem.rows
    if isinstance(problem.candidates, Whitened):
        averages = candidates.take(np.array(indices, dtype=np.int64)).mean(axis=1)
    chosen, sources = np.array(indices, dtype=np.int64), candidates.sources
    return {
        "indices": chosen if sources is None else sources[chosen],
        "names": [candidates.name(index) for index in indices],
        "next_index": None if next_index is None else candidates.given_column(next_index),
        "next_name": None if next_index is None else candidates.name(next_index),
        "alpha": options.alpha,
        "_n_columns": candidates.shape[1],
        "_has_labels": candidates.labels is not None,
        "_n_given_steps": len(problem.included),
        "_excluded": tuple(problem.columns_of(problem.excluded)),
        "_has_intercept": options.intercept,
        "_is_least_squares": options.loss is None,
        "_recipe": recipe_for(candidates, indices, averages),
        "_dummy_indices": None if sources is None else chosen,
        "_details": candidates.details(indices) or None,
        "_target": problem.target,
        "_loss_name": name_of_loss(options.loss),
        "_file_facts": file_facts_of(candidates),
        "_rows": rows and rows.arguments.as_keywords(),
        "_offset_name": rows and rows.arguments.offset_name,
        "_estimated_kinships": rows and rows.estimated_kinships,
    }
