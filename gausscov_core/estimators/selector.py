"""The method as a feature selector."""

from typing import Any, Self

import numpy as np

from gausscov_core.base.arrays import Bools, Ints
from gausscov_core.base.frames import coded, is_categorical
from gausscov_core.base.optional import libraries_for
from gausscov_core.estimators.base import Stepwise, is_text

with libraries_for("an estimator"):
    from sklearn.feature_selection import SelectorMixin
    from sklearn.utils.validation import (
        check_is_fitted,
    )


class GaussianCovariateSelector(SelectorMixin, Stepwise):
    """A scikit-learn selector that keeps the covariates that beat noise.

    A numeric y is a regression target. Text and categories are classes. With more than two, each
    class is set against the rest, and the selections are united.

    Parameters
    ----------
    alpha, nu, max_covariates, min_covariates, exclude, include, pool_size, intercept, loss, prune
        As for `stepwise`. Logistic regression is `loss="kl"`, and no loss has the test of `glm`.
    groups, null, seed, lookahead, fdr, serial, guard
        As for `stepwise`.

    Attributes
    ----------
    fits_ : list of Fit
        The selection, or that of each class.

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
    >>> gc.GaussianCovariateSelector().fit(X, y).get_support(indices=True).tolist()
    [7]
    """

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
        candidates, y = self._training_data(X, y)
        if is_text(y) or (is_categorical(y) and len(coded(y)[1]) > 2):
            self.fits_ = [fits[0] for fits in self._select_by_class(candidates, y, rows)[1]]
        else:
            self.fits_ = self._select(candidates, y, rows)
        return self

    def transform(self, X: Any) -> Any:
        """Return the selected columns of X. Those of a matrix that is read in place are dense."""
        if not self._leaves_checks_to_the_fits(X):
            return super().transform(X)
        rows = self._new_rows(X)
        covariates = np.vstack([fit._covariates(rows) for fit in self.fits_])
        return covariates[self._first_appearances()].T

    def get_feature_names_out(self, input_features: Any = None) -> Any:
        """Return the names of the columns that `transform` gives."""
        if input_features is not None or not self._was_fitted_in_place:
            return super().get_feature_names_out(input_features)
        names = np.array([name for fit in self.fits_ for name in fit.names], dtype=object)
        return names[self._first_appearances()]

    def _first_appearances(self) -> Ints:
        """Return where each selected column first stands among those of all fits, by column."""
        indices = np.concatenate([fit._candidate_indices for fit in self.fits_])
        return np.unique(indices, return_index=True)[1]

    def _get_support_mask(self) -> Bools:
        check_is_fitted(self)
        mask = np.zeros(self.n_features_in_, dtype=bool)
        mask[np.concatenate([fit.indices for fit in self.fits_])] = True
        return mask
