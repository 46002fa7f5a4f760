"""What the guard says, with the remedy that works at each door."""

import shlex
from collections.abc import Mapping, Sequence

import numpy as np

from gausscov_core.dependence.model import Treated
from gausscov_core.extensions.sex_chromosomes import heeds_strata
from gausscov_core.fit import IN_DOUBT
from gausscov_core.losses import L1
from gausscov_core.options import Options
from gausscov_core.selection.problem import Problem

MISFIT = (
    "y is skewed, heavy-tailed or a rare event, and so are columns of X: shuffled copies of y pass "
    "these P-values too often, so the selection may be noise"
)
APPROXIMATION_FAILS = (
    "this loss has approximate P-values, which are too small for skewed columns or few cases: a "
    "selected covariate does no better than shuffled ones, so it may be noise"
)
CHANCE_SEPARATION = (
    "the classes are separated, but shuffled columns do as well as a covariate that this "
    "needs, so the separation may be chance and is no finding"
)
GRAPH_MISFIT = (
    "columns of X are skewed, heavy-tailed or mostly equal: shuffled copies of them are joined too "
    "often, so edges may be noise"
)
STAND_INS = (
    "a selected covariate has a close stand-in among the other columns. If that is the real one, "
    "the selection counts as false, so the rate may be far above fdr"
)
FORCED = (
    "min_covariates forced steps that overfit the residual, so the P-values after pruning are too "
    "small and the selection may be noise"
)
WILD = (
    "is extreme in most columns, and the selection rests on it, so it may be noise. Check that "
    "row, or leave it out"
)
NEIGHBOURS = (
    "neighbouring rows are alike, both in the residual and in a selected covariate, as in a series "
    "or in sorted clusters. The P-values are then too small, and the selection may be noise"
)
UNEQUAL_SCALES = (
    "some rows vary more than others, both in the residual and in most columns, as in batches of "
    "unequal scale. The P-values are then too small, and the selection may be noise"
)
INFLATED = (
    "most columns fit the residual better than chance allows. Either many weak signals remain, or "
    "rows depend on each other, and then the selection may be noise"
)
NEAR_ROWS = (
    "rows that are close in the other columns are alike, both in y and in a selected covariate, as "
    "in an inner or a crossed grouping. The P-values are then too small, and the selection may be "
    "noise"
)
RISING = (
    "y only rises or falls, and neighbouring rows are alike in a selected covariate beyond that. "
    "In a series the P-values are then too small, and the selection may be noise"
)
_MOST_NAMED = 3
PERMUTE = "Use null='permutation' (--null permutation)"
TRANSFORM = "Pass normal_scores(X) in place of X"
SERIAL = (
    "Use serial=True (--serial) if the rows are a series, or clusters (--clusters) if they come in "
    "groups"
)
DIFFERENCES = "If it is one, select on the differences of y and X"
DESCRIBE_ROWS = (
    "Use clusters, kinship, serial or weights (--clusters, --kinship, --serial, --weights) to say "
    "how the rows belong together"
)
WEIGHTS = "Use weights (--weights) for the rows' inverse variances"
OTHER_GROUPING = "Average the rows of each inner group, or include a crossed one as a category"


def wild_row(row: int, treated: Treated | None = None) -> str:
    if treated and treated.given_rows is not None:
        row = int(treated.given_rows[row])
    whole = "the cluster of " if treated and treated.n_clusters else ""
    return f"{whole}row {row + 1} of the data {WILD}"


def in_doubt(problem: Problem, p_values: Mapping[int, float], basis: str) -> str:
    """Return the sentence that names these groups, each with the P-value that it has by `basis`."""
    name = problem.given_candidates.name
    named = [f"{name(problem.groups.members(g)[0])} ({p:.2g})" for g, p in p_values.items()]
    more = f" and {len(named) - _MOST_NAMED} more" if named[_MOST_NAMED:] else ""
    return f"{IN_DOUBT}, with P {basis}: {', '.join(named[:_MOST_NAMED])}{more}"


def dependent_rows(sign: str, detail: str, remedy: str, is_whitened: bool) -> str:
    """Return the doubt for a sign of dependence."""
    return f"{'even after whitening, ' * is_whitened}{sign}{detail}. {remedy}"


def grouped_rows(columns: list[str]) -> tuple[str, str]:
    """Return the sign and its remedy."""
    names = " or ".join(map(repr, columns[:_MOST_NAMED]))
    sign = (
        f"rows with the same {names} are alike, both in y and in a selected covariate. The "
        "P-values are then too small, and the selection may be noise"
    )
    return sign, f"Use clusters={columns[0]!r} (--clusters {shlex.quote(columns[0])})"


def usable(remedy: str, options: Options, takes_rows: bool) -> str:
    """Return a remedy for the rows in the form that this selection would accept."""
    if remedy in (DIFFERENCES, OTHER_GROUPING):
        return remedy
    if options.kinship is not None and remedy != WEIGHTS:
        return "Check that the kinship holds all that the rows share"
    if options.clusters is not None and remedy.startswith("Use clusters="):
        return f"{remedy} if it lies within the given one. If they cross, include it as a category"
    if options.serial and remedy in (SERIAL, DESCRIBE_ROWS, WEIGHTS):
        return "If the series has gaps, fill them with rows of weight 0. Else check your keywords"
    if options.clusters is not None and remedy == DESCRIBE_ROWS:
        return OTHER_GROUPING
    if not takes_rows:
        return f"{remedy}, in stepwise"
    refuses_weights = isinstance(options.loss, L1) or options.null == "permutation"
    if options.loss is not None and (remedy != WEIGHTS or refuses_weights):
        return f"{remedy}, together with loss='squared'"
    return remedy


def forced(options: Options) -> str:
    can_look_ahead = options.loss is None
    return FORCED + ". Use lookahead=True (--lookahead) in their place" * can_look_ahead


def stand_ins(options: Options) -> str:
    advice = ". See which columns could be the real ones with stand_ins (--stand-ins)"
    return STAND_INS + advice * (options.loss is None)


def about_sex_chromosomes(problem: Problem, found: Sequence[int], jointly: bool) -> str | None:
    """Return the doubt about a variant of X or Y that was judged like any other column."""
    if heeds_strata(problem) and not jointly:
        return None
    for stratum in problem.given_candidates.strata:
        if np.isin(problem.columns_of(list(found)), stratum.columns).any():
            return (
                f"a variant of chromosome {stratum.chromosome} was judged on all samples, and not "
                "given sex or on the males, so it may be noise. Only plain least squares does "
                "that. Include SEX, and select within one sex for Y"
            )
    return None


def remedy_for(options: Options) -> str:
    """Return the remedy for a selection with these options. Some rule permutations out."""
    has_weighted_scores = options.weights is not None and options.loss is not None
    if options.pool_size is not None or has_weighted_scores or isinstance(options.kinship, str):
        return TRANSFORM
    in_the_way = [name for name in ("lookahead", "prune") if getattr(options, name)]
    return f"{PERMUTE} without {' and '.join(in_the_way)}" if in_the_way else PERMUTE
