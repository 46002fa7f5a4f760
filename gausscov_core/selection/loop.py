"""The selection loop. It knows neither where candidates come from nor their loss."""

from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field

from gausscov_core.base.arrays import Bools
from gausscov_core.base.threads import borrowed_threads
from gausscov_core.scoring.base import Proposal, Scorer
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
    stop_reason: str = ""
    # The best column that did not beat noise, and its P-value.
    turned_down: tuple[int, float] | None = None
    # Degrees of freedom, pool and nu at the start, where each step had a threshold on the RSS.
    threshold_basis: tuple[int, int, float] | None = None
    remarks: list[str] = field(default_factory=list)

    def take_step(self, scorer: Scorer, proposal: Proposal, p_value: float) -> None:
        scorer.accept(proposal)
        self.groups.append(proposal.group)
        self.columns.append(proposal.columns)
        self.p_values.append(p_value)
        self.single_p_values.append(float(proposal.single_p_value))
        self.rss.append(scorer.rss)


def steps(
    problem: Problem, scorer: Scorer, rule: StoppingRule, path: Path, available: Bools, pool: int
) -> Iterator[Bools]:
    """Add the best available group to `path` until a `pool` of noise covariates does as well.

    It pauses before each search, so that several selections can share a pass over X.
    """
    path.remarks += rule.remarks
    if problem.is_plain and rule.has_thresholds and not problem.included:
        path.threshold_basis = (scorer.dof, pool, problem.options.nu)
    available = available.copy()
    for group in path.groups:
        available[group] = False
    while True:
        path.stop_reason = _reason_to_stop(problem, scorer, len(path.groups))
        if path.stop_reason:
            return
        yield available
        proposal = rule.best(scorer, available)
        if proposal is None:
            path.stop_reason = "no_candidates"
            return
        p_value = rule.p_value(scorer, proposal, available, pool - len(path.groups))
        if rule.turns_down([*path.p_values, p_value]):
            path.stop_reason = "p_value"
            path.turned_down = (proposal.columns[0], p_value)
            return
        path.take_step(scorer, proposal, p_value)
        available[proposal.group] = False


def _reason_to_stop(problem: Problem, scorer: Scorer, count: int) -> str:
    if scorer.finished:
        return scorer.finished
    if count == problem.options.max_covariates:
        return "max_covariates"
    return "no_degrees_of_freedom" if scorer.dof < 2 else ""


def walk(problem: Problem, scorer: Scorer, rule: StoppingRule, available: Bools, pool: int) -> Path:
    """Return a new path: the included groups, and then all its `steps`."""
    path = enter(problem, scorer, problem.included)
    is_least_squares = problem.options.loss is None and problem.groups.all_single
    is_rough = is_least_squares and problem.candidates.offers_rough_products
    # Passes then use threads of our own, which the idle ones of BLAS would slow down.
    with borrowed_threads() if is_rough else nullcontext():
        for _ in steps(problem, scorer, rule, path, available, pool):
            pass
    return path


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
