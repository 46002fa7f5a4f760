"""For each selected covariate, the columns that could be the real one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gausscov_core.assembly import problem_for
from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.text import printable
from gausscov_core.base.validation import check_probability
from gausscov_core.candidates.groups import Groups
from gausscov_core.candidates.inputs import as_candidates
from gausscov_core.extensions.rows import whitened
from gausscov_core.extensions.settling import scorer_given
from gausscov_core.fit import Fit, warn_of
from gausscov_core.options import Options
from gausscov_core.scoring.least_squares import Response
from gausscov_core.selection.problem import Problem

# With fewer degrees of freedom than this times log q, the other covariates are often wrong.
_ENOUGH_ROWS = 20
_FEW_ROWS = (
    "with so few rows for so many columns, stand-in sets miss the real covariate more often than "
    "their level says"
)
_OTHER_DATA = "X and y do not give the fit's RSS: pass those that it was made on"
_SHOWN = 8


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StandIns:
    """The columns that could take the place of `name`, which is among them, likeliest first.

    `weights` are their shares of the evidence. A given or grouped covariate stands alone.
    """

    name: str
    indices: Ints
    names: list[str]
    weights: Floats
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        listed = [
            f"{printable(name)} ({w:.2f})"
            for name, w in zip(self.names[:_SHOWN], self.weights, strict=False)
        ]
        if len(self.names) > _SHOWN:
            listed.append(f"and {len(self.names) - _SHOWN} more")
        return f"{printable(self.name)}: {', '.join(listed)}"


def stand_ins(fit: Fit, X: Any, y: Any, level: float = 0.95) -> Sequence[StandIns]:
    """For each selected covariate, list the columns that could be the real one.

    The covariate is left out, and every column is tried in its place, given the others. With dof
    residual degrees of freedom, a column's weight is proportional to::

        RSS^(-dof / 2)

    The set is the smallest that holds `level` of the weight.

    Parameters
    ----------
    fit : Fit
        A least-squares fit.
    X, y : array-like
        The data that it was made on.
    level : float, default 0.95
        The share of the weight that each set holds.

    Returns
    -------
    list of StandIns
        One set for each covariate. `name` is that covariate, and `indices`, `names` and `weights`
        describe its stand-ins, likeliest first. `notes` has any warnings.

    References
    ----------
    This is our extension, and is not in the papers. It follows the credible sets of Wang,
    Sarkar, Carbonetto and Stephens (2020).

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((200, 50))
    >>> X[:, 9] = X[:, 3] + X[:, 9] / 100  # all but a copy
    >>> y = X[:, 3] + rng.standard_normal(200)
    >>> sorted(gc.stand_ins(gc.stepwise(X, y), X, y)[0].names)
    ['x10', 'x4']
    """
    level = check_probability(level, "level")
    if not fit._is_least_squares or fit._inverse_link is not None:
        raise ValueError(
            "stand_ins needs a fit with loss 'squared', since it weighs columns by RSS"
        )
    problem = problem_of(fit, X, y)
    chosen = fit._candidate_indices.tolist()
    if not chosen or not problem.has_dependent_rows:
        return _sets(fit, problem, level, checks_rss=True) if chosen else []
    scorer = scorer_given(problem, chosen)
    if not math.isclose(scorer.rss, fit.rss[-1], rel_tol=1e-4, abs_tol=1e-12 * fit.initial_rss):
        raise ValueError(_OTHER_DATA)
    # On genotypes, each chromosome has a whitening of its own.
    whitenings = [scorer.whitening_for(index) for index in chosen]
    sets = {each: _sets(fit, whitened(problem, each), level) for each in dict.fromkeys(whitenings)}
    return [sets[whitening][k] for k, whitening in enumerate(whitenings)]


def problem_of(fit: Fit, X: Any, y: Any) -> Problem:
    """Return the least-squares problem on the rows of a fit, with a group for each candidate."""
    candidates = as_candidates(X)
    if candidates.shape[1] != fit._n_columns:
        raise ValueError(
            f"X has {candidates.shape[1]} columns, but the fit was made on {fit._n_columns}"
        )
    rows = dict(fit._rows or {})
    if not fit._is_least_squares:  # its offset is on the scale of the link
        rows.pop("offset", None)
    excluded = [candidates.given_column(index) for index in fit._excluded]
    options = Options(intercept=fit._has_intercept, exclude=excluded, **rows)
    problem = problem_for(candidates, y, options, fit._estimated_kinships)
    return replace(problem, groups=Groups(fit._n_columns), excluded=list(fit._excluded))


def _sets(fit: Fit, problem: Problem, level: float, checks_rss: bool = False) -> list[StandIns]:
    """Return the set of each covariate, on rows that are independent or have been whitened."""
    candidates, (n, q) = problem.candidates, problem.candidates.shape
    response = Response.of(problem.y, fit._has_intercept)
    source = problem.standardised()
    chosen = source.take(fit._candidate_indices)
    if fit._has_intercept:
        chosen -= chosen.mean(axis=1, keepdims=True)
    basis, triangle = np.linalg.qr(chosen.T)
    residual = response.unit - basis @ (basis.T @ response.unit)
    rss = float(residual @ residual)
    expected = fit.rss[-1] / response.norm**2
    if checks_rss and not math.isclose(rss, expected, rel_tol=1e-5, abs_tol=1e-12):
        raise ValueError(_OTHER_DATA)
    # What each selected column adds to the others, as a unit vector in the basis.
    own = np.linalg.inv(triangle)
    own /= np.linalg.norm(own, axis=1, keepdims=True)
    with np.errstate(all="ignore"):  # an excluded column may hold anything
        products = candidates.products(np.vstack([basis.T, residual])) * source.scales
    products[:, source.scales == 0] = 0
    overlaps, with_residual = products[:-1], products[-1]
    remaining = np.maximum(1 - np.einsum("kq,kq->q", overlaps, overlaps), 0)
    dof = n - fit._has_intercept - len(fit.indices)
    notes = (_FEW_ROWS,) if dof < _ENOUGH_ROWS * math.log(q) else ()
    warn_of(list(notes))
    sets = []
    for k, index in enumerate(fit._candidate_indices.tolist()):
        members = np.array([index])
        weights = np.ones(1)
        if fit.steps[k] > fit._n_given_steps and (fit.steps == fit.steps[k]).sum() == 1:
            along = own[k] @ overlaps
            loading = float(own[k] @ (basis.T @ response.unit))
            norms = remaining + along**2
            gains = (with_residual + loading * along) ** 2 / np.maximum(norms, 1e-9)
            logs = -dof / 2 * np.log(np.maximum(rss + loading**2 - gains, 1e-12))
            logs[(norms < 1e-9) | (source.scales == 0)] = -np.inf
            logs[index] = -dof / 2 * math.log(max(rss, 1e-12))
            members, weights = _heaviest(logs, index, level)
        names = [candidates.name(member) for member in members.tolist()]
        members = members if candidates.sources is None else candidates.sources[members]
        sets.append(
            StandIns(name=fit.names[k], indices=members, names=names, weights=weights, notes=notes)
        )
    return sets


def _heaviest(logs: Floats, selected: int, level: float) -> tuple[Ints, Floats]:
    """Columns that tie with the last one needed are in too, and so is the selected one."""
    weights = np.exp(logs - logs.max())
    weights /= weights.sum()
    order = np.flatnonzero(weights > 0)
    order = order[np.argsort(-weights[order].round(9), kind="stable")]
    last = order[min(int(np.searchsorted(np.cumsum(weights[order]), level)), len(order) - 1)]
    members = order[weights[order] >= weights[last] * (1 - 1e-6)]
    members = members if selected in members else np.append(members, selected)
    return members, weights[members]
