"""Columns replaced by the normal quantiles of their ranks."""

from typing import Any

import numpy as np
from scipy import special

from gausscov_core.base.arrays import Floats, blocks
from gausscov_core.base.validation import check_count, is_frame
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.inputs import as_candidates


def normal_scores(X: Any, seed: int = 0) -> Any:
    """Replace each column by Gaussian values in the same order.

    An unrelated column is then as good as Gaussian noise, whatever y is, so every procedure keeps
    its level on skewed data. The value of rank r among n becomes the normal quantile
    of r / (n + 1).

    Parameters
    ----------
    X : array-like of shape (n, q)
        The candidates. Each dummy of a category becomes a column.
    seed : int, default 0
        Ties are broken at random. That costs power where most values are equal.

    Returns
    -------
    ndarray or DataFrame
        The scores. They are a pandas frame if X is a frame.

    References
    ----------
    This is our extension, and is not in the papers. The scores are van der Waerden's.

    Examples
    --------
    >>> import gausscov_core as gc
    >>> gc.normal_scores([[1.0], [900.0], [2.0]]).round(2).tolist()
    [[-0.67], [0.67], [0.0]]
    """
    candidates = as_candidates(X)
    candidates.check_fits_in_memory("normal_scores")
    scores = scores_of(candidates, check_count(seed, "seed"))
    if not is_frame(X):
        return scores
    import pandas as pd

    return pd.DataFrame(scores, candidates.row_labels, list(candidates.names()), copy=False)


def scores_of(candidates: Candidates, seed: int) -> Floats:
    """Return the matrix of scores. A constant column stays constant."""
    n, q = candidates.shape
    rng = np.random.default_rng(seed)
    quantiles = special.ndtri(np.arange(1, n + 1) / (n + 1))
    scores = np.empty((q, n))
    for part in blocks(q, 4 * n):
        columns = candidates.finite_columns(range(part.start, part.stop))
        order = np.lexsort((rng.random(columns.shape), columns))
        np.put_along_axis(scores[part], order, quantiles, axis=1)
        scores[part][columns.min(axis=1) == columns.max(axis=1)] = 0
    return scores.T
