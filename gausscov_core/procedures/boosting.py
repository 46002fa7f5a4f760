"""Boosted leave-one-out classification: row 11 of Table 6 in Davies, arXiv:1610.05131."""

from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np

from gausscov_core.assembly import problem_for, scorer_for, select
from gausscov_core.base.arrays import Bools, Floats, Ints
from gausscov_core.base.validation import check_count
from gausscov_core.candidates.standardised import standardise
from gausscov_core.candidates.stored import Dense
from gausscov_core.dependence.arguments import RowKeywords, refuse_rows
from gausscov_core.fit import warn_of
from gausscov_core.guard.doubts import TRANSFORM
from gausscov_core.guard.fits import Guard
from gausscov_core.options import Options
from gausscov_core.scoring.least_squares import Response
from gausscov_core.selection.batch.leaving_out import select_without_rows
from gausscov_core.selection.batch.problems import Selections, centred_columns, in_tiles


@dataclass(frozen=True, kw_only=True)
class Boosting:
    """The misclassified observations of each round, and how many copies the last one had added.

    `notes` has the doubts about the selection from all rows, which its selections resemble.
    """

    misclassified: list[int]
    n_added: int
    notes: tuple[str, ...] = ()


def boosted_leave_one_out(
    X: Any,
    y: Any,
    alpha: float = 0.01,
    n_covariates: int = 10,
    max_rounds: int = 60,
    *,
    guard: bool = True,
    **rows: Unpack[RowKeywords],
) -> Boosting:
    """Classify each row by the covariates selected most often when it and one more are left out.

    Each misclassified row is then added to the sample once more, and the round repeats. A row's
    copies stay in while it is left out, so only the first round gives a held-out error.

    Parameters
    ----------
    X, y : array-like
        As for `stepwise`, with class codes in y. Each dummy of a category, and each sine and
        cosine, counts as a covariate of its own.
    alpha : float, default 0.01
        A covariate enters only if its P-value is below this.
    n_covariates : int, default 10
        How many of the most often selected covariates classify a row.
    max_rounds : int, default 60
        It stops after this many rounds, or once no row is misclassified.
    guard : bool, default True
        Our extension. Check the result, and warn where its P-values may be too small. False gives
        the same result sooner.
    **rows
        The keywords on weighted or dependent rows are refused.

    Returns
    -------
    Boosting
        `misclassified` lists the number of errors in each round, `n_added` counts the copies in
        the last round, and `notes` has any warnings.

    References
    ----------
    Davies (2017), Stepwise Choice of Covariates in High Dimensional Regression,
    arXiv:1610.05131, Table 6, row 11.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> y = np.arange(30) % 2
    >>> X = rng.standard_normal((30, 100))
    >>> X[:, 7] += 10 * y
    >>> gc.boosted_leave_one_out(X, y).misclassified
    [0]
    """
    refuse_rows(rows, "boosting", "it leaves out and copies single rows, which must be alike")
    problem = problem_for(X, y, Options(alpha, guard=guard))
    n, q = problem.candidates.shape
    if n < 5:
        raise ValueError(f"X has {n} rows, but leaving two out needs at least 5")
    problem.candidates.check_fits_in_memory("boosting")
    matrix = problem.candidates.finite_columns(range(q)).T
    check_count(n_covariates, "n_covariates", 1)
    sample = np.arange(n)
    history = []
    for _ in range(check_count(max_rounds, "max_rounds", 1)):
        n_added = len(sample) - n
        wrong = _misclassified(matrix[sample], problem.y[sample], sample, alpha, n_covariates)
        history.append(int(wrong.sum()))
        if not wrong.any():
            break
        sample = np.append(sample, np.flatnonzero(wrong))
    notes = []
    if problem.options.guard:
        scorer = scorer_for(problem)
        from_all_rows = select(problem, scorer).groups
        checks = Guard(problem, scorer.source_in_rows(), TRANSFORM, takes_rows=False)
        notes = checks.doubts_about(from_all_rows)
    warn_of(notes)
    return Boosting(misclassified=history, n_added=n_added, notes=tuple(notes))


def select_without_pairs(X: Floats, y: Floats, pairs: Ints, alpha: float) -> Selections:
    """Return one selection for each pair of rows left out."""
    columns = centred_columns(standardise(Dense(X), centre=True))
    response = Response.of(y, intercept=True)

    def solve(part: slice) -> Selections:
        return select_without_rows(columns, response, alpha, np.ascontiguousarray(pairs[part]))

    return in_tiles(columns, len(pairs), solve)


def _misclassified(X: Floats, y: Floats, origins: Ints, alpha: float, n_covariates: int) -> Bools:
    copies = np.bincount(origins)
    n = len(copies)
    # Copies of a row give the same problem, so each is solved once and counted by weight.
    repeated, first_copy = np.unique(origins[n:], return_index=True)
    pairs = np.vstack(
        [np.column_stack(np.triu_indices(n, 1)), np.column_stack([repeated, n + first_copy])]
    )
    found = select_without_pairs(X, y, pairs, alpha)
    one, other = origins[pairs[found.problems]].T
    votes = np.zeros((n, X.shape[1]))
    np.add.at(votes, (one, found.columns), copies[other] - (one == other))
    np.add.at(votes, (other, found.columns), copies[one] * (one != other))
    wrong = np.empty(n, dtype=bool)
    for row in range(n):
        voted = np.flatnonzero(votes[row])
        chosen = voted[np.argsort(-votes[row, voted], kind="stable")[:n_covariates]]
        design = np.column_stack([np.ones(len(y)), X[:, chosen]])
        coefficients = np.linalg.lstsq(np.delete(design, row, axis=0), np.delete(y, row))[0]
        wrong[row] = abs(y[row] - design[row] @ coefficients) >= 0.5
    return wrong
