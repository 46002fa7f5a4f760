"""Selection after the Puffer transformation of Jia and Rohe: ProPre1 and ProPre2."""

from dataclasses import replace
from typing import Any

import numpy as np

from gausscov_core.candidates import as_candidates
from gausscov_core.engine.arrays import EPSILON, Floats
from gausscov_core.engine.options import Options
from gausscov_core.engine.problem import make_problem
from gausscov_core.engine.pvalues import pooled_p_value
from gausscov_core.engine.selection import enter, select, to_fit
from gausscov_core.fit import Fit
from gausscov_core.procedures.subsets import member_p_values

_SCREENING_ALPHA = 0.5


def preconditioned_stepwise(
    X: Any, y: Any, alpha: float = 0.01, confirm: bool = False, max_covariates: int | None = None
) -> Fit:
    """Select on FX and Fy, where F = U D⁻¹ U' comes from the singular values of the uncentred X.

    This is ProPre1 of Davies, arXiv:1610.05131, section 4.1. With `confirm` it is ProPre2: select
    at level 0.5, regress y on those columns of X, and keep the ones that beat noise at `alpha`.
    Either way, coefficients and RSS are those of y on the selected columns of X.
    """
    return Preconditioned(X, y, alpha, max_covariates).fit(confirm)


class Preconditioned:
    """The transformed data, which both procedures can share."""

    def __init__(
        self, X: Any, y: Any, alpha: float = 0.01, max_covariates: int | None = None
    ) -> None:
        options = Options(alpha, max_covariates=max_covariates)
        self._problem = problem = make_problem(as_candidates(X), y, options)
        q = problem.candidates.shape[1]
        matrix = np.asarray(problem.candidates.view(slice(0, q)), dtype=np.float64).T
        self._source = problem.standardised()  # it also finds NaN and infinity
        puffer = _puffer(matrix)
        self._transformed = make_problem(puffer @ matrix, puffer @ problem.y, options)

    def fit(self, confirm: bool) -> Fit:
        problem, transformed = self._problem, self._transformed
        alpha, q = problem.options.alpha, problem.candidates.shape[1]
        if confirm:
            transformed = replace(
                transformed, options=replace(problem.options, alpha=_SCREENING_ALPHA)
            )
        found = select(transformed, transformed.scorer(), transformed.available(), q)
        kept = dict(zip(found.groups, found.p_values, strict=True))
        if confirm and kept:
            singles = np.array(member_p_values(problem.restricted_to(found.groups)))
            p_values = pooled_p_value(singles, q - len(kept) + 1).tolist()
            kept = {j: p for j, p in zip(found.groups, p_values, strict=True) if p < alpha}
        scorer = problem.scorer(self._source)
        path = enter(problem, scorer, list(kept))
        path = replace(
            path,
            p_values=[kept[group] for group in path.groups],
            stop_reason=found.stop_reason,
            turned_down=found.turned_down,
        )
        return to_fit(problem, scorer, path)


def _puffer(matrix: Floats) -> Floats:
    n, q = matrix.shape
    if n > 20_000:
        raise ValueError(f"X has {n:,} rows, but preconditioning takes at most 20,000")
    if q > n:
        squares, left = np.linalg.eigh(matrix @ matrix.T)
        if squares[0] > 1e-7 * squares[-1]:
            return (left / np.sqrt(squares)) @ left.T
    left, values, _ = np.linalg.svd(matrix, full_matrices=False)
    nonzero = values > max(n, q) * EPSILON * values[0]
    return (left[:, nonzero] / values[nonzero]) @ left[:, nonzero].T
