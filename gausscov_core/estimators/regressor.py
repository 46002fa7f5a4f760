"""The method as a regressor."""

import traceback
from typing import Any, Self

from gausscov_core.base.arrays import Floats
from gausscov_core.base.optional import libraries_for
from gausscov_core.estimators.base import Averaging
from gausscov_core.procedures.repeated import (
    averaged_coefficients,
    averaged_fit,
)

with libraries_for("an estimator"):
    from sklearn.base import RegressorMixin


class GaussianCovariateRegressor(RegressorMixin, Averaging):
    """A scikit-learn regressor on the covariates that beat noise.

    Parameters
    ----------
    alpha, nu, max_covariates, min_covariates, exclude, include, pool_size, intercept, loss, prune
        As for `stepwise`. Logistic regression is `loss="kl"`, and no loss has the test of `glm`.
    groups, null, seed, lookahead, fdr, serial, guard
        As for `stepwise`.
    n_approximations : int, default 1
        Our extension. Average so many fits of `repeated_stepwise`, or as many as there are.

    Attributes
    ----------
    fit_ : Fit
        The first selection.
    approximations_ : list of Fit
        All the fits that are averaged.
    coef_, intercept_ : ndarray, float
        Their mean coefficients. Columns that were not selected have 0.
    coef_names_ : list of str
        The names of the slopes. A category's first dummy has its column's place, and its others
        come last.

    References
    ----------
    Davies and Dümbgen (2019), A Model-free Approach to Linear Least Squares Regression,
    arXiv:1906.01990, section 4.

    Examples
    --------
    >>> import numpy as np
    >>> import gausscov_core as gc
    >>> rng = np.random.default_rng(0)
    >>> X = rng.standard_normal((60, 100))
    >>> y = 2 * X[:, 7] + rng.standard_normal(60)
    >>> gc.GaussianCovariateRegressor().fit(X, y).fit_.names
    ['x8']
    """

    # Estimators that a release has pickled have this default.
    _offset_column: str | None = None

    def fit(
        self,
        X: Any,
        y: Any,
        *,
        weights: Any = None,
        clusters: Any = None,
        kinship: Any = None,
        serial: bool | int = False,
        offset: Any = None,
    ) -> Self:
        """Select on X and y, and return the estimator. The keywords are as for `stepwise`."""
        rows = self._row_keywords(weights, clusters, kinship, serial, offset)
        self._offset_column = offset if isinstance(offset, str) else None
        if offset is not None and self._offset_column is None and _is_about_to_be_scored():
            raise ValueError(
                "scikit-learn scores a fold without its offset. Make the offset a column of a "
                "frame X, and pass its name: params={'offset': 'log_exposure'}"
            )
        candidates, y = self._training_data(X, y, numeric=True)
        self.approximations_ = self._select(candidates, y, rows)
        self.coef_names_ = candidates.names()
        self.fit_ = self.approximations_[0]
        self.coef_, self.intercept_ = averaged_coefficients(self.approximations_)
        return self

    def predict(self, X: Any, *, offset: Any = None) -> Floats:
        """Return the fitted values.

        If `fit` had an offset, this needs that of the new rows, unless it named a column of X.
        """
        offset = self._offset_column if offset is None else offset
        rows = self._new_rows(X)
        fits = getattr(self, "approximations_", [self.fit_])  # older pickles
        return averaged_fit(fits, rows, offset=offset)


def _is_about_to_be_scored() -> bool:
    """Return whether scikit-learn is cross-validating. It turns an error in `predict` into NaN."""
    return any(frame.f_code.co_name == "_fit_and_score" for frame, _ in traceback.walk_stack(None))
