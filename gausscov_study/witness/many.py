"""Many selections side by side, for work that would take `gausscov_core.plain` hours.

It is the same method by Gram-Schmidt, and the tests hold it to `plain`.
"""

import numpy as np
from scipy import stats

from gausscov_study.values import Bools, Floats

# A share of a sum of squares below this is rounding, and so is a difference between two gains.
_ROUNDING = 1e-11


def select_many(
    X: Floats,
    responses: Floats,
    alpha: float,
    nu: int = 1,
    *,
    allowed: Bools | None = None,
    copies: Floats | None = None,
    pool: int | None = None,
) -> list[list[int]]:
    """Return the columns that each row of `responses` selects, in their order of entry.

    For each response, `allowed` marks its candidates, and `copies` says how often each observation
    counts. `pool` is the number of columns from which those of X were chosen.
    """
    X = X - X[0]  # a constant column becomes exactly 0
    X -= X.mean(axis=0)
    shape = (len(responses), X.shape[1])
    allowed = np.ones(shape, dtype=bool) if allowed is None else allowed.copy()
    weights = np.ones(responses.shape) if copies is None else copies
    whole = np.einsum("ij,ij->j", X, X)
    # What the selected columns leave of each column's sum of squares, and of each response.
    squares = np.tile(whole, (shape[0], 1)) if copies is None else copies @ X**2
    left, entering = responses.astype(float), np.ones(responses.shape)
    totals = (weights * (left - left.mean(axis=1, keepdims=True)) ** 2).sum(axis=1)

    selected: list[list[int]] = [[] for _ in responses]
    going, basis = np.arange(shape[0]), np.empty((0, *responses.shape))
    while len(going):
        for direction in (*basis, *basis):  # twice, to remove the rounding of the first time
            entering -= direction * (weights * direction * entering).sum(axis=1, keepdims=True)
        entering /= np.sqrt((weights * entering**2).sum(axis=1, keepdims=True))
        basis = np.concatenate([basis, entering[None]])
        left -= entering * (weights * entering * left).sum(axis=1, keepdims=True)
        squares -= ((weights * entering) @ X) ** 2

        gains = np.zeros(squares.shape)
        is_new = allowed & (squares > _ROUNDING * whole)
        np.divide(((weights * left) @ X) ** 2, squares, out=gains, where=is_new)
        gain, rss = gains.max(axis=1), (weights * left**2).sum(axis=1)
        best = np.argmax(gains >= (gain - _ROUNDING * rss)[:, None], axis=1)  # the first of equals
        freedom = weights.sum(axis=1) - len(basis) - 1
        with np.errstate(divide="ignore", invalid="ignore"):
            single = stats.f.sf(freedom * gain / np.maximum(rss - gain, 0), 1, freedom)
        rivals = allowed.sum(axis=1) + (pool or shape[1]) - shape[1]
        # The chance that at least nu of the rivals do as well.
        p_values = stats.binom.sf(nu - 1, rivals, single)

        passes = (p_values < alpha) & (rss > _ROUNDING * totals[going]) & (gain > 0)
        going, best, basis = going[passes], best[passes], basis[:, passes]
        allowed, weights = allowed[passes], weights[passes]
        squares, left = squares[passes], left[passes]
        allowed[np.arange(len(going)), best] = False
        entering = X[:, best].T.copy()
        for response, column in zip(going, best.tolist(), strict=True):
            selected[response].append(column)
    return selected


def select_repeatedly(
    X: Floats, responses: Floats, alpha: float, allowed: Bools
) -> list[list[list[int]]]:
    """Return the approximations of each response. Each leaves out the columns of those before."""
    found: list[list[list[int]]] = [[] for _ in responses]
    going, allowed = list(range(len(responses))), allowed.copy()
    while going:
        selections = select_many(X, responses[going], alpha, allowed=allowed[going])
        for response, columns in zip(going, selections, strict=True):
            found[response] += [columns] if columns else []
            allowed[response, columns] = False
        going = [response for response, columns in zip(going, selections, strict=True) if columns]
    return found
