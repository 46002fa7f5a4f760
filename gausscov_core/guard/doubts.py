"""What the guard says, with the remedy that works at each door."""

import shlex
from collections.abc import Sequence

import numpy as np

from gausscov_core.dependence.model import Treated
from gausscov_core.extensions.genotypes.sex_chromosomes import heeds_strata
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
    "the selection counts as false, so the rate may be far above fdr. See which columns could be "
    "the real ones with stand_ins (--stand-ins)"
)
FORCED = (
    "min_covariates forced steps that overfit the residual, so the P-values after pruning are too "
    "small and the selection may be noise. Use lookahead=True (--lookahead) in their place"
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
DESCRIBE_ROWS = (
    "clusters, kinship, serial or weights (--clusters, --kinship, --serial, --weights) to say how "
    "the rows belong together"
)
_MOST_NAMED = 3
PERMUTE = "Use null='permutation' (--null permutation)"
TRANSFORM = "Pass normal_scores(X) in place of X"


def wild_row(row: int, treated: Treated | None = None) -> str:
    if treated and treated.given_rows is not None:
        row = int(treated.given_rows[row])
    whole = "the cluster of " if treated and treated.n_clusters else ""
    return f"{whole}row {row + 1} of the data {WILD}"


def dependent_rows(sign: str, is_whitened: bool) -> str:
    """Return the doubt for a sign of dependence."""
    if is_whitened:
        return f"even after whitening, {sign}. Check your use of {DESCRIBE_ROWS}"
    return f"{sign}. Use {DESCRIBE_ROWS}"


def grouped_rows(columns: list[str], is_whitened: bool) -> str:
    names = " or ".join(map(repr, columns[:_MOST_NAMED]))
    first = columns[0]
    sign = (
        f"rows with the same {names} are alike, both in y and in a selected covariate. The "
        "P-values are then too small, and the selection may be noise"
    )
    example = f"clusters={first!r} (--clusters {shlex.quote(first)})"
    return f"{dependent_rows(sign, is_whitened)}, such as {example}"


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
