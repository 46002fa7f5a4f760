"""P-values and prediction error for covariates chosen by any method."""

from dataclasses import dataclass, replace
from itertools import combinations, product
from math import comb
from typing import Any, Unpack

import numpy as np

from gausscov_core.assembly import problem_on_all_columns, scorer_for
from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.pvalues import pooled_p_value, single_p_value
from gausscov_core.base.validation import check_count
from gausscov_core.candidates.groups import Groups, solve_grams
from gausscov_core.candidates.standardised import Standardised, standardise
from gausscov_core.dependence.arguments import RowKeywords, refuse_rows
from gausscov_core.extensions.settling import scorer_given, settled
from gausscov_core.fit import warn_of
from gausscov_core.guard.doubts import TRANSFORM
from gausscov_core.guard.fits import Guard
from gausscov_core.inference.regression import (
    Regression,
    block_regression,
    by_given_columns,
    regression_on,
)
from gausscov_core.selection.loop import enter
from gausscov_core.selection.problem import Problem

MAX_POST_SELECTION_SUBSETS = 2_000_000
# A row whose leverage is nearer to 1 than this is fitted whatever its value.
_LEAST_FREEDOM = 1e-12


@dataclass(frozen=True, eq=False, kw_only=True)
class PostSelection:
    """The covariates that stand, by index, with their smallest P-value and the subset giving it."""

    indices: Ints
    p_values: Floats
    subsets: list[tuple[int, ...]]
    notes: tuple[str, ...] = ()


def block_p_value(
    X: Any, y: Any, block: Any, given: Any = (), **rows: Unpack[RowKeywords]
) -> float:
    """Return the chance that Gaussian noise in place of a block of columns lowers the RSS as far.

    It is exact for any X and y, and equals the P-value of the F-test. With the RSS ss0 without the
    block and ss1 with it, and I the regularised incomplete beta function::

        P = I(ss1 / ss0; (n - m - 1 - g) / 2, g / 2)

    Parameters
    ----------
    X, y : array-like
        The candidates and the response, as for `stepwise`.
    block : list of int or str
        The g columns to judge together.
    given : list of int or str, optional
        The m columns that are in the fit already, beside the intercept.
    **rows
        `weights`, `clusters`, `kinship`, `serial` and `offset`, as for `stepwise` (our extension).
        Their covariance is estimated without the block.

    Returns
    -------
    float
        The P-value. It does not allow for a search for the block.

    References
    ----------
    Davies and Dümbgen (2019), A Model-free Approach to Linear Least Squares Regression,
    arXiv:1906.01990, Theorem 2.1.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((30, 3))
    >>> y = X[:, 0] + rng.standard_normal(30)
    >>> gc.block_p_value(X, y, block=[0, 1], given=[2]) < 0.01
    True
    """
    regression, n_given = block_regression(X, y, block, given, rows)
    if (problem := regression.dependent_problem) is not None:
        return _block_on_dependent_rows(problem, regression, n_given)
    gains = (regression.y @ regression.basis[:, 1 + n_given :]) ** 2
    ratio = regression.rss / (regression.rss + gains.sum())
    return float(single_p_value(ratio, regression.dof, len(gains)))


def _block_on_dependent_rows(problem: Problem, regression: Regression, n_given: int) -> float:
    """The block is one group, and is judged as a step of the selection would be."""
    labels = np.arange(problem.candidates.shape[1])
    labels[regression.indices[n_given:]] = regression.indices[n_given]
    groups = Groups(len(labels), np.unique(labels, return_inverse=True)[1])
    grouped = replace(problem, groups=groups)
    (block,) = groups.containing(regression.indices[n_given:])
    proposal = scorer_given(grouped, groups.containing(regression.indices[:n_given])).propose(block)
    return proposal.single_p_value if proposal else 1.0


def subset_p_values(
    X: Any, y: Any, columns: Any, pool_size: int | None = None, **rows: Unpack[RowKeywords]
) -> Floats:
    """Return a P-value for each member of a subset, however the subset was chosen.

    Each of the k members is judged given the others, against the best of q - k + 1 noise
    covariates. If u is the P-value of its t-test::

        P = 1 - (1 - u)^(q - k + 1)

    Parameters
    ----------
    X, y : array-like
        The candidates and the response, as for `stepwise`.
    columns : list of int or str
        The selected columns, by 0-based index or by name. A column of categories has one
        P-value, from the F-test of its dummies.
    pool_size : int, optional
        The q above. By default it is the width of X. With k, the P-values are the t-test's.
    **rows
        `weights`, `clusters`, `kinship`, `serial` and `offset`, as for `stepwise` (our extension).
        Their covariance is estimated without the tested column.

    Returns
    -------
    ndarray of shape (k,)
        The P-values, in the order of `columns`.

    References
    ----------
    Davies (2017), Stepwise Choice of Covariates in High Dimensional Regression,
    arXiv:1610.05131, section 4.1.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 1000))
    >>> y = 3 * X[:, 7] - 2 * X[:, 99] + rng.standard_normal(60)
    >>> (gc.subset_p_values(X, y, [7, 99, 5]) < 0.01).tolist()
    [True, True, False]
    """
    regression = regression_on(X, y, columns, rows)
    singles = regression.single_p_values()
    if (problem := regression.dependent_problem) is not None:
        chosen = problem.candidates.locate(columns, "columns")
        for position, tested in enumerate(chosen):
            others = [j for j in chosen if j != tested]
            if proposal := scorer_given(problem, others).propose(tested):
                singles[position] = proposal.single_p_value
    k = len(regression.members)
    q = regression.candidates.n_given_columns if pool_size is None else pool_size
    return pooled_p_value(singles, check_count(q, "pool_size", k) - k + 1)


def cross_validation_error(X: Any, y: Any, columns: Any, **rows: Unpack[RowKeywords]) -> float:
    """Return the leave-one-out error of least squares on fixed columns.

    It is optimistic if the same rows chose the columns. With residuals r and leverages h::

        error = sqrt(mean((r / (1 - h))^2))

    Parameters
    ----------
    X, y : array-like
        The candidates and the response, as for `stepwise`.
    columns : list of int or str
        The selected columns, by 0-based index or by name.
    **rows
        The keywords on weighted or dependent rows are refused.

    Returns
    -------
    float
        The root mean squared error.

    References
    ----------
    Davies (2018), Lasso, knockoff and Gaussian covariates: a comparison,
    arXiv:1805.01862, section 3.2.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 1000))
    >>> y = 3 * X[:, 7] - 2 * X[:, 99] + rng.standard_normal(60)
    >>> round(gc.cross_validation_error(X, y, [7, 99]))  # the noise has a deviation of 1
    1
    """
    refuse_rows(
        rows,
        "cross_validation_error",
        "it leaves out single rows, which must be alike. Use scikit-learn's GroupKFold or "
        "TimeSeriesSplit with an estimator",
    )
    regression = Regression(X, y, columns)
    freedom = 1 - (regression.basis**2).sum(axis=1)
    if freedom.min() < _LEAST_FREEDOM:
        raise ValueError(f"row {np.argmin(freedom) + 1} alone determines a coefficient of columns")
    return float(np.sqrt(np.mean((regression.residuals / freedom) ** 2)))


def post_selection(
    X: Any,
    y: Any,
    columns: Any,
    alpha: float = 0.05,
    max_size: int = 3,
    extend: bool = False,
    *,
    guard: bool = True,
    **rows: Unpack[RowKeywords],
) -> PostSelection:
    """Find which of another method's covariates beat noise in some small subset.

    A column stands if it is in a subset of `columns` whose members all have `subset_p_values`
    below `alpha`. For larger sets, pass the chosen columns to `stepwise` with `pool_size`.

    Parameters
    ----------
    X, y : array-like
        The candidates and the response, as for `stepwise`.
    columns : list of int or str
        What the other method selected, such as a lasso.
    alpha : float, default 0.05
        Each member's P-value must be below this.
    max_size : int, default 3
        The size of the largest subsets.
    extend : bool, default False
        Let the last member of each subset be the best of all columns of X.
    guard : bool, default True
        Our extension. Check the result, and warn where its P-values may be too small. False gives
        the same result sooner.
    **rows
        `weights`, `clusters`, `kinship`, `serial` and `offset`, as for `stepwise` (our extension).
        One estimate of their covariance holds for all subsets.

    Returns
    -------
    PostSelection
        `indices` are the columns that stand, `p_values` their smallest P-values, `subsets` the
        subsets that give those, and `notes` any warnings.

    References
    ----------
    Davies (2018), Lasso, knockoff and Gaussian covariates: a comparison,
    arXiv:1805.01862, section 3.2.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 1000))
    >>> y = 3 * X[:, 7] - 2 * X[:, 99] + rng.standard_normal(60)
    >>> gc.post_selection(X, y, [5, 6, 7, 99]).indices.tolist()
    [7, 99]
    """
    problem = by_given_columns(
        settled(problem_on_all_columns(X, y, rows, alpha=alpha, guard=guard))
    )
    candidates = problem.candidates
    n, q = candidates.shape[0], candidates.n_given_columns
    chosen = sorted(candidates.locate(columns, "columns"))
    sizes = range(1, min(check_count(max_size, "max_size", 1), n - 2) + 1)
    total = sum(comb(len(chosen), size) for size in sizes)
    if total > MAX_POST_SELECTION_SUBSETS:
        raise ValueError(
            f"columns has {total:,} subsets, but the limit is {MAX_POST_SELECTION_SUBSETS:,}: "
            "lower max_size, or use stepwise with pool_size"
        )
    source = standardise(candidates, centre=True)
    best: dict[int, tuple[float, tuple[int, ...]]] = {}
    for size in sizes:
        listed = _extended(problem, chosen, size) if extend else list(combinations(chosen, size))
        if not listed:
            continue
        singles = _member_p_values(problem, source, np.array(listed))
        p_values = pooled_p_value(singles, q - size + 1)
        for row in np.flatnonzero((p_values < alpha).all(axis=1)):
            for column, p_value in zip(listed[row], p_values[row].tolist(), strict=True):
                best[column] = min(best.get(column, (1.0, ())), (p_value, listed[row]))
    standing = sorted(set(best) & set(chosen))
    notes: list[str] = []
    if problem.options.guard:
        shared = Guard(problem, source, TRANSFORM)
        weakest_first = sorted((best[column] for column in standing), reverse=True)
        for subset in dict.fromkeys(subset for _, subset in weakest_first):
            notes = shared.doubts_about(subset, jointly=True)
    warn_of(notes)
    return PostSelection(
        indices=np.array(standing, dtype=np.int64),
        p_values=np.array([best[column][0] for column in standing]),
        subsets=[best[column][1] for column in standing],
        notes=(*notes, *problem.remarks),
    )


def _extended(problem: Problem, chosen: list[int], size: int) -> list[tuple[int, ...]]:
    """Return the subsets of `size` whose last member is the best of all columns."""
    if size == 1:
        return [(column,) for column in chosen]
    scorer = scorer_for(problem)
    subsets = []
    for start in combinations(chosen, size - 1):
        try:
            enter(problem, scorer, list(start))
        except ValueError:  # dependent columns form no valid subset
            continue
        if not scorer.finished and (last := scorer.best(problem.available())):
            subsets.append((*start, last.group))
    return subsets


def _member_p_values(problem: Problem, source: Standardised, subsets: Ints) -> Floats:
    """Return the single P-value of each member of each subset. It is 1 where they are dependent."""
    involved, places = np.unique(subsets, return_inverse=True)
    places = places.reshape(subsets.shape)
    widths = np.array([len(problem.groups.members(group)) for group in involved.tolist()])
    starts = np.cumsum(widths) - widths
    columns = source.take(problem.columns_of(involved.tolist()))
    centred = problem.y - problem.y.mean()
    gram, products = columns @ columns.T, columns @ (centred / np.linalg.norm(centred))

    def rss(members: list[Ints]) -> Floats:
        """Return the share of the RSS that each row of these columns leaves, or NaN."""
        if not members:
            return np.ones(1)
        rows = np.hstack(members)
        grams = gram[rows[:, :, None], rows[:, None, :]]
        gains = solve_grams(grams, products[rows], np.ones(rows.shape))[1]
        return np.where(np.isfinite(gains), np.maximum(1 - gains, 1e-15), np.nan)

    p_values = np.ones(subsets.shape)
    # Subsets whose members have the same widths are solved together.
    for shape in product(np.unique(widths).tolist(), repeat=subsets.shape[1]):
        alike = (widths[places] == shape).all(axis=1)
        dof = len(centred) - 1 - sum(shape)
        if not alike.any() or dof < 1:
            continue
        members = [starts[places[alike, k], None] + np.arange(w) for k, w in enumerate(shape)]
        whole = rss(members)
        for k, width in enumerate(shape):
            ratios = np.fmin(whole / rss(members[:k] + members[k + 1 :]), 1.0)
            p_values[alike, k] = single_p_value(ratios, dof, width)
    return p_values
